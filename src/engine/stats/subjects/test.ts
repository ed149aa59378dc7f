import {bisectLeft, median} from "d3-array";
import {fisherP} from "../distributions.js";
import {adjust, harmonic} from "../fdr.js";
import {type Effect, estimateEffects} from "./effects.js";
import type {Model, Observations} from "./model.js";
import {NullDistribution} from "./null-distribution.js";
import {type Schedule, TIE, permutationsFor, permute} from "./permutation.js";
import {smallestP} from "./resample.js";

export interface Verdict extends Effect {
  cell: number;
  p: number;
  q_bh: number;
  q_by: number;
}

export interface CellTest extends Verdict {
  p_fwer: number;
  p_permutation: number;
  permutations: number;
}

export interface SubjectTest {
  /** For the cells that can be tested. */
  cells: CellTest[];
  /** Refits other observations exactly, and reads their p-values from the permutations already made. */
  retest(observations: Observations): Verdict[];
}

// One cell alone can pass at 0.01: under Benjamini–Yekutieli in the full test, and Benjamini–Hochberg in the quick one.
const FULL: Schedule = {least: 4999, patience: 50, limit: (m) => permutationsFor(0.01 / (m * harmonic(m)))};
const QUICK: Schedule = {least: 0, patience: 10, limit: (m) => permutationsFor(0.01 / m)};

/** The permutation test of one model in every cell. */
export function subjectTest(model: Model, observations: Observations, state: Int32Array): SubjectTest {
  const effects = estimateEffects(model, observations);
  const nulls = effects.map(() => new NullDistribution(FULL.least, FULL.patience));
  const maxima = new Float64Array(FULL.least);
  const {p, permutations} = permute(model, observations, state, FULL, (round, cell, statistic) => {
    nulls[cell].add(statistic);
    if (round <= FULL.least && statistic > maxima[round - 1]) maxima[round - 1] = statistic;
  });
  maxima.sort();
  // A sample of the reorderings can hold too few of those that must tie, and a refitted statistic misses them all.
  const ties = smallestP(model, observations.weights);
  const attainable = (p: number) => Math.max(ties, p);
  const cells = judge(model, effects, (cell) => attainable(p[cell])).map((verdict) => {
    const {cell, statistic} = verdict;
    const larger = maxima.length - bisectLeft(maxima, statistic * TIE);
    // Where the guard overruled the permutations, their maxima are no better, and Bonferroni's bound stands in.
    const floor = verdict.p > attainable(p[cell]) ? Math.min(1, verdict.p * effects.length) : verdict.p;
    const p_fwer = Math.max(floor, (larger + 1) / (FULL.least + 1));
    return {...verdict, p_fwer, p_permutation: p[cell], permutations: permutations[cell]};
  });
  return {
    cells,
    retest(other) {
      // A cell that can no longer be tested stays in the family, with nothing to show.
      const refitted = estimateEffects(model, other);
      const kept = effects.map((effect, cell) => effect && (refitted[cell] ?? {...effect, statistic: 0}));
      return judge(model, kept, (cell, {statistic}) => attainable(nulls[cell].p(statistic)));
    }
  };
}

/** The same test with coarser p-values, which is enough to count rejections over many shuffles. */
export function quickSubjectTest(model: Model, observations: Observations, state: Int32Array): Verdict[] {
  const {p} = permute(model, observations, state, QUICK);
  return judge(model, estimateEffects(model, observations), (cell) => p[cell]);
}

function judge(
  model: Model,
  effects: (Effect | undefined)[],
  permutationP: (cell: number, effect: Effect) => number
): Verdict[] {
  const typical = median(effects, (effect) => effect && effect.df / effect.evenDf)!;
  const verdicts = effects.flatMap((effect, cell) => {
    if (!effect) return [];
    return {
      ...effect,
      cell,
      p: Math.max(permutationP(cell, effect), varianceGuard(model, effect, typical)),
      q_bh: 1,
      q_by: 1
    };
  });
  const {bh, by} = adjust(verdicts.map(({p}) => p));
  return verdicts.map((verdict, k) => Object.assign(verdict, {q_bh: bh[k], q_by: by[k]}));
}

/**
 * A floor for p. Permuting mixes the groups' variances, so when one group's dominates the standard error, t has fewer
 * degrees of freedom than its permutations, and their far tail is too thin. Student's tail then stands in, up to 0.01.
 * A cell looks most significant just when its variance is underestimated, so the `typical` cell has a say too.
 */
function varianceGuard({tested}: Model, {statistic, df, evenDf}: Effect, typical: number): number {
  const kept = Math.min(df / evenDf, typical);
  return kept < 0.9 ? Math.min(0.01, fisherP(statistic / tested, tested, kept * evenDf)) : 0;
}
