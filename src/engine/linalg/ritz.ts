import type {Lanczos} from "./lanczos.js";
import {allocate, allocateZeros, doubles, kernels, padded, scoped, storeIntegers} from "./workspace.js";
import type {Address} from "./workspace.js";

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** The process's `count` leading eigenpairs, or undefined while their residuals exceed `tolerance` × the largest. */
export function convergedPairs(lanczos: Lanczos, count: number, tolerance: number): Eigenpair[] | undefined {
  return scoped(() => {
    const m = lanczos.steps;
    const [diagonal, beside, last] = [allocate(m), allocate(m), allocate(m)];
    doubles(diagonal, m).set(doubles(lanczos.alphas, m));
    doubles(beside, m).set(doubles(lanczos.betas, m));
    const beta = doubles(beside, m)[m - 1];
    // QL takes under two sweeps an eigenvalue, each of m / 2 rotations on average.
    const capacity = 2 * m * m + 64 * m;
    const log = allocate(3 * capacity);
    const rotations = kernels.diagonalize(diagonal, beside, m, last, log, capacity);
    if (rotations < 0) throw new Error("the tridiagonal eigenproblem did not converge");

    const values = doubles(diagonal, m).slice();
    const residuals = doubles(last, m).map((entry) => Math.abs(entry) * beta);
    const order = Array.from(values.keys()).sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
    const wanted = order.slice(0, count);
    const allowed = tolerance * Math.abs(values[order[0]]);
    if (wanted.some((k) => residuals[k] > allowed)) return;

    // The next value at either end of the spectrum may yet overtake the last wanted one.
    const least = Math.abs(values[wanted[count - 1]]);
    for (const sign of [1, -1]) {
      const next = order.slice(count).find((k) => values[k] * sign > 0);
      if (next !== undefined && residuals[next] > allowed && Math.abs(values[next]) + residuals[next] > least) return;
    }
    return ritzVectors(lanczos, wanted, log, rotations).map((vector, k) => ({value: values[wanted[k]], vector}));
  });
}

function ritzVectors(lanczos: Lanczos, wanted: number[], log: Address, rotations: number): Float64Array[] {
  const {n, basis} = lanczos.operator;
  const m = lanczos.steps;
  const length = padded(n);
  const width = wanted.length + (wanted.length % 2);
  const [small, weights, out] = [allocateZeros(m * width), allocate(m), allocate(length)];
  const picks = storeIntegers(new Int32Array(m).map((_, j) => lanczos.locked + j));
  const [entries, column, vector] = [doubles(small, m * width), doubles(weights, m), doubles(out, length)];
  wanted.forEach((row, k) => (entries[row * width + k] = 1));
  kernels.applyRotations(small, width, log, rotations);

  const all = new Float64Array(wanted.length * n);
  return wanted.map((_, k) => {
    for (let j = 0; j < m; ++j) column[j] = entries[j * width + k];
    vector.fill(0);
    kernels.combine(out, basis, length, picks, weights, m);
    all.set(vector.subarray(0, n), k * n);
    return all.subarray(k * n, (k + 1) * n);
  });
}
