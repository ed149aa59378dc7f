import {get, multiplyAdd, set, vectorAt} from "./vector";

// A logged rotation is three f64: the row, the cosine and the sine.
const ROTATION: usize = 24;

/**
 * Diagonalises a symmetric tridiagonal matrix by implicit QL steps with Wilkinson's shift. The diagonal becomes the
 * eigenvalues, and `last` the last entry of each eigenvector. Rotations are logged rather than applied, so that
 * only the wanted eigenvectors need be formed. Returns their number, or -1 if `capacity` is too small.
 */
export function diagonalize(diagonal: usize, beside: usize, m: i32, last: usize, log: usize, capacity: i32): i32 {
  let norm: f64 = 0;
  set(beside, m - 1, 0);
  for (let i = 0; i < m; ++i) {
    norm = Math.max(norm, Math.abs(get(diagonal, i)) + Math.abs(get(beside, i)));
    set(last, i, i == m - 1 ? 1 : 0);
  }
  const negligible = norm * f64.EPSILON;
  let count = 0;
  for (let top = 0; top < m;) {
    let bottom = top;
    while (Math.abs(get(beside, bottom)) > negligible) ++bottom;
    if (bottom == top) {
      ++top;
      continue;
    }
    if (count + bottom - top > capacity) return -1;
    chaseBulge(diagonal, beside, top, bottom, last, log + (count as usize) * ROTATION);
    count += bottom - top;
  }
  return count;
}

/** One shifted step on the rows from `top` to `bottom`, upwards. */
function chaseBulge(diagonal: usize, beside: usize, top: i32, bottom: i32, last: usize, log: usize): void {
  const half = (get(diagonal, top + 1) - get(diagonal, top)) / (2 * get(beside, top));
  const shift = get(diagonal, top) - get(beside, top) / (half + copysign<f64>(Math.sqrt(half * half + 1), half));
  let pivot = get(diagonal, bottom) - shift;
  let cosine: f64 = 1;
  let sine: f64 = 1;
  let moved: f64 = 0;
  for (let i = bottom - 1; i >= top; --i, log += ROTATION) {
    const bulge = sine * get(beside, i);
    const coupling = cosine * get(beside, i);
    const radius = Math.sqrt(bulge * bulge + pivot * pivot);
    set(beside, i + 1, radius);
    sine = radius > 0 ? bulge / radius : 0;
    cosine = radius > 0 ? pivot / radius : 1;
    const lower = get(diagonal, i + 1) - moved;
    const mixed = (get(diagonal, i) - lower) * sine + 2 * cosine * coupling;
    moved = sine * mixed;
    set(diagonal, i + 1, lower + moved);
    pivot = cosine * mixed - coupling;

    const below = get(last, i + 1);
    set(last, i + 1, sine * get(last, i) + cosine * below);
    set(last, i, cosine * get(last, i) - sine * below);
    set(log, 0, i as f64);
    set(log, 1, cosine);
    set(log, 2, sine);
  }
  set(diagonal, top, get(diagonal, top) - moved);
  set(beside, top, pivot);
  set(beside, bottom, 0);
}

/** Turns columns of the identity, held in rows of an even `width`, into the matching eigenvectors. */
export function applyRotations(rows: usize, width: i32, log: usize, count: i32): void {
  const size = (width as usize) << 3;
  for (let rotation = log + (count as usize) * ROTATION; rotation > log;) {
    rotation -= ROTATION;
    const cosine = v128.load64_splat(rotation, 8);
    const sine = v128.load64_splat(rotation, 16);
    let upper = vectorAt(rows, get(rotation, 0) as i32, width);
    for (const end = upper + size; upper < end; upper += 16) {
      const a = v128.load(upper);
      const b = v128.load(upper + size);
      v128.store(upper, multiplyAdd(f64x2.mul(cosine, a), sine, b));
      v128.store(upper + size, f64x2.sub(f64x2.mul(cosine, b), f64x2.mul(sine, a)));
    }
  }
}
