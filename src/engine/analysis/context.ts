import {group, range} from "d3-array";
import type {Question} from "../stats/subjects/design.js";
import {MOST_DENOISED_NODES, POOLED, type TableName, type Tables} from "../tables/schema.js";
import type {Pool} from "./pool.js";
import type {ReadCohort} from "./scans/read.js";

/** A cohort that has been read, and the means to work on it. Everything else is a `stage` of this. */
export interface Analysis extends ReadCohort {
  pool: Pool;
  /** Every rank of the sweep. */
  ranks: number[];
  questions: Question[];
  /** The tables that were asked for. */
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

export function populations({cohort}: Analysis): string[] {
  return [...cohort.groups, POOLED];
}

export function denoises({cohort}: Analysis): boolean {
  return cohort.nodes.length <= MOST_DENOISED_NODES;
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
