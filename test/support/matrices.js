import {randomNormal} from "d3-random";
import {Matrix, QrDecomposition} from "ml-matrix";
import {pack} from "../../src/engine/linalg/packed.js";
import {seededRandom} from "../../src/engine/stats/random.js";

export const normals = (...seed) => randomNormal.source(seededRandom(1, ...seed))();

export const grid = (rows, columns, value) =>
  Array.from({length: rows}, (_, i) => Array.from({length: columns}, (_, j) => value(i, j)));

/** A packed symmetric matrix with these eigenvalues and random eigenvectors. */
export function withSpectrum(values, seed) {
  const q = new QrDecomposition(grid(values.length, values.length, normals("spectrum", seed))).orthogonalMatrix;
  return pack(q.mmul(Matrix.diag(values)).mmul(q.transpose()).to2DArray());
}

/** `signal` plus independent noise on each entry of the triangle. */
export const noisy = (signal, deviation, normal) => signal.map((value) => value + deviation * normal());

export const largestDifference = (a, b) => Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);
