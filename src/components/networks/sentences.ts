import {least} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {formatNumber, formatPercent} from "../format.js";
import {type Weighted, populationPhrase} from "../study.js";
import {averageNames} from "./estimates.js";

type Score = Row<"held_out">;

/** A change in error smaller than this is no difference in practice, however precisely it is measured. */
const NEGLIGIBLE = 0.01;

const ESTIMATORS: Record<string, string> = {
  mean: "plain mean",
  weighted: "residual-weighted average",
  robust: "robust average",
  denoised: "denoised estimate"
};

/** "robust average", or "rank-5 robust average". */
export function estimatorName({estimator, rank}: Pick<Score, "estimator" | "rank">): string {
  const [base, truncated] = estimator.split("-");
  return `${truncated ? `rank-${rank} ` : ""}${ESTIMATORS[base]}`;
}

/** Whether an estimator's error differs from the plain mean's by over two standard errors, and by enough to matter. */
export function standing({relative, se}: Score): "better" | "worse" | "same" | "unclear" {
  if (relative === null || se === null) return "unclear";
  const change = Math.abs(relative - 1);
  if (change + 2 * se < NEGLIGIBLE || (change < NEGLIGIBLE && change > 2 * se)) return "same";
  return change <= 2 * se ? "unclear" : relative < 1 ? "better" : "worse";
}

function change({relative}: Score): string {
  if (relative === 0) return "too small to measure";
  if (relative! >= 2) return `${formatNumber(relative, 2)} times the plain mean's`;
  return `${formatPercent(Math.abs(relative! - 1))} ${relative! < 1 ? "below" : "above"} the plain mean's`;
}

/** Which estimator to use. `scores` are one population's. */
export function recommendation(scores: readonly Score[], population: string): string {
  const best = scores.find(({recommended}) => recommended);
  if (!best)
    return `There are too few scans in ${populationPhrase(population)} to compare estimators on held-out people.`;
  const advice = `For ${populationPhrase(population)}, use the ${estimatorName(best)}`;
  if (best.estimator === "mean") {
    const rival = scores.some((score) => standing(score) === "better");
    return rival ? `${advice}.` : `${advice}: no other estimator clearly does better on held-out people.`;
  }
  return standing(best) === "better"
    ? `${advice}: its error on held-out people is ${change(best)}.`
    : `${advice}, though it is not clearly better than the plain mean on held-out people.`;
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
export function distanceSentence(weighted: ArrayLike<number>, plain: ArrayLike<number>, denoised = false): string {
  const cause = denoised ? "Robust weights and denoising" : "The weights";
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
  if (gaps <= squares * 1e-12) return `${cause} change no edge.`;
  const [gap, spread] = [Math.sqrt(gaps / edges), Math.sqrt(Math.max(0, squares / edges - (sum / edges) ** 2))];
  const share = spread > 0 ? `, which is ${formatPercent(gap / spread, 1)} of the edges' standard deviation` : "";
  return `${cause} move an edge by ${formatNumber(gap, 2)} (root mean square)${share}.`;
}
