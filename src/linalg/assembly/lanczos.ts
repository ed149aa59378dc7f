import {multiplySymmetric} from "./symmetric";
import {addScaled, dot, project, scale, vectorAt} from "./vector";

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

/** Sets vector k + 1 to A qₖ − α qₖ − β qₖ₋₁, and returns α. */
export function lanczosStep(matrix: usize, n: i32, basis: usize, k: i32, length: i32, beta: f64): f64 {
  const current = vectorAt(basis, k, length);
  const next = vectorAt(basis, k + 1, length);
  memory.fill(next + ((n as usize) << 3), 0, ((length - n) as usize) << 3);
  multiplySymmetric(next, matrix, current, n);
  if (beta != 0) addScaled(next, -beta, vectorAt(basis, k - 1, length), length);
  const alpha = dot(next, current, length);
  addScaled(next, -alpha, current, length);
  return alpha;
}
