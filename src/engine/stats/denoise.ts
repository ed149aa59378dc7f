import {range, shuffler} from "d3-array";
import {type Eigenpairs, leadingEigenpairs} from "../linalg/eigen.js";
import {type Packed, packedIndex, packedOrder} from "../linalg/packed.js";
import {outerSum, quadraticForms} from "../linalg/products.js";
import type {Random} from "./random.js";

export const DENOISING_FOLDS = 10;

/**
 * Deals scans into at most `most` folds, and returns each scan's fold, or -1 outside the population.
 * One individual's scans stay together, and every fold gets someone who is trusted.
 */
export function dealFolds(
  individuals: readonly number[][],
  trust: ArrayLike<number>,
  most: number,
  random: Random
): {count: number; foldOf: Int32Array} {
  const isTrusted = (scans: number[]) => scans.some((scan) => trust[scan] >= 0.5);
  const shuffled = shuffler(random)([...individuals]);
  const trusted = shuffled.filter(isTrusted);
  const count = Math.max(1, Math.min(most, trusted.length));
  const foldOf = new Int32Array(trust.length).fill(-1);
  trusted.concat(shuffled.filter((scans) => !isTrusted(scans))).forEach((scans, k) => {
    for (const scan of scans) foldOf[scan] = k % count;
  });
  return {count, foldOf};
}

/** Every eigenpair, from the most negative to the most positive. */
function wholeSpectrum(network: Packed): Eigenpairs {
  const {values, vectors} = leadingEigenpairs(network, packedOrder(network));
  const order = range(values.length).sort((a, b) => values[a] - values[b]);
  return {values: Float64Array.from(order, (k) => values[k]), vectors: order.map((k) => vectors[k])};
}

/** What each eigenvector u of the training average is worth on averages B that it has not seen: uᵀBu. */
export function heldOutEigenvalues(training: Packed, heldOut: readonly Packed[]): Float64Array[] {
  const {vectors} = wholeSpectrum(training);
  return heldOut.map((average) => quadraticForms(average, vectors));
}

/** The average's eigenvectors, with the folds' held-out eigenvalues in place of its own. The diagonal is left as it was. */
export function denoise(average: Packed, folds: readonly Float64Array[]): Packed {
  const means = folds[0].map((_, k) => folds.reduce((sum, fold) => sum + fold[k], 0) / folds.length);
  const estimate = outerSum(isotonic(means), wholeSpectrum(average).vectors);
  for (let i = 0; i < means.length; ++i) estimate[packedIndex(i, i)] = average[packedIndex(i, i)];
  return estimate;
}

/** The nearest non-decreasing sequence, by pooling adjacent violators. */
export function isotonic(values: Float64Array): number[] {
  const pools: {mean: number; size: number}[] = [];
  for (const value of values) {
    let pool = {mean: value, size: 1};
    while (pools.length > 0 && pools.at(-1)!.mean > pool.mean) {
      const {mean, size} = pools.pop()!;
      pool = {mean: (mean * size + pool.mean * pool.size) / (size + pool.size), size: size + pool.size};
    }
    pools.push(pool);
  }
  return pools.flatMap(({mean, size}) => new Array<number>(size).fill(mean));
}
