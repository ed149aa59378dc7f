import {allocate, allocateZeros, doubles, floats, integers, kernels, scoped} from "../linalg/workspace.js";
import type {Random} from "./random.js";

export type Points = readonly ArrayLike<number>[];

export interface Clustering {
  /** From 0. */
  labels: Int32Array;
  /** The sum of squared distances to the centres, on a scale that all runs on these points share. */
  inertia: number;
}

/** `runs` runs of Lloyd's algorithm to convergence, each from k distinct random rows or from k-means++. */
export function kmeans(
  points: Points,
  k: number,
  runs: number,
  start: "rows" | "k-means++",
  random: Random
): Clustering[] {
  const n = points.length;
  const d = points[0].length;
  if (!Number.isInteger(k) || k < 1 || k > n) throw new RangeError(`${n} points do not form ${k} clusters`);
  return scoped(() => {
    const tiled = Math.ceil(n / 16) * 16;
    const stored = allocateZeros((tiled * d) / 2);
    const [starts, centers, sums] = [allocate(k), allocate(k * d), allocate(k * (d + 1))];
    const [distances, labels, previous] = [allocateZeros(tiled), allocateZeros(tiled), allocate(tiled)];
    tile(points, floats(stored, tiled * d));
    const draws = doubles(starts, k);
    const rows = new Int32Array(n).map((_, i) => i);

    return Array.from({length: runs}, () => {
      for (let c = 0; c < k; ++c) draws[c] = start === "rows" ? drawRow(rows, c, random) : random();
      if (start === "k-means++") kernels.seedCenters(stored, n, d, k, starts, centers, distances, labels);
      const inertia = kernels.kmeans(stored, n, d, k, starts, centers, distances, labels, previous, sums);
      return {labels: integers(labels, n).slice(), inertia};
    });
  });
}

/** One step of a Fisher–Yates shuffle. */
function drawRow(rows: Int32Array, drawn: number, random: Random): number {
  const pick = drawn + Math.floor(random() * (rows.length - drawn));
  const row = rows[pick];
  rows[pick] = rows[drawn];
  return (rows[drawn] = row);
}

/** Lays points out for the kernel. Moving and scaling them first lets single precision serve any units. */
function tile(points: Points, into: Float32Array): void {
  const [origin] = points;
  const d = origin.length;
  let extent = 0;
  for (const point of points) for (let j = 0; j < d; ++j) extent = Math.max(extent, Math.abs(point[j] - origin[j]));
  if (extent === 0) return;
  for (let i = 0; i < points.length; ++i) {
    for (let j = 0; j < d; ++j) into[((i >> 4) * d + j) * 16 + (i & 15)] = (points[i][j] - origin[j]) / extent;
  }
}
