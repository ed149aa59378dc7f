import {count, listed} from "../problems.js";
import type {Cohort} from "./cohort.js";
import type {ScanSummary} from "./networks/scan.js";

const INPUTS = {
  matrix: "a matrix for each person",
  timeseries: "Pearson correlations of a time series for each person",
  edgelist: "an edge list for each person",
  stack: "one stack of matrices",
  vectors: "one table of vectors"
};

/** What was understood of a cohort, as headings and lines. */
export function describeCohort(
  {study, people, nodes, groups}: Cohort,
  summaries: readonly ScanSummary[]
): [string, string][] {
  const lines: [string, string][] = [["Study", study.title]];
  const add = (heading: string, text: string) => lines.push([heading, text]);
  const individuals = new Set(people.map(({pair}) => pair)).size;
  add("People", study.pair ? `${count(individuals)}, with ${count(people.length, "scan")}` : count(people.length));
  const sizes = tally(people.map(({group}) => group));
  const reference = (k: number) => (k === 0 && groups.length > 1 ? ", the reference" : "");
  add("Groups", groups.map((group, k) => `${group} (${count(sizes.get(group)!)}${reference(k)})`).join(", ") || "none");
  for (const name of Object.keys(people[0].covariates)) {
    const values = people.map(({covariates}) => covariates[name]);
    add(
      "Covariate",
      `${name}: ${typeof values[0] === "number" ? `a slope, ${range(values as number[])}` : `categories ${levels(values)}`}`
    );
  }
  if (study.predictor) add("Predictor", `${study.predictor}: ${range(people.map(({predictor}) => predictor!))}`);
  if (study.motion) add("Motion", `${study.motion}: ${range(people.map(({motion}) => motion!))}`);

  const lengths = summaries.flatMap(({timePoints}) => timePoints ?? []);
  add("Networks", INPUTS[study.input] + (lengths.length ? `, of ${range(lengths)} time points` : ""));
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
