// Chosen eigenpairs of a symmetric tridiagonal matrix whose spectrum lies within ±1: the values by bisection and the
// vectors by inverse iteration, as in LAPACK's dstebz and dstein.
import {orthonormalize, randomize} from "./lanczos";
import {get, set, vectorAt} from "./vector";

const HALVINGS = 45;

// Inverse iteration makes the vectors of eigenvalues further apart than this orthogonal by itself.
const CLOSE = 1e-4;

/**
 * Writes the `count` eigenvalues of largest magnitude in ascending order, to `within`, with room for 8 more. `squares`
 * holds 0 and then the squares of the entries beside the diagonal, none of which may be 0.
 */
export function bisect(values: usize, count: i32, diagonal: usize, squares: usize, n: i32, within: f64): void {
  const negative = countNegative(count, diagonal, squares, n, values);
  for (let first = 0; first < count; first += 8) {
    const shifts = vectorAt(values, 1, first);
    const below = vectorAt(shifts, 1, 8);
    memory.fill(shifts, 0, 64);
    for (let halving = 0, step = 0.5; halving < HALVINGS && step > within / 2; ++halving, step /= 2) {
      countBelow(below, shifts, diagonal, squares, n);
      for (let k = 0; k < 8; ++k) {
        const index = first + k < negative ? first + k : first + k + n - count;
        set(shifts, k, get(shifts, k) + (load<i64>(vectorAt(below, 1, k)) > index ? -step : step));
      }
    }
  }
}

/** How many of the `count` eigenvalues of largest magnitude are negative. `room` is for 16 numbers. */
function countNegative(count: i32, diagonal: usize, squares: usize, n: i32, room: usize): i32 {
  const below = vectorAt(room, 1, 8);
  memory.fill(room, 0, 64);
  // Where the last magnitude is shared no bound will do, and the nearest on either side limit the choice.
  let most = 0;
  let positive = 0;
  let crowded = false;
  for (let halving = 0, bound = 0.5, step = 0.25; halving < HALVINGS; ++halving, step /= 2) {
    set(room, 0, -bound);
    set(room, 1, bound);
    countBelow(below, room, diagonal, squares, n);
    const lower = load<i64>(below) as i32;
    const upper = n - (load<i64>(below, 8) as i32);
    if (lower + upper == count) return lower;
    if (lower + upper > count) crowded = true;
    else positive = upper;
    if (lower + upper > count || !crowded) most = lower;
    bound += lower + upper > count ? step : -step;
  }
  return min(most, count - positive);
}

/** Sturm's count of the eigenvalues below each of eight shifts, as i64. Eight keep the divider busy. */
function countBelow(out: usize, shifts: usize, diagonal: usize, squares: usize, n: i32): void {
  let a = f64x2.splat(1);
  let b = a;
  let c = a;
  let d = a;
  let belowA = i64x2.splat(0);
  let belowB = belowA;
  let belowC = belowA;
  let belowD = belowA;
  for (let at: usize = 0; at < (n as usize) << 3; at += 8) {
    const entry = v128.load64_splat(diagonal + at);
    const square = v128.load64_splat(squares + at);
    a = f64x2.sub(f64x2.sub(entry, v128.load(shifts)), f64x2.div(square, a));
    b = f64x2.sub(f64x2.sub(entry, v128.load(shifts, 16)), f64x2.div(square, b));
    c = f64x2.sub(f64x2.sub(entry, v128.load(shifts, 32)), f64x2.div(square, c));
    d = f64x2.sub(f64x2.sub(entry, v128.load(shifts, 48)), f64x2.div(square, d));
    belowA = i64x2.add(belowA, i64x2.shr_u(a, 63));
    belowB = i64x2.add(belowB, i64x2.shr_u(b, 63));
    belowC = i64x2.add(belowC, i64x2.shr_u(c, 63));
    belowD = i64x2.add(belowD, i64x2.shr_u(d, 63));
  }
  v128.store(out, belowA);
  v128.store(out, belowB, 16);
  v128.store(out, belowC, 32);
  v128.store(out, belowD, 48);
}

/**
 * Finds a vector for each of the ascending `values`, and refines these to Rayleigh quotients. Returns the largest
 * residual. `vectors` starts as zeros, and `room` is for 5n + 1 numbers, the first of them 0.
 */
export function inverseIterate(
  vectors: usize,
  values: usize,
  count: i32,
  diagonal: usize,
  beside: usize,
  n: i32,
  room: usize
): f64 {
  const length = (n + 7) & ~7;
  const factors = room + 8;
  let worst: f64 = 0;
  for (let k = 0, first = 0; k < count; ++k) {
    while (get(values, k) - get(values, first) > CLOSE) ++first;
    const x = vectorAt(vectors, k, length);
    factorize(factors, diagonal, beside, n, get(values, k));
    randomize(x, n, length, room);
    for (let pass = 0; pass < 2; ++pass) {
      solve(x, factors, n);
      if (!(orthonormalize(vectorAt(vectors, first, length), k - first, length) > 0)) return Infinity;
    }
    let correction: f64 = 0;
    let squares: f64 = 0;
    for (let i = 0; i < n; ++i) {
      let residual = (get(diagonal, i) - get(values, k)) * get(x, i);
      if (i > 0) residual += get(beside, i - 1) * get(x, i - 1);
      if (i + 1 < n) residual += get(beside, i) * get(x, i + 1);
      correction += residual * get(x, i);
      squares += residual * residual;
    }
    set(values, k, get(values, k) + correction);
    worst = Math.max(worst, Math.sqrt(squares));
  }
  return worst;
}

/**
 * Eliminates below the diagonal of T − shift, with partial pivoting. Each row leaves five numbers: whether it changed
 * places with the next, the multiplier, the reciprocal of the pivot, and the two entries to the pivot's right.
 */
function factorize(factors: usize, diagonal: usize, beside: usize, n: i32, shift: f64): void {
  let pivot = get(diagonal, 0) - shift;
  let right = n > 1 ? get(beside, 0) : 0;
  for (let i = 0; i < n; ++i, factors += 40) {
    const under = i + 1 < n ? get(beside, i) : 0;
    const next = i + 1 < n ? get(diagonal, i + 1) - shift : 0;
    const far = i + 2 < n ? get(beside, i + 1) : 0;
    const swapped = Math.abs(under) > Math.abs(pivot);
    const chosen = swapped ? under : pivot;
    const reciprocal = 1 / (Math.abs(chosen) < f64.EPSILON ? copysign<f64>(f64.EPSILON, chosen) : chosen);
    const multiplier = (swapped ? pivot : under) * reciprocal;
    set(factors, 0, swapped ? 1 : 0);
    set(factors, 1, multiplier);
    set(factors, 2, reciprocal);
    set(factors, 3, swapped ? next : right);
    set(factors, 4, swapped ? far : 0);
    pivot = swapped ? right - multiplier * next : next - multiplier * right;
    right = swapped ? -multiplier * far : far;
  }
}

function solve(x: usize, factors: usize, n: i32): void {
  let carried = get(x, 0);
  for (let i = 0; i + 1 < n; ++i, factors += 40) {
    const swapped = get(factors, 0) != 0;
    const kept = swapped ? get(x, i + 1) : carried;
    carried = (swapped ? carried : get(x, i + 1)) - get(factors, 1) * kept;
    set(x, i, kept);
  }
  set(x, n - 1, carried);
  for (let i = n - 1, next: f64 = 0, far: f64 = 0; i >= 0; --i, factors -= 40) {
    const entry = (get(x, i) - get(factors, 4) * far - get(factors, 3) * next) * get(factors, 2);
    set(x, i, entry);
    far = next;
    next = entry;
  }
}
