// The inner loop of the permutation test: one weighted design, refitted to many outcomes.
// Columns have `length` entries, padded with zeros. Orders, ends, clusters and picks hold i32.
import {addScaled, dot, get, getInteger, multiplyAdd, project, scale, set, total, vectorAt} from "./vector";

const TINY: f64 = 1e-10;

/**
 * Gives each row the design's row that `order` deals it, weights it, removes an intercept for each run of rows (`ends`), and writes an
 * orthonormal `basis` of the `terms` columns, the `tested` ones last. `units` is the intercepts' own unit vectors, laid
 * over one another. `meats` receives qₐ q_b / (1 − leverage) for each pair a ≥ b of tested columns.
 * Returns the last column's length before scaling, or 0 when the tested terms cannot be estimated.
 */
export function fitDesign(
  design: usize,
  terms: i32,
  tested: i32,
  length: i32,
  order: usize,
  roots: usize,
  units: usize,
  ends: usize,
  runs: i32,
  basis: usize,
  meats: usize,
  room: usize
): f64 {
  const rows = getInteger(ends, runs - 1);
  const size = (length as usize) << 3;
  for (let at: usize = 0; at < size; at += 16) {
    const unit = v128.load(units + at);
    v128.store(room + at, f64x2.sub(f64x2.splat(1), f64x2.mul(unit, unit)));
  }
  let norm: f64 = 0;
  for (let term = 0; term < terms; ++term) {
    const source = vectorAt(design, term, length);
    const column = vectorAt(basis, term, length);
    for (let i = 0; i < rows; ++i) set(column, i, get(source, dealt(order, roots, i)) * get(roots, i));
    const before = dot(column, column, length);
    removeFit(column, basis, term, length, units, ends, runs);
    const after = dot(column, column, length);
    norm = after > before * TINY * TINY ? Math.sqrt(after) : 0;
    if (norm == 0 && term >= terms - tested) return 0;
    scale(column, norm > 0 ? 1 / norm : 0, length);
    for (let at: usize = 0; at < size; at += 16) {
      const lanes = v128.load(column + at);
      v128.store(room + at, f64x2.sub(v128.load(room + at), f64x2.mul(lanes, lanes)));
    }
  }
  return fillMeats(vectorAt(basis, terms - tested, length), tested, size, room, meats) ? norm : 0;
}

/** Rows without weight are passed over, which leaves a uniformly random order of the others. */
function dealt(order: usize, roots: usize, row: i32): i32 {
  let other = getInteger(order, row);
  while (other != row && get(roots, other) == 0) other = getInteger(order, other);
  return other;
}

/** Leaves of `column` its residual from the intercepts and the first `terms` columns of the basis. */
export function removeFit(
  column: usize,
  basis: usize,
  terms: i32,
  length: i32,
  units: usize,
  ends: usize,
  runs: i32
): void {
  removeIntercepts(column, length, units, ends, runs);
  project(column, basis, terms, length);
}

function removeIntercepts(column: usize, length: i32, units: usize, ends: usize, runs: i32): void {
  if (runs == 1) {
    addScaled(column, -dot(column, units, length), units, length);
    return;
  }
  for (let run = 0, start = 0; run < runs; start = getInteger(ends, run++)) {
    const end = getInteger(ends, run);
    let along: f64 = 0;
    for (let i = start; i < end; ++i) along += get(column, i) * get(units, i);
    for (let i = start; i < end; ++i) set(column, i, get(column, i) - along * get(units, i));
  }
}

/** False when an estimate leans on a row that is fitted exactly, whose variance nothing can tell. */
function fillMeats(tested: usize, count: i32, size: usize, room: usize, meats: usize): bool {
  const tiny = f64x2.splat(TINY);
  let blind = i64x2.splat(0);
  for (let a = tested, end = tested + count * size; a < end; a += size) {
    for (let b = tested; b <= a; b += size, meats += size) {
      for (let at: usize = 0; at < size; at += 16) {
        const product = f64x2.mul(v128.load(a + at), v128.load(b + at));
        const free = f64x2.gt(v128.load(room + at), tiny);
        blind = v128.or(blind, v128.andnot(f64x2.gt(product, tiny), free));
        v128.store(meats + at, v128.and(f64x2.div(product, v128.load(room + at)), free));
      }
    }
  }
  return !v128.any_true(blind);
}

/** Σ meat · (y − slope · q)². */
function sandwich(meat: usize, y: usize, slope: f64, q: usize, length: i32): f64 {
  const lanes = f64x2.splat(-slope);
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0, size = (length as usize) << 3; at < size; at += 32) {
    const first = multiplyAdd(v128.load(y + at), lanes, v128.load(q + at));
    const second = multiplyAdd(v128.load(y + at, 16), lanes, v128.load(q + at, 16));
    even = multiplyAdd(even, f64x2.mul(first, first), v128.load(meat + at));
    odd = multiplyAdd(odd, f64x2.mul(second, second), v128.load(meat + at, 16));
  }
  return total(f64x2.add(even, odd));
}

/**
 * Wald's statistic with the covariance that `meats` give (t² when one term is tested) for each picked outcome, written at its own
 * place in `out`. Outcomes are weighted and free of the intercepts. `scratch` holds a column and `tested` × (`tested` + 1) more.
 */
export function testColumns(
  out: usize,
  outcomes: usize,
  picks: usize,
  count: i32,
  basis: usize,
  terms: i32,
  tested: i32,
  length: i32,
  meats: usize,
  scratch: usize
): void {
  const slopes = vectorAt(scratch, 1, length);
  const covariance = vectorAt(slopes, 1, tested);
  const last = vectorAt(basis, terms - 1, length);
  for (let pick = 0; pick < count; ++pick) {
    const outcome = getInteger(picks, pick);
    let y = vectorAt(outcomes, outcome, length);
    for (let a = 0; a < tested - 1; ++a) set(slopes, a, dot(y, vectorAt(basis, terms - tested + a, length), length));
    if (terms > 1) {
      subtractInto(scratch, y, dot(y, basis, length), basis, length);
      y = scratch;
      project(y, vectorAt(basis, 1, length), terms - 2, length);
    }
    const slope = dot(y, last, length);
    if (tested == 1) {
      set(out, outcome, (slope * slope) / sandwich(meats, y, slope, last, length));
      continue;
    }
    set(slopes, tested - 1, slope);
    for (let a = 0, pair = 0; a < tested; ++a) {
      for (let b = 0; b <= a; ++b) {
        set(covariance, a * tested + b, sandwich(vectorAt(meats, pair++, length), y, slope, last, length));
      }
    }
    set(out, outcome, quadraticForm(slopes, covariance, tested));
  }
}

/** Each cluster's Σ a · y, in `sums`, which has `count` entries with its padding. */
export function sumClusters(sums: usize, count: i32, a: usize, y: usize, clusters: usize, rows: i32): void {
  memory.fill(sums, 0, (count as usize) << 3);
  for (let i = 0; i < rows; ++i) {
    const cluster = getInteger(clusters, i);
    set(sums, cluster, get(sums, cluster) + get(a, i) * get(y, i));
  }
}

/**
 * Wald's statistic with the CR2 covariance, for one outcome with each row's sign changed by `signs`. `adjusted` holds
 * the tested columns of the basis, each corrected for leverage. `sums` has room for `tested` vectors of `count` clusters.
 */
export function testClustered(
  outcome: usize,
  signs: usize,
  basis: usize,
  terms: i32,
  tested: i32,
  length: i32,
  units: usize,
  ends: usize,
  runs: i32,
  adjusted: usize,
  clusters: usize,
  sums: usize,
  count: i32,
  scratch: usize
): f64 {
  const slopes = vectorAt(scratch, 1, length);
  const covariance = vectorAt(slopes, 1, tested);
  for (let at: usize = 0, size = (length as usize) << 3; at < size; at += 16) {
    v128.store(scratch + at, f64x2.mul(v128.load(outcome + at), v128.load(signs + at)));
  }
  for (let a = 0; a < tested; ++a) set(slopes, a, dot(scratch, vectorAt(basis, terms - tested + a, length), length));
  removeFit(scratch, basis, terms, length, units, ends, runs);
  for (let a = 0; a < tested; ++a) {
    const own = vectorAt(sums, a, count);
    sumClusters(own, count, vectorAt(adjusted, a, length), scratch, clusters, getInteger(ends, runs - 1));
    for (let b = 0; b <= a; ++b) set(covariance, a * tested + b, dot(own, vectorAt(sums, b, count), count));
  }
  return quadraticForm(slopes, covariance, tested);
}

function subtractInto(out: usize, y: usize, slope: f64, q: usize, length: i32): void {
  const lanes = f64x2.splat(-slope);
  for (let at: usize = 0, size = (length as usize) << 3; at < size; at += 32) {
    v128.store(out + at, multiplyAdd(v128.load(y + at), lanes, v128.load(q + at)));
    v128.store(out + at, multiplyAdd(v128.load(y + at, 16), lanes, v128.load(q + at, 16)), 16);
  }
}

/** xᵀ V⁻¹ x by elimination on V's lower triangle, which overwrites both. A direction in which neither varies is skipped. */
function quadraticForm(x: usize, v: usize, n: i32): f64 {
  let rounding: f64 = 0;
  for (let k = 0; k < n; ++k) rounding += get(v, k * n + k) * 1e-13;
  let sum: f64 = 0;
  for (let k = 0; k < n; ++k) {
    const pivot = get(v, k * n + k);
    if (pivot <= rounding) {
      if (get(x, k) * get(x, k) > rounding) return Infinity;
      continue;
    }
    sum += (get(x, k) * get(x, k)) / pivot;
    for (let i = k + 1; i < n; ++i) {
      const factor = get(v, i * n + k) / pivot;
      set(x, i, get(x, i) - factor * get(x, k));
      for (let j = k + 1; j <= i; ++j) set(v, i * n + j, get(v, i * n + j) - factor * get(v, j * n + k));
    }
  }
  return sum;
}
