import {group, range} from "d3-array";
import type {Question} from "../stats/subjects/design.js";
import type {Cohort} from "../study/cohort.js";
import {MOST_DENOISED_NODES, POOLED, type TableName, type Tables} from "../tables/schema.js";
import type {Kept} from "./kept.js";
import type {Pool} from "./pool.js";
import type {Reading} from "./scans/loader.js";
import type {ScanStore} from "./scans/store.js";

/** A cohort that has been read, and the means to work on it. Everything else is a `stage` of this. */
export interface Analysis {
  /** Without absent people and dropped nodes. */
  cohort: Cohort;
  /** One for each person, with nodes counted after the dropping. */
  readings: Reading[];
  /** Of every scan that was found, whether or not it was kept. */
  digests: string[];
  store: ScanStore;
  pool: Pool;
  kept: Kept;
  /** netcohort's own. */
  version: string;
  /** Every rank of the sweep. */
  ranks: number[];
  questions: Question[];
  /** The tables that were asked for. No table's rows may depend on it, because they are kept for other runs. */
  wanted: readonly TableName[];
}

/** For each of some tables, the function that makes its rows. */
export type Makers<Schemas> = {[T in keyof Schemas & TableName]: (analysis: Analysis) => Promise<Tables[T]>};

/** A step that is computed when first needed, and once. So `--only` does no more work than its tables need. */
export function stage<T>(compute: (analysis: Analysis) => Promise<T>): (analysis: Analysis) => Promise<T> {
  const results = new WeakMap<Analysis, Promise<T>>();
  return (analysis) => {
    if (!results.has(analysis)) results.set(analysis, compute(analysis));
    return results.get(analysis)!;
  };
}

/**
 * A stage that the cache keeps for later runs, so it must give plain data. It may depend on the whole cohort and study
 * file, but on `wanted` only if its `name` says how.
 */
export function keptStage<T>(
  name: string | ((analysis: Analysis) => string),
  compute: (analysis: Analysis) => Promise<T>
): (analysis: Analysis) => Promise<T> {
  return stage((analysis) =>
    analysis.kept.value(`stage ${typeof name === "string" ? name : name(analysis)}`, () => compute(analysis))
  );
}

export function populations({cohort}: Analysis): string[] {
  return [...cohort.groups, POOLED];
}

export function denoises({cohort}: Pick<Analysis, "cohort">): boolean {
  return cohort.nodes.length <= MOST_DENOISED_NODES && !cohort.study.omit.includes("denoised");
}

export function members({cohort: {people}}: Analysis, population: string): number[] {
  return range(people.length).filter((scan) => population === POOLED || people[scan].group === population);
}

/** A population's scans, gathered by individual. */
export function individuals(analysis: Analysis, population: string): number[][] {
  return [...group(members(analysis, population), (scan) => analysis.cohort.people[scan].pair ?? scan).values()];
}

/** The columns that open every row about a scan. */
export function whose({cohort: {people}}: Analysis, scan: number): {id: string; group: string} {
  return {id: people[scan].id, group: people[scan].group ?? POOLED};
}

/** The weights, with 0 outside the population. */
export function within({cohort: {people}}: Analysis, population: string, weights: Float64Array): Float64Array {
  return weights.map((weight, scan) => (population === POOLED || people[scan].group === population ? weight : 0));
}
