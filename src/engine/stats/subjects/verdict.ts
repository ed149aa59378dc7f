import {adjust} from "../fdr.js";
import type {Effect} from "./effects.js";
import type {Observations} from "./model.js";

export interface Adjusted {
  cell: number;
  /** It rises with the evidence. */
  statistic: number;
  p: number;
  q_bh: number;
  q_by: number;
}

export interface Verdict extends Effect, Adjusted {}

export interface CellTest extends Verdict {
  p_fwer: number;
  p_permutation: number;
  permutations: number;
}

/** Each method answers for the same cells as `cells`, in their order. */
export interface SubjectTest {
  /** For the cells that can be tested. */
  cells: CellTest[];
  /** Refits other observations exactly, without resampling again. */
  retest(observations: Observations): Verdict[];
  /** The test without each of some individuals in turn. */
  without(individuals: readonly number[]): Adjusted[][];
}

/** The cells that have a statistic, with their p-values adjusted over them. */
export function judge<T extends {statistic: number}>(
  results: readonly (T | undefined)[],
  pOf: (cell: number, result: T) => number
): (T & Adjusted)[] {
  const verdicts: (T & Adjusted)[] = [];
  results.forEach((result, cell) => {
    if (result) verdicts.push(Object.assign({cell, p: pOf(cell, result), q_bh: 1, q_by: 1}, result));
  });
  const {bh, by} = adjust(verdicts.map(({p}) => p));
  verdicts.forEach((verdict, k) => {
    verdict.q_bh = bh[k];
    verdict.q_by = by[k];
  });
  return verdicts;
}

/** A cell that can no longer be tested stays in the family, with nothing to show. */
export function sameCells(
  before: readonly (Effect | undefined)[],
  after: readonly (Effect | undefined)[]
): (Effect | undefined)[] {
  return before.map((effect, cell) => effect && (after[cell] ?? {...effect, statistic: 0}));
}
