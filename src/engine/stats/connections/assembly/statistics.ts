// One tile's t under each of a batch of resamples, by one of three schemes. A tile's outcomes are null residuals of
// length 1, and two more lines follow them: the b and c with which each t becomes t + b·t² + c·t³.
// Each scheme takes where the first resample's line of t goes, the tile, and the batch's draws, which lie end to end.
import {LINE, columnAt, lineAt, multiplyAdd, pickedMoments, subtractAlong, weightedProducts, weightedSum} from "./tile";

/** As `LARGEST_T` in ../constants.ts. */
const LARGEST: f32 = 1000;
const ROUNDING: f32 = 1e-6;

let rows = 0;
let terms = 0;
let tested = 0;
let stride: usize = 0;
let equivalents: usize = 0;
let knotsPerRoot: f32 = 0;

let slopes: usize = 0;
let covariance: usize = 0;
let residuals: usize = 0;
let clusterScores: usize = 0;
let ones: usize = 0;

/**
 * `outputStride` is the bytes from one resample's t to the next's. With several tested terms, `tTable` (f32) holds the t
 * that stands for F at equal steps of F^¼, of which `knots` make 1.
 */
export function prepareStatistics(
  rowCount: i32,
  termCount: i32,
  testedCount: i32,
  outputStride: usize,
  tTable: usize,
  knots: f32
): void {
  rows = rowCount;
  terms = termCount;
  tested = testedCount;
  stride = outputStride;
  equivalents = tTable;
  knotsPerRoot = knots;
  slopes = heap.alloc(lineAt(0, terms + 1));
  covariance = heap.alloc(lineAt(0, tested * tested));
  residuals = heap.alloc(lineAt(0, rows));
  clusterScores = heap.alloc(lineAt(0, tested * rows));
  ones = heap.alloc(columnAt(0, 1, max(rows, terms)));
  for (let i = 0; i < max(rows, terms); ++i) store<f32>(columnAt(ones, i, 1), 1);
}

/**
 * Two groups and nothing else. A draw is the `size` rows (i32) of one group, whose sum s and sum of squares q give
 * t = s / √(constant + ofSquares · q + ofSum · s²).
 */
export function relabelGroups(
  out: usize,
  tile: usize,
  draw: usize,
  count: i32,
  size: i32,
  constant: f32,
  ofSquares: f32,
  ofSum: f32
): void {
  const moments = slopes;
  for (; count > 0; --count, out += stride, draw = columnAt(draw, 1, size)) {
    pickedMoments(moments, tile, draw, size);
    for (let at: usize = 0; at < LINE; at += 16) {
      const sum = v128.load(moments + at);
      const spread = multiplyAdd(f32x4.splat(constant), f32x4.splat(ofSquares), v128.load(moments + at, LINE));
      const t = studentize(sum, multiplyAdd(spread, f32x4.splat(ofSum), f32x4.mul(sum, sum)));
      v128.store(out + at, stretch(t, tile + at));
    }
  }
}

/**
 * Any model, fitted again. A draw is `drawColumns` columns of f32: an orthonormal basis with the tested terms last, and
 * then what the covariance needs. With `pooledDf` that is nothing. With `clusters`, runs of rows whose `ends` are i32,
 * it is each tested term's CR2 loadings. Otherwise it is HC2's weights for each pair a ≥ b of tested terms.
 */
export function refit(
  out: usize,
  tile: usize,
  draw: usize,
  count: i32,
  drawColumns: i32,
  pooledDf: f32,
  clusters: i32,
  ends: usize
): void {
  for (; count > 0; --count, out += stride, draw = columnAt(draw, drawColumns, rows)) {
    for (let k = 0; k < terms; ++k) weightedSum(lineAt(slopes, k), tile, columnAt(draw, k, rows), rows);
    if (pooledDf > 0) {
      poolVariance(pooledDf);
    } else {
      for (let k = 0; k < terms; ++k) {
        subtractAlong(residuals, k == 0 ? tile : residuals, columnAt(draw, k, rows), lineAt(slopes, k), rows);
      }
      if (clusters > 0) sandwichClusters(columnAt(draw, terms, rows), clusters, ends);
      else sandwichRows(columnAt(draw, terms, rows));
    }
    const estimates = lineAt(slopes, terms - tested);
    for (let at: usize = 0; at < LINE; at += 16) {
      const t =
        tested == 1
          ? studentize(v128.load(estimates + at), v128.load(covariance + at))
          : equivalentT(quadraticForm(estimates + at, covariance + at));
      v128.store(out + at, stretch(t, tile + at));
    }
  }
}

/** The tile holds each tested term's scores in turn, orthonormal. A draw is a sign (f32) for each score of one term. */
export function flipScores(out: usize, tile: usize, draw: usize, count: i32): void {
  const scores = rows / tested;
  for (; count > 0; --count, out += stride, draw = columnAt(draw, 1, scores)) {
    for (let k = 0; k < tested; ++k) weightedSum(lineAt(slopes, k), lineAt(tile, k * scores), draw, scores);
    if (tested > 1) weightedProducts(slopes, slopes, slopes, ones, tested);
    for (let at: usize = 0; at < LINE; at += 16) {
      const lanes = v128.load(slopes + at);
      v128.store(out + at, stretch(tested > 1 ? equivalentT(lanes) : lanes, tile + at));
    }
  }
}

function entryOf(matrix: usize, a: i32, b: i32): usize {
  return lineAt(matrix, a * tested + b);
}

function poolVariance(df: f32): void {
  const explained = lineAt(slopes, terms);
  weightedProducts(explained, slopes, slopes, ones, terms);
  for (let at: usize = 0; at < LINE; at += 16) {
    const variance = f32x4.div(f32x4.sub(f32x4.splat(1), v128.load(explained + at)), f32x4.splat(df));
    for (let a = 0; a < tested; ++a) {
      for (let b = 0; b <= a; ++b) v128.store(entryOf(covariance, a, b) + at, a == b ? variance : f32x4.splat(0));
    }
  }
}

function sandwichRows(weights: usize): void {
  for (let a = 0; a < tested; ++a) {
    for (let b = 0; b <= a; ++b, weights = columnAt(weights, 1, rows)) {
      weightedProducts(entryOf(covariance, a, b), residuals, residuals, weights, rows);
    }
  }
}

function sandwichClusters(loadings: usize, clusters: i32, ends: usize): void {
  for (let a = 0; a < tested; ++a, loadings = columnAt(loadings, 1, rows)) {
    const scores = lineAt(clusterScores, a * clusters);
    for (let cluster = 0, start = 0; cluster < clusters; ++cluster) {
      const end = load<i32>(columnAt(ends, cluster, 1));
      weightedSum(lineAt(scores, cluster), lineAt(residuals, start), columnAt(loadings, start, 1), end - start);
      start = end;
    }
    for (let b = 0; b <= a; ++b) {
      weightedProducts(entryOf(covariance, a, b), scores, lineAt(clusterScores, b * clusters), ones, clusters);
    }
  }
}

/** An outcome of zeros gives 0, and one that is fitted exactly gives the largest t. */
function studentize(estimate: v128, variance: v128): v128 {
  return f32x4.div(estimate, f32x4.sqrt(f32x4.pmax(variance, f32x4.splat(1e-12))));
}

/** xᵀV⁻¹x for four outcomes, by elimination on V's lower triangle, which overwrites both. */
function quadraticForm(x: usize, v: usize): v128 {
  let least = f32x4.splat(1e-12);
  for (let k = 0; k < tested; ++k) least = multiplyAdd(least, f32x4.splat(ROUNDING), v128.load(entryOf(v, k, k)));
  let sum = f32x4.splat(0);
  for (let k = 0; k < tested; ++k) {
    const inverse = f32x4.div(f32x4.splat(1), f32x4.pmax(v128.load(entryOf(v, k, k)), least));
    const own = v128.load(lineAt(x, k));
    sum = multiplyAdd(sum, f32x4.mul(own, own), inverse);
    for (let i = k + 1; i < tested; ++i) {
      const factor = f32x4.neg(f32x4.mul(v128.load(entryOf(v, i, k)), inverse));
      v128.store(lineAt(x, i), multiplyAdd(v128.load(lineAt(x, i)), factor, own));
      for (let j = k + 1; j <= i; ++j) {
        v128.store(entryOf(v, i, j), multiplyAdd(v128.load(entryOf(v, i, j)), factor, v128.load(entryOf(v, j, k))));
      }
    }
  }
  return sum;
}

function equivalentT(wald: v128): v128 {
  const rootF = f32x4.pmin(f32x4.splat(LARGEST), f32x4.sqrt(f32x4.div(wald, f32x4.splat(tested as f32))));
  const place = f32x4.mul(f32x4.sqrt(rootF), f32x4.splat(knotsPerRoot));
  const knot = i32x4.trunc_sat_f32x4_s(place);
  const a = columnAt(equivalents, i32x4.extract_lane(knot, 0), 1);
  const b = columnAt(equivalents, i32x4.extract_lane(knot, 1), 1);
  const c = columnAt(equivalents, i32x4.extract_lane(knot, 2), 1);
  const d = columnAt(equivalents, i32x4.extract_lane(knot, 3), 1);
  const below = f32x4(load<f32>(a), load<f32>(b), load<f32>(c), load<f32>(d));
  const above = f32x4(load<f32>(a, 4), load<f32>(b, 4), load<f32>(c, 4), load<f32>(d, 4));
  return multiplyAdd(below, f32x4.sub(place, f32x4.floor(place)), f32x4.sub(above, below));
}

/** A NaN, which only a design that cannot be estimated gives, becomes the largest t and so counts against a finding. */
function stretch(t: v128, lanes: usize): v128 {
  const coefficients = lineAt(lanes, rows);
  const growth = multiplyAdd(v128.load(coefficients), t, v128.load(coefficients, LINE));
  const stretched = multiplyAdd(t, f32x4.mul(t, t), growth);
  return f32x4.pmax(f32x4.splat(-LARGEST), f32x4.pmin(f32x4.splat(LARGEST), stretched));
}
