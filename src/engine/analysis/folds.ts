import {range} from "d3-array";
import {dealFolds} from "../stats/denoise.js";
import {seededRandom} from "../stats/random.js";
import {type Analysis, individuals} from "./context.js";
import {weighScans} from "./weighting.js";

/** A population's people, dealt into folds for cross-validation. */
export interface Folds {
  population: string;
  /** 0, 1, … */
  all: number[];
  robust: Float64Array;
  /** The weights on the population outside the given folds. */
  training(weights: Float64Array, ...heldOut: number[]): Float64Array;
  /** The robust weights on one fold, so that a bad scan is never the standard that estimates are held to. */
  heldOut(fold: number): Float64Array;
}

// Scoring an estimator that is itself cross-validated holds out two folds at once, which takes four to leave two.
export const SCORING_FOLDS = {least: 4, most: 5};

export async function makeFolds(analysis: Analysis, population: string, most: number): Promise<Folds> {
  const robust = (await weighScans(analysis)).of("robust", 0);
  const random = seededRandom(analysis.cohort.study.seed, "folds", population);
  const {count, foldOf} = dealFolds(individuals(analysis, population), robust, most, random);
  return {
    population,
    all: range(count),
    robust,
    training: (weights, ...heldOut) =>
      weights.map((weight, scan) => (foldOf[scan] < 0 || heldOut.includes(foldOf[scan]) ? 0 : weight)),
    heldOut: (fold) => robust.map((weight, scan) => (foldOf[scan] === fold ? weight : 0))
  };
}

/** For each fold, the held-out error of the average under `weights`, and of its truncation at each rank. */
export function scoreFolds(
  analysis: Analysis,
  folds: Folds,
  weights: Float64Array
): Promise<{whole: number; ranks: Float64Array}[]> {
  const maxRank = analysis.ranks.at(-1)!;
  return analysis.store.withAverages(
    folds.all,
    (fold) => [folds.training(weights, fold), folds.heldOut(fold)],
    (batch) =>
      analysis.pool.map(
        "scoreTruncations",
        batch.map(({averages: [training, heldOut]}) => ({training, heldOut, maxRank}))
      )
  );
}
