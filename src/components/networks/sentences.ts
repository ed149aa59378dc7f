import {least} from "npm:d3";
import {standing} from "../../engine/stats/standing.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {capitalize, formatNumber, formatPercent} from "../format.js";
import {type Weighted, populationPhrase, weightsPhrase} from "../study.js";
import {averageNames, isTruncation} from "./estimates.js";

type Score = Row<"held_out">;

const ESTIMATORS: Record<string, string> = {
  mean: "plain mean",
  weighted: "residual-weighted average",
  robust: "robust average",
  denoised: "denoised estimate"
};

/** "robust average", or "rank-5 robust average". */
export function estimatorName({estimator, rank}: {estimator: string; rank: number | "d" | null}): string {
  const [base, truncated] = estimator.split("-");
  return `${truncated ? `rank-${rank} ` : ""}${ESTIMATORS[base]}`;
}

function change({relative}: Score): string {
  if (relative === 0) return "too small to measure";
  if (relative! >= 2) return `${formatNumber(relative, 2)} times the plain mean's`;
  return `${formatPercent(Math.abs(relative! - 1))} ${relative! < 1 ? "below" : "above"} the plain mean's`;
}

/** What an estimator is, for a figure's subtitle. A truncation is at `rank`. */
export function describeEstimator(estimator: string, rank: number, studyRank: number): string {
  const truncated = isTruncation(estimator);
  const average = {
    mean: "the plain mean",
    weighted: `the average with ${weightsPhrase("residual", truncated ? undefined : studyRank)}`,
    robust: "the average with robust weights",
    denoised: "the denoised estimate: the robust average, with its eigenvalues shrunk by cross-validation"
  }[estimator.split("-")[0]]!;
  return capitalize(truncated ? `the rank-${rank} truncation of ${average}` : average);
}

/** Which estimator to use. `scores` are one population's, in which only a clear gain unseats the plain mean. */
export function recommendation(scores: readonly Score[], population: string): string {
  const best = scores.find(({recommended}) => recommended);
  if (!best)
    return `There are too few scans in ${populationPhrase(population)} to compare estimators on held-out people.`;
  const advice = `For ${populationPhrase(population)}, use the ${estimatorName(best)}`;
  return best.estimator === "mean"
    ? `${advice}: no other estimator clearly does better on held-out people.`
    : `${advice}: its error on held-out people is ${change(best)}.`;
}

/** How one group's scores bear on the advice for everyone. */
export function groupAdvice(scores: readonly Score[], population: string, everyone: readonly Score[]): string {
  if (population === POOLED) return "";
  const [own, common] = [scores, everyone].map((rows) => rows.find(({recommended}) => recommended));
  if (!own || !common) return recommendation(scores, population);
  return own.estimator === common.estimator
    ? `The ${estimatorName(own)} is also the one to use for ${populationPhrase(population)}.`
    : `Taken alone, ${populationPhrase(population)} is best served by the ${estimatorName(own)}. To compare groups, keep the ${estimatorName(common)} for all of them.`;
}

export function weightingSentence(scores: readonly Score[], weighting: Weighted): string {
  const score = scores.find(({estimator}) => estimator === averageNames[weighting]);
  if (!score || score.relative === null) return "";
  const weights = `${weighting === "robust" ? "Robust" : "Residual"} weighting`;
  switch (standing(score)) {
    case "same":
      return `${weights} makes no difference here.`;
    case "unclear":
      return `${weights} makes no clear difference here.`;
    case "better":
      return `${weights} helps: with it alone, the error is ${change(score)}.`;
    case "worse":
      return `${weights} does harm here: with it alone, the error is ${change(score)}.`;
  }
}

/** Where the study's rank came from. `scores` are those of everyone pooled. */
export function rankSentence(
  scores: readonly Score[],
  {rank, ranks, settings}: Pick<Manifest, "rank" | "ranks" | "settings">
): string {
  const sweep = scores.filter(({estimator}) => estimator === "robust-lowrank");
  const best = least(sweep, ({error}) => error);
  const falling = "a higher rank may do better still; widen ranks in the study file to see";
  if (settings.rank === "auto") {
    const how = best
      ? "from the error on held-out people"
      : "at the elbow of the spectrum, since there are too few scans to hold any out";
    const stopped = rank === ranks[1] && ranks[0] < ranks[1] ? ` That is the end of the sweep, so ${falling}.` : "";
    return `Rank ${rank} was chosen automatically, ${how}.${stopped}`;
  }
  const set = `The study file sets rank ${rank}.`;
  if (!best || sweep.length < 2) return set;
  const lowest = `For the robust average of everyone, the held-out error is lowest at rank ${best.rank}`;
  return `${set} ${lowest}${best.rank === ranks[1] ? ", the end of the sweep, so a higher rank may do better still" : ""}.`;
}

/** How far apart two networks lie, off the diagonal. */
export function distanceSentence(weighted: ArrayLike<number>, plain: ArrayLike<number>): string {
  let [edges, sum, squares, gaps] = [0, 0, 0, 0];
  for (let i = 0, e = 0; e < plain.length; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) {
      if (Number.isNaN(weighted[e] - plain[e])) continue;
      ++edges;
      sum += plain[e];
      squares += plain[e] ** 2;
      gaps += (weighted[e] - plain[e]) ** 2;
    }
  }
  if (gaps <= squares * 1e-12) return "The weights change no edge.";
  const [gap, spread] = [Math.sqrt(gaps / edges), Math.sqrt(Math.max(0, squares / edges - (sum / edges) ** 2))];
  const share = spread > 0 ? `, which is ${formatPercent(gap / spread, 1)} of the edges' standard deviation` : "";
  return `The weights move an edge by ${formatNumber(gap, 2)} (root mean square)${share}.`;
}
