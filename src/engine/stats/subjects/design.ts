import {deviation, groups} from "d3-array";
import {InputError} from "../../errors.js";
import type {Notice} from "../../notice.js";
import type {Contrast} from "../../tables/manifest.js";
import {ANY_GROUP} from "../../tables/schema.js";
import {type Layout, groupLayout, interceptRuns, slopeLayout} from "./layout.js";
import type {Model} from "./model.js";
import {smallestP} from "./permutation.js";
import {waldStatistics} from "./regression.js";
import {type Participant, type Term, centered, collinearSources, covariateTerms, term} from "./terms.js";

export interface Design {
  people: readonly Participant[];
  /** The reference first. */
  groups: readonly string[];
  /** The names of the columns, and of their file, for messages. */
  names: {file?: string; group?: string; predictor?: string; pair?: string};
}

export interface Question extends Contrast {
  model: Model;
  /** The standard deviation of a slope's predictor, within people where the slope is; otherwise 1. */
  unit: number;
  /** The scans that it cannot use. */
  unused: number[];
  notices: Notice[];
}

type Heading = Pick<Contrast, "name" | "kind" | "groups">;

/** Each group against the reference, the omnibus test of three groups or more, and the predictor's slope. */
export function questions(design: Design): Question[] {
  const [reference, ...others] = design.groups;
  const asked = others.map((other) =>
    ask(design, {name: `${other} - ${reference}`, kind: "difference", groups: [reference, other]})
  );
  // Groups compared partly within people and partly between them have no single permutation scheme.
  if (others.length > 1) {
    const omnibus: Heading = {name: ANY_GROUP, kind: "omnibus", groups: [...design.groups]};
    const isWithin = ({pairing}: Pick<Layout, "pairing">) => pairing === "within";
    if (!isWithin(groupLayout(design.people, design.groups)) || asked.every(isWithin)) asked.push(ask(design, omnibus));
    else
      asked[0].notices.push({
        level: "info",
        text: "There is no omnibus test, because only some of the groups share people."
      });
  }
  const {predictor} = design.names;
  if (predictor !== undefined) asked.push(ask(design, {name: predictor, kind: "slope", groups: []}));
  return asked;
}

function ask(design: Design, heading: Heading): Question {
  const {people} = design;
  const layout = heading.kind === "slope" ? slopeLayout(people) : groupLayout(people, heading.groups);
  const rows = layout.individuals.flat();
  const individuals = layout.individuals.flatMap((own, individual) => own.map(() => individual));
  const groupOf = rows.map(([scan]) => people[scan].group!);
  const runs = interceptRuns(layout);
  const isWithin = layout.pairing === "within";

  const movable = [...rows.keys()].filter((row) => heading.kind === "slope" || heading.groups.includes(groupOf[row]));
  const blocks = groups(movable, (row) => isWithin && individuals[row]).flatMap(([, block]) =>
    block.length > 1 ? [block] : []
  );
  checkSizes(design, heading, isWithin, blocks, groupOf);

  const {nuisance, tested, notices} = chooseTerms(design, heading, rows, runs);
  const strata = groupOf.map((group) => (isWithin || heading.kind === "slope" ? 0 : design.groups.indexOf(group)));
  const columns = [...nuisance, ...tested].map(({values}) => values);
  const model = {rows, individuals, columns, tested: tested.length, runs, blocks, strata};
  checkEstimable(design, heading, model, [...nuisance, ...tested]);

  const used = new Set((isWithin ? blocks.flat().map((row) => rows[row]) : rows).flat());
  const concerns = (scan: number) => heading.kind === "slope" || heading.groups.includes(people[scan].group!);
  return {
    ...heading,
    pairing: layout.pairing,
    smallestP: smallestP(model),
    model,
    unit: heading.kind === "slope" ? deviation(tested[0].values)! : 1,
    unused: [...people.keys()].filter((scan) => concerns(scan) && !used.has(scan)),
    notices
  };
}

function chooseTerms({people, groups, names}: Design, heading: Heading, rows: number[][], runs: number[]) {
  const indicator = (group: string) => term(names.group!, rows, (scan) => +(people[scan].group === group));
  const slopes = names.predictor === undefined ? [] : [term(names.predictor, rows, (scan) => people[scan].predictor!)];
  const tested = (heading.kind === "slope" ? slopes : heading.groups.slice(1).map(indicator)).map((one) => {
    const varying = centered(one, runs);
    if (varying) return varying;
    throw new InputError({
      file: names.file,
      cause: `The column "${one.source}" has the same value for everyone.`,
      remedy: "Choose a column that varies."
    });
  });

  // Within people, other groups may be absorbed by each person's own mean, wholly or together.
  const others: Term[] = [];
  for (const group of groups.slice(1).filter((group) => !heading.groups.includes(group))) {
    const other = centered(indicator(group), runs);
    if (other && collinearSources([...others, other]).length === 0) others.push(other);
  }
  const adjusting = [...covariateTerms(people, rows), ...(heading.kind === "slope" ? [] : slopes)].flatMap(
    (one) => centered(one, runs) ?? []
  );
  const idle = Object.keys(people[0].covariates).filter((name) => !adjusting.some(({source}) => source === name));
  const notices = idle.map((name): Notice => {
    const why = runs.length > 1 ? "does not change within a person" : "is the same for everyone";
    return {level: "info", text: `The covariate "${name}" ${why}, so it plays no part in ${heading.name}.`};
  });
  if (runs.length === 1) notices.push(...loneLevels(people, rows, heading));
  return {nuisance: [...adjusting, ...others], tested, notices};
}

/** Someone alone in a level of a covariate is fitted exactly. The level is not named, because that would name them. */
function loneLevels(people: readonly Participant[], rows: number[][], {name}: Heading): Notice[] {
  return Object.entries(people[0].covariates).flatMap(([column, first]): Notice[] => {
    if (typeof first === "number") return [];
    const rowsOf = groups(
      rows.flatMap((scans) => [...new Set(scans.map((scan) => people[scan].covariates[column]))]),
      (level) => level
    );
    const lone = rowsOf.filter(([, own]) => own.length === 1).length;
    const who = lone === 1 ? "1 person is alone in a level" : `${lone} people are each alone in a level`;
    const text = `${who} of "${column}", and so cannot inform ${name}. Consider merging rare levels.`;
    return lone > 0 ? [{level: "warning", text}] : [];
  });
}

function checkSizes({names}: Design, heading: Heading, isWithin: boolean, blocks: number[][], groupOf: string[]): void {
  const {file} = names;
  if (isWithin && blocks.length < 2) {
    const column = heading.kind === "slope" ? names.predictor : names.group;
    const cause = `By the column "${names.pair}", only one person was scanned at two values of "${column}", and a test within people needs two.`;
    throw new InputError({
      file,
      cause,
      remedy: "Correct the column, or leave that person's extra scan out with `exclude`."
    });
  }
  const small = heading.groups.filter((group) => groupOf.filter((other) => other === group).length < 2);
  if (small.length === 0) return;
  throw new InputError(
    small.map((group) => ({
      file,
      cause: `The group "${group}" of the column "${names.group}" has only one person, so its variance cannot be estimated.`,
      remedy: "List the other groups under `compare`, or merge it with one of them."
    }))
  );
}

function checkEstimable({names}: Design, {name}: Heading, model: Model, terms: Term[]): void {
  const {file} = names;
  const list = (sources: string[]) =>
    new Intl.ListFormat("en-GB").format([...new Set(sources)].map((source) => `"${source}"`));
  const all = terms.map(({source}) => source);
  if (model.rows.length <= terms.length + model.runs.length) {
    const cause = `${model.rows.length} observations are too few to estimate ${terms.length + model.runs.length} terms from ${list(all)}.`;
    throw new InputError({file, cause, remedy: "Use fewer covariates, or ones with fewer levels."});
  }
  const collinear = collinearSources(terms);
  if (collinear.length > 0) {
    const relation = collinear.includes(all.at(-1)!) ? "confounded" : "collinear";
    const cause = `The columns ${list(collinear)} are ${relation}: one follows from the rest, so their effects cannot be told apart.`;
    throw new InputError({
      file,
      cause,
      remedy: "Remove one of them from `covariates`, or add people who separate them."
    });
  }
  const anything = new Float64Array(model.rows.length);
  if (Number.isNaN(waldStatistics(model, {values: [anything], weights: anything.map(() => 1)})[0])) {
    const cause = `Given the columns ${list(all)}, the estimate of ${name} rests on one person, so its variance cannot be estimated.`;
    throw new InputError({
      file,
      cause,
      remedy: "Remove the covariate that nearly follows from the effect, or merge its rare levels."
    });
  }
}
