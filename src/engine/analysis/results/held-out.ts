import {cross, mean} from "d3-array";
import {pairedDifference} from "../../stats/held-out.js";
import {simplestGoodEnough} from "../../stats/rank.js";
import {standing} from "../../stats/standing.js";
import {effectiveSize} from "../../stats/weights.js";
import {type Row, weightings} from "../../tables/schema.js";
import {type Analysis, denoises, populations} from "../context.js";
import {type Folds, SCORING_FOLDS, makeFolds, scoreFolds} from "../folds.js";
import {chooseRank} from "../rank.js";
import {forEachDistinct, weighScans} from "../weighting.js";
import {estimatorOf} from "./networks.js";

interface Candidate {
  estimator: string;
  rank: number | null;
  /** For each fold, the squared distance to the held-out average. */
  distances: number[];
}

export async function heldOut(analysis: Analysis): Promise<Row<"held_out">[]> {
  const rows: Row<"held_out">[] = [];
  const advance = analysis.pool.stage("Scoring estimators", populations(analysis).length);
  for (const population of populations(analysis)) {
    const folds = await makeFolds(analysis, population, SCORING_FOLDS.most);
    if (folds.all.length >= SCORING_FOLDS.least)
      rows.push(...summarize(folds, await candidates(analysis, folds), await chooseRank(analysis)));
    advance(1);
  }
  return rows;
}

/** Simplest first. */
async function candidates(analysis: Analysis, folds: Folds): Promise<Candidate[]> {
  const [{of}, studyRank] = [await weighScans(analysis), await chooseRank(analysis)];
  const scoresOf = await forEachDistinct(
    weightings.map((weighting) => of(weighting, studyRank)),
    async (distinct) => {
      const scores = [];
      for (const weights of distinct) scores.push(await scoreFolds(analysis, folds, weights));
      return scores;
    }
  );
  const scored = weightings.map((weighting) => ({
    weighting,
    estimator: estimatorOf[weighting],
    scores: scoresOf(of(weighting, studyRank))
  }));
  return [
    ...scored.map(({estimator, scores}) => ({estimator, rank: null, distances: scores.map(({whole}) => whole)})),
    ...(denoises(analysis)
      ? [{estimator: "denoised", rank: null, distances: await scoreDenoised(analysis, folds)}]
      : []),
    ...scored.flatMap(({weighting, estimator, scores}) =>
      (weighting === "residual" ? [studyRank] : analysis.ranks).map((rank) => {
        return {estimator: `${estimator}-lowrank`, rank, distances: scores.map(({ranks}) => ranks[rank - 1])};
      })
    )
  ];
}

/** Nested cross-validation: the fold that scores the estimate has no say in its eigenvalues. */
async function scoreDenoised({store, pool}: Analysis, {all, robust, training, heldOut}: Folds): Promise<number[]> {
  const pairs = cross(all, all).filter(([a, b]) => a < b);
  const inner = await store.withAverages(
    pairs,
    ([a, b]) => [training(robust, a, b), heldOut(a), heldOut(b)],
    (batch) =>
      pool.map(
        "validateEigenvalues",
        batch.map(({averages: [training, ...heldOut]}) => ({training, heldOut}))
      )
  );
  const innerFolds = (outer: number) =>
    pairs.flatMap((pair, k) => (pair.includes(outer) ? [inner[k][1 - pair.indexOf(outer)]] : []));
  return store.withAverages(
    all,
    (fold) => [training(robust, fold), heldOut(fold)],
    (batch) =>
      pool.map(
        "scoreDenoised",
        batch.map(({job, averages: [training, heldOut]}) => ({training, heldOut, folds: innerFolds(job)}))
      )
  );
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
