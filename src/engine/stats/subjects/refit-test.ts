// The subject test for small or lopsided cohorts, which refits the model to every resample.
import {median} from "d3-array";
import {fisherP} from "../distributions.js";
import {harmonic} from "../fdr.js";
import {type Effect, effectsOf, estimateEffects} from "./effects.js";
import {type Model, type Observations, without} from "./model.js";
import {Maxima, NullDistribution, RESAMPLES} from "./null-distribution.js";
import {type Schedule, permutationsFor, permute} from "./permutation.js";
import {type Regression, withRegression} from "./regression.js";
import {smallestP} from "./resample.js";
import {type SubjectTest, type Verdict, judge, sameCells} from "./verdict.js";

// One cell alone can pass at 0.01: under Benjamini–Yekutieli in the full test, and Benjamini–Hochberg in the quick one.
const FULL: Schedule = {least: RESAMPLES, patience: 50, limit: (m) => permutationsFor(0.01 / (m * harmonic(m)))};
const QUICK: Schedule = {least: 0, patience: 10, limit: (m) => permutationsFor(0.01 / m)};

export function refitTest(model: Model, observations: Observations, state: Int32Array): SubjectTest {
  const effects = estimateEffects(model, observations);
  const nulls = effects.map(() => new NullDistribution(FULL.least, FULL.patience));
  const maxima = new Maxima();
  const {p, permutations} = withRegression(model, observations, (regression) =>
    permute(regression, effects, state, FULL, (round, cell, statistic) => {
      nulls[cell].add(statistic);
      if (round <= RESAMPLES) maxima.add(round - 1, statistic);
    })
  );
  // A sample of the resamples can hold too few of those that must tie, and a refitted statistic misses them all.
  const ties = smallestP(model, observations.weights);
  const attainable = (p: number) => Math.max(ties, p);
  const cells = guarded(model, effects, (cell) => attainable(p[cell])).map((verdict) => {
    const {cell, statistic} = verdict;
    // Where the guard overruled the resamples, their maxima are no better, and Bonferroni's bound stands in.
    const floor = verdict.p > attainable(p[cell]) ? Math.min(1, verdict.p * effects.length) : verdict.p;
    const p_fwer = Math.max(floor, maxima.p(statistic));
    return {...verdict, p_fwer, p_permutation: p[cell], permutations: permutations[cell]};
  });
  const retest = (other: Observations) =>
    guarded(model, sameCells(effects, estimateEffects(model, other)), (cell, {statistic}) =>
      attainable(nulls[cell].p(statistic))
    );
  return {cells, retest, without: (individuals) => individuals.map((one) => retest(without(model, observations, one)))};
}

/** The same test with coarser p-values, which is enough to count rejections. */
export function quickRefitTest(regression: Regression, state: Int32Array): Verdict[] {
  const effects = effectsOf(regression);
  const {p} = permute(regression, effects, state, QUICK);
  return guarded(regression.model, effects, (cell) => p[cell]);
}

function guarded(
  model: Model,
  effects: (Effect | undefined)[],
  resampledP: (cell: number, effect: Effect) => number
): Verdict[] {
  const typical = median(effects, (effect) => effect && effect.df / effect.evenDf)!;
  return judge(effects, (cell, effect) => Math.max(resampledP(cell, effect), guard(model, effect, typical)));
}

/**
 * A floor for p. Permuting mixes the groups' variances, so when one group's dominates the standard error, t has fewer
 * degrees of freedom than its permutations, and their far tail is too thin. Student's tail then stands in, up to 0.01.
 * A cell looks most significant just when its variance is underestimated, so the `typical` cell has a say too.
 * Flips of a few clusters have the same fault, and are always guarded.
 */
function guard({tested, clusters}: Model, {statistic, df, evenDf}: Effect, typical: number): number {
  const kept = Math.min(df / evenDf, typical);
  if (!clusters && !(kept < 0.9)) return 0;
  // A stratum informs one direction of the terms' covariance, so a Wishart matrix of fewer df varies as much as it does.
  const wishart = clusters ? 1 : (tested + 1) / (2 * tested);
  return Math.min(0.01, hotellingP(statistic, tested, wishart * kept * evenDf));
}

/** Wald's statistic on an estimated covariance is Hotelling's T², whose tail is thicker than F's. For one term it is t². */
function hotellingP(statistic: number, terms: number, df: number): number {
  const left = Math.max(df - terms + 1, Math.min(df, 1));
  return fisherP((statistic * left) / (df * terms), terms, left);
}
