import {greatest, mean, variance} from "d3-array";
import {
  type Sample,
  compareGroups,
  compareWithPredictor,
  individualsIn,
  standardizedDifference
} from "../stats/balance.js";
import type {Study} from "../study/settings.js";
import type {Trait} from "../study/people/traits.js";
import {RARE_LEVELS} from "../tables/labels.js";
import {POOLED, type Row} from "../tables/schema.js";

/** What of a cohort its balance rests on. */
export interface Described extends Sample {
  study: Pick<Study, "predictor">;
  traits: readonly Trait[];
}

/** A summary of fewer people than this would tell of single ones. */
const FEWEST = 3;
const MOST_LEVELS = 40;

type Summary = Pick<Row<"balance">, "people" | "mean" | "sd" | "share"> & {moments?: {mean: number; variance: number}};

export function balanceRows(cohort: Described): Row<"balance">[] {
  return cohort.traits.flatMap((trait) => traitRows(cohort, trait));
}

/** A row for each level and population. There is at least one, and all have the column's tests. */
export function traitRows(cohort: Described, trait: Trait): Row<"balance">[] {
  const {name: column, values, adjusted} = trait;
  const {predictor} = cohort.study;
  const byGroup = compareGroups(cohort, values);
  const bySlope = predictor === undefined || predictor === column ? undefined : compareWithPredictor(cohort, values);
  const tests = {
    p: byGroup?.p ?? null,
    test: byGroup?.test ?? null,
    predictor_r: bySlope?.r ?? null,
    predictor_p: bySlope?.p ?? null
  };
  const everyone = values.map(() => 1);
  const populations = [...cohort.groups, undefined].map((name) => {
    const known = individualsIn(cohort, values, name);
    return {population: name ?? POOLED, known, missing: individualsIn(cohort, everyone, name).length - known.length};
  });

  return [...shownLevels(cohort, trait)].flatMap(([level, merged]) => {
    const summaries = populations.map(({known}): Summary => {
      if (level !== null) return ofLevel(known.map(({scans}) => scans.some((s) => merged.includes(`${values[s]}`))));
      if (trait.levels) return {people: known.length, mean: null, sd: null, share: null};
      return ofMeasure(known.map(({value}) => +value));
    });
    // The whole and all groups but one would give away the mean of that one.
    if (summaries.some(({people, mean}) => mean === null && people > 0))
      Object.assign(summaries.at(-1)!, {mean: null, sd: null});
    const [reference, ...others] = summaries.slice(0, -1).map(({moments}) => moments);
    const differences = others.map((other) => (other && reference ? standardizedDifference(other, reference) : null));
    const furthest = greatest(differences, (difference) => (difference === null ? -1 : Math.abs(difference)));
    return populations.map(({population, missing}, k) => {
      const {people, mean, sd, share} = summaries[k];
      const standardized = (population === POOLED ? furthest : differences[k - 1]) ?? null;
      return {column, level, population, people, missing, mean, sd, share, standardized, ...tests, adjusted: +adjusted};
    });
  });
}

/** Each level that may be named, with the levels that it stands for. A column without any has the one entry null. */
function shownLevels(cohort: Described, {levels = [], values, identifies}: Trait): Map<string | null, string[]> {
  const holders = new Map(levels.map((level) => [level, new Set<string | number>()]));
  cohort.people.forEach(({pair}, s) => holders.get(`${values[s]}`)?.add(pair ?? s));
  const common = levels.filter((level) => holders.get(level)!.size >= FEWEST);
  if (identifies || !common.length || common.length > MOST_LEVELS) return new Map([[null, []]]);
  const rare = levels.filter((level) => holders.get(level)!.size && !common.includes(level));
  const shown = new Map(common.map((level) => [level, [level]]));
  return rare.length ? shown.set(RARE_LEVELS, rare) : shown;
}

function ofMeasure(values: number[]): Summary {
  const people = values.length;
  if (people < FEWEST) return {people, mean: null, sd: null, share: null};
  const moments = {mean: mean(values)!, variance: variance(values)!};
  return {people, mean: moments.mean, sd: Math.sqrt(moments.variance), share: null, moments};
}

function ofLevel(has: boolean[]): Summary {
  const people = has.filter(Boolean).length;
  if (!has.length) return {people, mean: null, sd: null, share: null};
  const share = people / has.length;
  return {people, mean: null, sd: null, share, moments: {mean: share, variance: share * (1 - share)}};
}
