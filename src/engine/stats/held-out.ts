import {deviation, mean} from "d3-array";
import type {Eigenpairs} from "../linalg/eigen.js";
import {type Packed, packedOrder} from "../linalg/packed.js";
import {quadraticForms} from "../linalg/products.js";

/** The mean squared difference off the diagonal. */
export function edgeError(a: Packed, b: Packed): number {
  const n = packedOrder(a);
  let sum = 0;
  for (let i = 0, e = 0; i < n; ++i, ++e) for (let j = 0; j < i; ++j, ++e) sum += (a[e] - b[e]) * (a[e] - b[e]);
  return sum / (a.length - n);
}

/** `edgeError` between `target` and the truncation at each rank, without forming any: entry d − 1 is for rank d. */
export function truncationErrors({values, vectors}: Eigenpairs, target: Packed): Float64Array {
  const n = packedOrder(target);
  const forms = quadraticForms(target, vectors);
  const diagonal = new Float64Array(n).map((_, i) => target[(i * (i + 3)) / 2]);
  const squares = (entries: Float64Array) => entries.reduce((sum, entry) => sum + entry * entry, 0);
  let whole = 2 * squares(target) - squares(diagonal);
  return values.map((value, k) => {
    whole += value * (value - 2 * forms[k]);
    for (let i = 0; i < n; ++i) diagonal[i] -= value * vectors[k][i] ** 2;
    return Math.max(0, whole - squares(diagonal)) / (n * (n - 1));
  });
}

/** The mean of the folds' differences from a baseline, and its standard error. */
export function pairedDifference(errors: readonly number[], baseline: readonly number[]): {mean: number; se: number} {
  const differences = errors.map((error, fold) => error - baseline[fold]);
  return {mean: mean(differences)!, se: deviation(differences)! / Math.sqrt(differences.length)};
}
