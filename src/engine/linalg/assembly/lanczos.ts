// The Lanczos process with full reorthogonalisation, on the space orthogonal to the first `locked` vectors of the basis.
// `alphas` and `betas` are the diagonal and the subdiagonal of the tridiagonal matrix that it builds.
import {multiplySymmetric} from "./symmetric";
import {addScaled, dot, get, project, scale, set, vectorAt} from "./vector";

/** Takes steps `from` up to `to`. A beta of at most `zero` becomes 0: the vectors so far span an invariant subspace. */
export function extend(
  matrix: usize,
  n: i32,
  zero: f64,
  basis: usize,
  seed: usize,
  locked: i32,
  alphas: usize,
  betas: usize,
  from: i32,
  to: i32
): void {
  const length = (n + 7) & ~7;
  for (let step = from; step < to; ++step) {
    const k = locked + step;
    const coupling = step > 0 ? get(betas, step - 1) : 0;
    if (coupling == 0) restart(basis, k, n, length, seed);
    set(alphas, step, recur(matrix, n, basis, k, length, coupling));
    const beta = k + 1 < n ? orthonormalize(basis, k + 1, length) : 0;
    set(betas, step, beta > zero ? beta : 0);
  }
}

/**
 * Whether the matrix may have an eigenvalue beyond ±`bound` outside the locked vectors.
 *
 * Step j makes the unit vector pⱼ(A) q₀, so q₀'s part along an eigenvector of eigenvalue λ is at most 1 / |pⱼ(λ)|.
 * While no Ritz value passes the bound, pⱼ only grows beyond it. Once it is huge there, such an eigenvector would have
 * to be all but orthogonal to a random vector: a chance of about one in a million.
 */
export function mayExceed(
  matrix: usize,
  n: i32,
  zero: f64,
  basis: usize,
  seed: usize,
  locked: i32,
  alphas: usize,
  betas: usize,
  bound: f64
): bool {
  const enough = f64x2.splat(1e6 * Math.sqrt(n));
  // One lane for each end of the spectrum.
  let value = f64x2.splat(1);
  let before = f64x2.splat(0);
  for (let step = 0, beta: f64 = 0; locked + step < n; ++step) {
    extend(matrix, n, zero, basis, seed, locked, alphas, betas, step, step + 1);
    const gap = f64x2(bound - get(alphas, step), bound + get(alphas, step));
    const scaled = f64x2.sub(f64x2.mul(gap, value), f64x2.mul(f64x2.splat(beta), before));
    if (v128.any_true(f64x2.lt(scaled, f64x2.splat(0)))) return true;
    beta = get(betas, step);
    before = value;
    value = f64x2.div(scaled, f64x2.splat(beta));
    if (beta == 0 || i64x2.all_true(f64x2.gt(value, enough))) break;
  }
  return false;
}

/** Makes vector k a random one. */
function restart(basis: usize, k: i32, n: i32, length: i32, seed: usize): void {
  randomize(vectorAt(basis, k, length), n, length, seed);
  orthonormalize(basis, k, length);
}

/** `seed` is the u32 state of a linear congruential generator. */
export function randomize(x: usize, n: i32, length: i32, seed: usize): void {
  for (let i = 0; i < length; ++i) {
    store<u32>(seed, load<u32>(seed) * 1664525 + 1013904223);
    set(x, i, i < n ? (load<i32>(seed) as f64) : 0);
  }
}

/** Sets vector k + 1 to A qₖ − α qₖ − β qₖ₋₁, and returns α. */
function recur(matrix: usize, n: i32, basis: usize, k: i32, length: i32, beta: f64): f64 {
  const current = vectorAt(basis, k, length);
  const next = vectorAt(basis, k + 1, length);
  memory.fill(next + ((n as usize) << 3), 0, ((length - n) as usize) << 3);
  multiplySymmetric(next, matrix, current, n);
  if (beta != 0) addScaled(next, -beta, vectorAt(basis, k - 1, length), length);
  const alpha = dot(next, current, length);
  addScaled(next, -alpha, current, length);
  return alpha;
}

/** Makes vector k of the basis a unit vector orthogonal to those before it, and returns its length before scaling. */
export function orthonormalize(basis: usize, k: i32, length: i32): f64 {
  const x = vectorAt(basis, k, length);
  const before = dot(x, x, length);
  project(x, basis, k, length);
  let after = dot(x, x, length);
  // A pass that cancels most of x leaves rounding error of x's former size, which a second pass removes.
  if (after < before / 2) {
    project(x, basis, k, length);
    after = dot(x, x, length);
  }
  const norm = Math.sqrt(after);
  if (norm > 0) scale(x, 1 / norm, length);
  return norm;
}
