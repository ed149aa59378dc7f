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

/** A fold's distance from the average of the others, and from that average's truncation at each rank. */
export interface FoldScore {
  whole: number;
  ranks: Float64Array;
}

/** For each trial, the score of each of its folds. Many trials take no more passes over the scans than one. */
export async function scoreFolds(
  {store, pool, ranks}: Analysis,
  trials: {folds: Folds; weights: Float64Array}[],
  stage: string
): Promise<FoldScore[][]> {
  const jobs = trials.flatMap((trial) => trial.folds.all.map((fold) => ({...trial, fold})));
  const advance = pool.stage(stage, jobs.length);
  const scores = await store.withAverages(
    jobs,
    ({folds, weights, fold}) => [folds.training(weights, fold), folds.heldOut(fold)],
    (batch) =>
      pool.map(
        "scoreTruncations",
        batch.map(({averages: [training, heldOut]}) => ({training, heldOut, maxRank: ranks.at(-1)!})),
        advance
      )
  );
  return trials.map(({folds}) => scores.splice(0, folds.all.length));
}
