import {packedIndex} from "../../linalg/packed.js";
import {refuse} from "../../problems.js";
import type {Square} from "./matrix.js";

/** Differences up to this share of the largest edge are round-off: it allows for correlations cut to 3 decimals. */
const ROUND_OFF = 2e-3;

/** Packs the mean of a matrix and its transpose, or its one triangle. Returns the repair that this took, if any. */
export function symmetrize(square: Square, packed: Float64Array, directed: boolean): string | undefined {
  const {size: n, values} = square;
  if (square.lowerOnly) return void copyTriangle(square, packed, n, 1);
  const unequal = average(values, n, packed);
  if (!unequal) return;

  const {lower, upper, largest, gap, at} = compare(values, n);
  if (lower !== upper) {
    copyTriangle(square, packed, lower ? n : 1, lower ? 1 : n);
    return "Only one triangle of the matrix was filled, and it was mirrored.";
  }
  if (gap <= 1e-12 * largest) return;
  if (gap <= ROUND_OFF * largest) return "The two triangles differed by round-off, and were averaged.";
  if (directed) return "The matrix was not symmetric, and was averaged with its transpose.";
  const [i, j] = square.flipped ? [at % n, Math.floor(at / n)] : [Math.floor(at / n), at % n];
  refuse(
    `The matrix is not symmetric: this entry is ${values[at]}, but its mirror image is ${values[(at % n) * n + Math.floor(at / n)]}.`,
    "netcohort analyses undirected networks. If the measure is directed and its mean over both ways makes sense, set symmetrize: true.",
    entry(square, i, j)
  );
}

export function entry({labels}: Pick<Square, "labels">, i: number, j: number): string {
  return `row ${i + 1}, column ${j + 1}${labels ? ` (${labels[i]}, ${labels[j]})` : ""}`;
}

/** Returns whether the triangles differ. Mostly they do not, so rows are copied whole and then mended. */
function average(values: Float64Array, n: number, packed: Float64Array): boolean {
  let unequal = false;
  for (let i = 0; i < n; ++i) {
    packed.set(values.subarray(i * n, i * n + i + 1), packedIndex(i, 0));
    if (mendRow(values, n, packed, i)) unequal = true;
  }
  return unequal;
}

function mendRow(values: Float64Array, n: number, packed: Float64Array, i: number): boolean {
  const start = Math.imul(i, n);
  let unequal = false;
  for (let j = 0, mirror = i; j < i; ++j, mirror += n) {
    const a = values[start + j];
    const b = values[mirror];
    if (a === b) continue;
    packed[packedIndex(i, j)] = (a + b) / 2;
    if (a === a || b === b) unequal = true;
  }
  return unequal;
}

/** Whether each triangle holds anything but 0 and NaN, and where the two differ most. */
function compare(values: Float64Array, n: number) {
  let [lower, upper, largest, gap, at] = [false, false, 0, 0, 0];
  for (let i = 0; i < n; ++i) {
    for (let j = 0; j < i; ++j) {
      const a = values[i * n + j];
      const b = values[j * n + i];
      if (a) lower = true;
      if (b) upper = true;
      if (Math.abs(a) > largest) largest = Math.abs(a);
      if (Math.abs(a - b) > gap) {
        gap = Math.abs(a - b);
        at = i * n + j;
      }
    }
  }
  return {lower, upper, largest, gap, at};
}

function copyTriangle({size, values}: Square, packed: Float64Array, down: number, across: number): void {
  for (let i = 0, e = 0; i < size; ++i) for (let j = 0; j <= i; ++j) packed[e++] = values[i * down + j * across];
}
