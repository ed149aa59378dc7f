import {group} from "d3-array";
import {count, listed} from "../problems.js";
import {columnLabel, levelLabel} from "../tables/labels.js";
import type {Cohort, Person} from "./cohort.js";
import type {ScanSummary} from "./networks/scan.js";

const INPUTS = {
  matrix: "a matrix for each person",
  timeseries: "correlations of a time series for each person",
  edgelist: "an edge list for each person",
  stack: "one stack of matrices",
  vectors: "one table of vectors"
};

const HEADINGS = {
  covariates: "Covariate",
  predictor: "Predictor",
  moderator: "Moderator",
  site: "Site",
  motion: "Motion"
};

/** What was understood of a cohort, as headings and lines. */
export function describeCohort(cohort: Cohort, summaries: readonly ScanSummary[]): [string, string][] {
  const {study, nodes} = cohort;
  const lines: [string, string][] = [["Study", study.title], ...describePeople(cohort)];
  const add = (heading: string, text: string) => lines.push([heading, text]);
  const lengths = summaries.flatMap(({timePoints}) => timePoints ?? []);
  add("Networks", describeInput(cohort) + (lengths.length ? `, of ${range(lengths)} time points` : ""));
  const placed = nodes.some(({position}) => position) ? ", with coordinates" : "";
  add(
    "Nodes",
    `${count(nodes.length)}${placed}: ${listed(
      nodes.map(({name}) => name),
      3
    )}`
  );
  const systems = nodes.map(({system}) => system);
  add("Systems", systems[0] === null ? "to be found as communities" : `${new Set(systems).size}: ${levels(systems)}`);
  const transformed = study.transform === "none" ? "" : `, after ${study.transform}`;
  add("Edges", range(summaries.flatMap(({min, max}) => [min, max])) + transformed);
  return lines;
}

function describePeople({study, people, groups, traits, labels}: Cohort): [string, string][] {
  const everyone = [...people.keys()];
  const individuals = (scans: number[]) => new Set(scans.map((s) => people[s].pair ?? s)).size;
  const size = (scans: number[]) =>
    individuals(scans) < scans.length
      ? `${count(individuals(scans), "person", "people")}, ${count(scans.length, "scan")}`
      : count(scans.length);
  const named = (code: string, label: string) => (label === code ? code : `${label} = ${code}`);
  const sizes = (column: string, all: string[], values: unknown[], reference: boolean) => {
    const scans = group(everyone, (s) => values[s]);
    const one = (level: string, k: number) =>
      `${named(level, levelLabel(labels, column, level))} (${size(scans.get(level) ?? [])}${reference && !k ? ", the reference" : ""})`;
    return listed(all.map(one), 20);
  };

  const families = count(new Set(people.map(({family}) => family)).size, "family", "families");
  const headcount = [
    count(individuals(everyone)),
    ...(study.pair ? [`with ${count(people.length, "scan")}`] : []),
    ...(study.family ? [`in ${families}`] : [])
  ];
  const groupOf = people.map(({group}) => group);
  const lines: [string, string][] = [
    ["People", headcount.join(", ")],
    ["Groups", study.group ? sizes(study.group, groups, groupOf, groups.length > 1) : "none"]
  ];
  for (const {name, key, levels, values, adjusted} of traits) {
    if (!key) continue;
    const kind = levels
      ? key === "site"
        ? ""
        : "categories "
      : key === "covariates" || key === "moderator"
        ? "a slope, "
        : "";
    const content = levels
      ? sizes(name, levels, values, key === "moderator")
      : range(values.map((value) => Number(value ?? NaN)));
    const varies = key === "moderator" && changesWithin(people, values) ? "; it changes within people" : "";
    const text = `${named(name, columnLabel(labels, name))}: ${kind}${content}${varies}${adjusted ? "" : "; not adjusted for"}`;
    lines.push([HEADINGS[key], text]);
  }
  return lines;
}

function changesWithin(people: Person[], values: unknown[]): boolean {
  const last = new Map(people.map(({pair}, s) => [pair ?? s, values[s]]));
  return people.some(({pair}, s) => last.get(pair ?? s) !== values[s]);
}

function describeInput({study: {input, measure}, sources}: Cohort): string {
  if (input === "vectors" && sources[0].member === undefined) return "a vector for each person";
  return input === "timeseries" ? `${measure === "partial" ? "partial" : "Pearson"} ${INPUTS[input]}` : INPUTS[input];
}

function tally<T>(values: T[]): Map<T, number> {
  const times = new Map<T, number>();
  for (const value of values) times.set(value, (times.get(value) ?? 0) + 1);
  return times;
}

function levels(values: unknown[]): string {
  return listed(
    Array.from(tally(values), ([value, times]) => `${value} (${count(times)})`),
    20
  );
}

function range(values: number[]): string {
  const known = values.filter((value) => !isNaN(value));
  if (!known.length) return "no values";
  const [low, high] = [Math.min, Math.max].map((pick) => +known.reduce((a, b) => pick(a, b)).toPrecision(4));
  return `${low === high ? low : `${low} to ${high}`}${known.length < values.length ? `, with ${count(values.length - known.length)} missing` : ""}`;
}
