import type {Eigenpair} from "./ritz.js";
import {type Address, allocate, allocateZeros, doubles, kernels, padded} from "./workspace.js";

/**
 * The `count` eigenpairs of largest magnitude, by reducing the whole matrix to tridiagonal form, which destroys it.
 * Undefined if their residuals exceed `tolerance` × the largest, as they may among eigenvalues that all but coincide.
 * `norm` is about the matrix's Frobenius norm.
 */
export function densePairs(
  matrix: Address,
  n: number,
  norm: number,
  count: number,
  tolerance: number
): Eigenpair[] | undefined {
  const length = padded(n);
  const [diagonal, beside, squares] = [allocate(n), allocateZeros(n), allocateZeros(n + 1)];
  const [values, vectors, room] = [allocate(count + 16), allocateZeros(count * length), allocateZeros(8 * length)];
  kernels.tridiagonalize(matrix, n, norm * 1e-18, diagonal, beside, room, allocate(Math.ceil((n + 2) ** 2 / 2)));
  const scale = shrink(doubles(diagonal, n), doubles(beside, n), doubles(squares, n + 1));

  kernels.bisect(values, count, diagonal, squares, n, tolerance / 32);
  doubles(room, 1).fill(0);
  const residual = kernels.inverseIterate(vectors, values, count, diagonal, beside, n, room);
  const found = doubles(values, count);
  if (!(residual <= tolerance * Math.max(-found[0], found[count - 1]))) return;

  kernels.reflectBack(vectors, count, matrix, n, room);
  const all = doubles(vectors, count * length).slice();
  const pairs = Array.from(found, (value, k) => ({
    value: value * scale,
    vector: all.subarray(k * length, k * length + n)
  }));
  return pairs.reverse().sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
}

/** Divides a tridiagonal matrix by Gershgorin's bound on its spectrum, and returns that. */
function shrink(diagonal: Float64Array, beside: Float64Array, squares: Float64Array): number {
  let bound = Number.MIN_VALUE;
  for (let i = 0; i < diagonal.length; ++i) {
    bound = Math.max(bound, Math.abs(diagonal[i]) + Math.abs(beside[i]) + (i > 0 ? Math.abs(beside[i - 1]) : 0));
  }
  for (let i = 0; i < diagonal.length; ++i) {
    diagonal[i] /= bound;
    beside[i] /= bound;
    squares[i + 1] = Math.max(1e-60, beside[i] * beside[i]);
  }
  return bound;
}
