import {deviation, least, mean} from "d3-array";
import {allocateZeros, integers, kernels, scoped, storeIntegers} from "../linalg/workspace.js";
import {type Points, kmeans} from "./kmeans.js";
import {type Random, seededRandom} from "./random.js";

const PAPER_RUNS = 20;

/** The best of many k-means++ starts. Labels count from 0, in order of first appearance. */
export function bestCommunities(points: Points, k: number, random: Random, starts = 200): Int32Array {
  const {labels} = least(kmeans(points, k, starts, "k-means++", random), ({inertia}) => inertia)!;
  const seen = [...new Set(labels)];
  return labels.map((label) => seen.indexOf(label));
}

/** The stream behind the `communities` table, and behind a page's clusterings at other ranks. */
export function communityRandom(seed: number, population: string, weighting: string, rank: number, k: number): Random {
  return seededRandom(seed, "communities", population, weighting, rank, k);
}

/** `labels`, renamed to agree with `reference` on as many nodes as possible. Labels count from 0. */
export function matchLabels(reference: ArrayLike<number>, labels: ArrayLike<number>): Int32Array {
  return match(reference, labels).matched;
}

/** The share of nodes whose labels differ under the best renaming. */
export function discrepancy(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return match(a, b).different / a.length;
}

function match(reference: ArrayLike<number>, labels: ArrayLike<number>): {matched: Int32Array; different: number} {
  const n = labels.length;
  let k = 0;
  for (let i = 0; i < n; ++i) k = Math.max(k, labels[i] + 1, reference[i] + 1);
  return scoped(() => {
    const renamed = storeIntegers(labels);
    const different = kernels.matchLabels(storeIntegers(reference), renamed, n, k, allocateZeros((k + 1) * (k + 6)));
    return {matched: integers(renamed, n).slice(), different};
  });
}

/** The paper's clusterings: independent single runs from random rows. */
export function singleRuns(points: Points, k: number, random: Random): Int32Array[] {
  return kmeans(points, k, PAPER_RUNS, "rows", random).map(({labels}) => labels);
}

/** The mean discrepancy between paired runs. Without `others`, each run meets the next: the restart floor. */
export function meanDiscrepancy(runs: Int32Array[], others = [...runs.slice(1), runs[0]]): {mean: number; se: number} {
  const values = runs.map((labels, run) => discrepancy(labels, others[run]));
  return {mean: mean(values)!, se: deviation(values)! / Math.sqrt(values.length)};
}
