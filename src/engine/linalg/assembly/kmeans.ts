// Points are f32, in tiles of 16 with one coordinate after another, so that 16 distances are summed at once.
// Centres are f32 rows of d. `distances` (f32) and `labels` (i32) are padded to whole tiles.
import {get, getInteger, set, setInteger} from "./vector";

function coordinate(points: usize, d: i32, i: i32, j: i32): f32 {
  return load<f32>(points + (((((i >> 4) * d + j) << 4) + (i & 15)) << 2));
}

function addSquare(sum: v128, a: v128, b: v128): v128 {
  const difference = f32x4.sub(a, b);
  return f32x4.add(sum, f32x4.mul(difference, difference));
}

function keepNearer(distances: usize, labels: usize, distance: v128, label: v128): void {
  const nearest = v128.load(distances);
  v128.store(labels, v128.bitselect(label, v128.load(labels), f32x4.lt(distance, nearest)));
  v128.store(distances, f32x4.pmin(nearest, distance));
}

/** Gives centre c every point that is nearer to it than to its centre so far. */
function claim(points: usize, n: i32, d: i32, centers: usize, c: i32, distances: usize, labels: usize): void {
  const label = i32x4.splat(c);
  const center = centers + ((c * d) << 2);
  const end = center + (d << 2);
  for (let i = 0; i < n; i += 16, distances += 64, labels += 64) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let at = center; at < end; at += 4, points += 64) {
      const value = v128.load32_splat(at);
      first = addSquare(first, v128.load(points), value);
      second = addSquare(second, v128.load(points, 16), value);
      third = addSquare(third, v128.load(points, 32), value);
      fourth = addSquare(fourth, v128.load(points, 48), value);
    }
    keepNearer(distances, labels, first, label);
    keepNearer(distances + 16, labels + 16, second, label);
    keepNearer(distances + 32, labels + 32, third, label);
    keepNearer(distances + 48, labels + 48, fourth, label);
  }
}

function forget(distances: usize, n: i32): void {
  for (let i = 0; i < n; i += 4) v128.store(distances + (i << 2), f32x4.splat(Infinity));
}

function totalDistance(distances: usize, n: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < n; ++i) sum += load<f32>(distances + (i << 2));
  return sum;
}

/** k-means++ (Arthur and Vassilvitskii 2007): turns k uniform numbers in `draws` into the rows to start from. */
export function seedCenters(
  points: usize,
  n: i32,
  d: i32,
  k: i32,
  draws: usize,
  centers: usize,
  distances: usize,
  labels: usize
): void {
  forget(distances, n);
  for (let c = 0; c < k; ++c) {
    let row = (get(draws, c) * n) as i32;
    if (c > 0) {
      let left = get(draws, c) * totalDistance(distances, n);
      for (row = 0; row < n - 1; ++row) if ((left -= load<f32>(distances + (row << 2))) < 0) break;
    }
    set(draws, c, row as f64);
    place(points, d, centers, c, row);
    claim(points, n, d, centers, c, distances, labels);
  }
}

function place(points: usize, d: i32, centers: usize, c: i32, row: i32): void {
  for (let j = 0; j < d; ++j) store<f32>(centers + ((c * d + j) << 2), coordinate(points, d, row, j));
}

/** Adds point i to cluster c, or with a sign of -1 removes it. A cluster's row of `sums` ends with its size. */
function tally(points: usize, d: i32, sums: usize, c: i32, i: i32, sign: f64): void {
  const row = sums + ((c * (d + 1)) << 3);
  for (let j = 0; j < d; ++j) set(row, j, get(row, j) + sign * coordinate(points, d, i, j));
  set(row, d, get(row, d) + sign);
}

/**
 * Lloyd's algorithm from the k rows in `starts`, until no label changes. An empty cluster keeps its centre.
 * Leaves the result in `labels`, and returns the sum of squared distances.
 */
export function kmeans(
  points: usize,
  n: i32,
  d: i32,
  k: i32,
  starts: usize,
  centers: usize,
  distances: usize,
  labels: usize,
  previous: usize,
  sums: usize
): f64 {
  for (let c = 0; c < k; ++c) place(points, d, centers, c, get(starts, c) as i32);
  memory.fill(sums, 0, (k * (d + 1)) << 3);
  memory.fill(previous, 255, n << 2);
  for (let round = 0; round < 300; ++round) {
    forget(distances, n);
    for (let c = 0; c < k; ++c) claim(points, n, d, centers, c, distances, labels);
    let changed = false;
    for (let i = 0; i < n; ++i) {
      const from = getInteger(previous, i);
      const to = getInteger(labels, i);
      if (from == to) continue;
      if (from >= 0) tally(points, d, sums, from, i, -1);
      tally(points, d, sums, to, i, 1);
      setInteger(previous, i, to);
      changed = true;
    }
    if (!changed) break;
    for (let c = 0; c < k; ++c) {
      const row = sums + ((c * (d + 1)) << 3);
      if (get(row, d) == 0) continue;
      const share = 1 / get(row, d);
      for (let j = 0; j < d; ++j) store<f32>(centers + ((c * d + j) << 2), (get(row, j) * share) as f32);
    }
  }
  return totalDistance(distances, n);
}
