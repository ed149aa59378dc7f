import {cross, deviation, groups, range} from "d3-array";
import type {Notice} from "../../notice.js";
import type {Contrast} from "./contrast.js";
import {designNotices} from "./design-notices.js";
import {type Layout, layOut} from "./layout.js";
import {type Model, renumber, scansOf} from "./model.js";
import {checkEstimable, checkSizes, checkTerms, refuseConstant} from "./refusals.js";
import {smallestP} from "./resample.js";
import {chooseResampling} from "./scheme.js";
import {type Term, centered, columnTerms, factorTerms, independentTerms} from "./terms.js";
import {type Design, type Factor, factorsOf, headcount, isCompared, isNumeric} from "./variables.js";

export interface Question extends Contrast {
  model: Model;
  /** What a standardised estimate is per: a standard deviation of each factor of numbers, or else 1. */
  unit: number;
  /** The scans that it cannot use. */
  unused: number[];
  notices: Notice[];
}

/** What is asked: the effect of one factor, or the interaction of two, of which the second is the moderator. */
export interface Heading extends Pick<Contrast, "name" | "kind" | "leads" | "interactsWith"> {
  factors: Factor[];
}

export function ask(design: Design, heading: Heading): Question {
  const {people, variance = "unequal"} = design;
  const {factors, ...named} = heading;
  const layout = layOut(people, factors);
  const {rows, changes, individuals, runs, pairing, changing, intercepts} = layout;
  const isWithin = intercepts === "person";

  const compared = range(rows.length).filter((row) => isCompared(factors, rows[row][0]));
  const runOf = runs.flatMap((end, run) => range(runs[run - 1] ?? 0, end).map(() => run));
  const blocks = groups(compared, (row) => runOf[row]).flatMap(([, block]) => (block.length > 1 ? [block] : []));
  const used = (isWithin ? blocks.flat() : compared).flatMap((row) => scansOf(layout, row));
  const sizes = countSizes(design, factors, used);
  checkSizes(design, heading, layout, sizes);

  const {nuisance, tested} = chooseTerms(design, heading, layout);
  checkTerms(design, heading, layout, [...nuisance, ...tested]);
  const clusters = findClusters(design, layout);
  const levelsOf = ([scan]: number[]) => JSON.stringify(factors.map((one) => isNumeric(one) || one.of(scan)));
  const draft: Model = {
    rows,
    changes,
    individuals,
    columns: [...nuisance, ...tested].map(({values}) => values),
    tested: tested.length,
    runs,
    blocks,
    strata: isWithin ? rows.map(() => 0) : renumber(rows.map(levelsOf)),
    clusters,
    variance,
    resampling: "permutations"
  };
  checkEstimable(design, heading, draft, [...nuisance, ...tested]);
  const model = {...draft, resampling: chooseResampling(draft)};

  const adjustedFor = adjustments(design, heading, layout, nuisance);
  const isUsed = new Set(used);
  const {group, predictor, moderator} = Object.fromEntries(factors.map((factor) => [factor.role, factor]));
  return {
    ...named,
    groups: [...(group?.compared ?? [])],
    ...(predictor && {predictor: predictor.column}),
    ...(moderator && {moderator: {column: moderator.column, levels: [...moderator.compared]}}),
    pairing,
    ...(changing && {changing}),
    ...headcount(people, used),
    sizes,
    ...(people[0].site !== undefined && {sites: new Set(used.map((scan) => people[scan].site)).size}),
    adjustedFor,
    standardError: clusters ? "CR2" : variance === "equal" ? "pooled" : "HC2",
    resampling: model.resampling,
    resampled: whatIsResampled(model, layout),
    smallestP: smallestP(model),
    model,
    unit: standardUnit(factors, layout),
    unused: range(people.length).filter((scan) => isCompared(factors, scan) && !isUsed.has(scan)),
    notices: designNotices(design, heading, layout, model, adjustedFor)
  };
}

/** The part of a question that a manifest holds. */
export function contrastOf(question: Question): Contrast {
  const contrast: Contrast & Partial<Question> = {...question};
  for (const key of ["model", "unit", "unused", "notices"] as const) delete contrast[key];
  return contrast;
}

function countSizes({people}: Design, factors: Factor[], used: number[]): Contrast["sizes"] {
  const levelsOf = (role: Factor["role"]): readonly (string | null)[] =>
    factors.find((factor) => factor.role === role && !isNumeric(factor))?.compared ?? [null];
  return cross(levelsOf("group"), levelsOf("moderator"), (group, level) => {
    const own = used.filter(
      (scan) => (group === null || people[scan].group === group) && (level === null || people[scan].moderator === level)
    );
    return {group, level, ...headcount(people, own)};
  });
}

function chooseTerms(design: Design, heading: Heading, layout: Layout): {nuisance: Term[]; tested: Term[]} {
  const {people, names} = design;
  const {factors} = heading;
  const varying = (terms: Term[]) => terms.flatMap((one) => centered(one, layout.runs) ?? []);
  const everyTerm = (factor: Factor) => Object.values(factorTerms([factor], layout)).flat();

  const {compared, others} = factorTerms(factors, layout);
  const tested = compared.map((one) => centered(one, layout.runs) ?? refuseConstant(design, heading, layout));

  // Between people, sites are the model's intercepts.
  const adjustsSite = layout.intercepts === "person" && names.site !== undefined;
  const covariates = Object.keys(people[0].covariates).flatMap((name) =>
    columnTerms(name, layout, (scan) => people[scan].covariates[name])
  );
  const sites = adjustsSite ? columnTerms(names.site!, layout, (scan) => people[scan].site!) : [];
  const rest = Object.values(factorsOf(design)).filter(({role}) => !factors.some((factor) => factor.role === role));
  const mains = factors.length > 1 ? factors.flatMap(everyTerm) : [];

  // The intercepts may absorb the levels of a column, wholly or together, and that does no harm.
  const spare = (terms: Term[]) => independentTerms(varying(terms));
  const ofCovariates = groups(covariates, ({source}) => source).flatMap(([, terms]) => spare(terms));
  const ofRest = rest.flatMap((factor) => spare(everyTerm(factor)));
  return {nuisance: [...ofCovariates, ...spare(sites), ...ofRest, ...spare([...mains, ...others])], tested};
}

function adjustments({names}: Design, {factors}: Heading, {intercepts}: Layout, nuisance: Term[]): string[] {
  const own = factors.map(({column}) => column);
  const sources = nuisance.map(({source}) => source).filter((one) => !own.includes(one) && one !== own.join(" × "));
  return [...new Set([...sources, ...(intercepts === "site" ? [names.site!] : [])])];
}

/** Families, if any has two people here. Otherwise people, where an interaction gives each of them several changes. */
function findClusters({people}: Design, {rows, individuals, intercepts, changing}: Layout): number[] | undefined {
  if (people[0].family !== undefined) {
    const families = renumber(rows.map(([scan]) => people[scan].family));
    if (new Set(families).size < new Set(individuals).size) return families;
  }
  return intercepts === "person" && changing ? individuals : undefined;
}

function whatIsResampled({clusters, individuals, resampling}: Model, {intercepts}: Layout): Contrast["resampled"] {
  if (clusters && clusters !== individuals) return "families";
  if (resampling !== "permutations") return "people";
  return ({everyone: "people", site: "people within sites", person: "scans"} as const)[intercepts];
}

/** Within people, standard deviations are those within people. A change along numbers is already a slope. */
function standardUnit(factors: Factor[], {rows, changes, runs, intercepts, changing}: Layout): number {
  const isAlong = ({role}: Factor) => changes && (role === "moderator") === (changing === "moderator");
  return factors
    .filter((factor) => isNumeric(factor) && !isAlong(factor))
    .map((factor) => factorTerms([factor], {rows}).compared[0])
    .map((own) => deviation(((intercepts === "person" && centered(own, runs)) || own).values)!)
    .reduce((product, one) => product * one, 1);
}
