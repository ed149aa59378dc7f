import {cross, mean, range} from "d3-array";
import {pairedDifference} from "../../stats/held-out.js";
import {simplestGoodEnough} from "../../stats/rank.js";
import {standing} from "../../stats/standing.js";
import {effectiveSize} from "../../stats/weights.js";
import {type Row, type Weighting, weightings} from "../../tables/schema.js";
import {type Analysis, denoises, populations} from "../context.js";
import {type Folds, SCORING_FOLDS, makeFolds, scoreFolds} from "../folds.js";
import {chooseRank} from "../rank.js";
import {weighScans} from "../weighting.js";
import {estimatorOf} from "./networks.js";

interface Candidate {
  estimator: string;
  rank: number | null;
  /** For each fold, the squared distance to the held-out average. */
  distances: number[];
}

export async function heldOut(analysis: Analysis): Promise<Row<"held_out">[]> {
  const [{of}, studyRank] = [await weighScans(analysis), await chooseRank(analysis)];
  const dealt = await Promise.all(populations(analysis).map((name) => makeFolds(analysis, name, SCORING_FOLDS.most)));
  const usable = dealt.filter(({all}) => all.length >= SCORING_FOLDS.least);
  const distinct = new Set(weightings.map((weighting) => of(weighting, studyRank)));
  const trials = cross(usable, distinct, (folds, weights) => ({folds, weights}));
  const scores = await scoreFolds(analysis, trials, "Scoring estimators");
  const denoised = denoises(analysis) ? await scoreDenoised(analysis, usable) : undefined;

  return usable.flatMap((folds, k) => {
    const scoresOf = (weighting: Weighting) =>
      scores[trials.findIndex((trial) => trial.folds === folds && trial.weights === of(weighting, studyRank))];
    const simplestFirst: Candidate[] = [
      ...weightings.map((weighting) => {
        return {estimator: estimatorOf[weighting], rank: null, distances: scoresOf(weighting).map(({whole}) => whole)};
      }),
      ...(denoised ? [{estimator: "denoised", rank: null, distances: denoised[k]}] : []),
      ...weightings.flatMap((weighting) =>
        (weighting === "residual" ? [studyRank] : analysis.ranks).map((rank) => {
          const distances = scoresOf(weighting).map(({ranks}) => ranks[rank - 1]);
          return {estimator: `${estimatorOf[weighting]}-lowrank`, rank, distances};
        })
      )
    ];
    return summarize(folds, simplestFirst, studyRank);
  });
}

/**
 * Nested cross-validation: the fold that scores the estimate has no say in its eigenvalues. Taking them from the other
 * outer folds would save two thirds of the work, but understates the error by up to a tenth in small cohorts.
 */
async function scoreDenoised({store, pool}: Analysis, dealt: Folds[]): Promise<number[][]> {
  const outer = dealt.flatMap((folds) => folds.all.map((fold) => ({folds, fold})));
  const inner = outer.flatMap(({folds, fold}) => range(fold).map((other) => ({folds, pair: [other, fold]})));
  const advance = pool.stage("Scoring the denoised estimate", inner.length + outer.length);
  const validated = await store.withAverages(
    inner,
    ({folds, pair}) => [folds.training(folds.robust, ...pair), ...pair.map(folds.heldOut)],
    (batch) =>
      pool.map(
        "validateEigenvalues",
        batch.map(({averages: [training, ...heldOut]}) => ({training, heldOut})),
        advance
      )
  );
  const eigenvaluesWithout = (own: Folds, fold: number) =>
    inner.flatMap(({folds, pair}, k) =>
      folds === own && pair.includes(fold) ? [validated[k][1 - pair.indexOf(fold)]] : []
    );
  const distances = await store.withAverages(
    outer,
    ({folds, fold}) => [folds.training(folds.robust, fold), folds.heldOut(fold)],
    (batch) =>
      pool.map(
        "scoreDenoised",
        batch.map(({job, averages: [training, heldOut]}) => ({
          training,
          heldOut,
          folds: eigenvaluesWithout(job.folds, job.fold)
        })),
        advance
      )
  );
  return dealt.map(({all}) => distances.splice(0, all.length));
}

function summarize(folds: Folds, all: Candidate[], studyRank: number): Row<"held_out">[] {
  const distancesOf = (name: string) => all.find(({estimator}) => estimator === name)!.distances;
  // The two robust averages of a fold differ by sampling alone, and their sizes say how much of that is the held-out one's.
  const sampling = mean(distancesOf("robust"), (distance, fold) => {
    const [training, heldOut] = [effectiveSize(folds.training(folds.robust, fold)), effectiveSize(folds.heldOut(fold))];
    return (distance * training) / (training + heldOut);
  })!;
  const errorOf = (distances: number[]) => Math.max(0, mean(distances)! - sampling);
  const plain = errorOf(distancesOf("mean"));
  const rows = all.map(({estimator, rank, distances}) => ({
    population: folds.population,
    estimator,
    rank,
    error: errorOf(distances),
    relative: plain > 0 ? errorOf(distances) / plain : null,
    se: plain > 0 ? pairedDifference(distances, distancesOf("mean")).se / plain : null
  }));
  const better = all.filter(({rank}, k) => (rank === null || rank === studyRank) && standing(rows[k]) === "better");
  const recommended =
    better.length > 0
      ? better[simplestGoodEnough(better.map(({distances}) => distances))]
      : all.find(({estimator}) => estimator === "mean");
  return rows.map((row, k) => ({...row, recommended: +(all[k] === recommended)}));
}
