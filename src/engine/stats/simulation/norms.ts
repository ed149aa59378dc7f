import {Matrix, SingularValueDecomposition} from "ml-matrix";
import {leadingEigenpairs} from "../../linalg/eigen.js";
import {type Packed, packedOrder} from "../../linalg/packed.js";
import {outerSum} from "../../linalg/products.js";

export const normNames = ["frobenius", "spectral", "two-infinity"] as const;

export type NormName = (typeof normNames)[number];

type Rows = readonly ArrayLike<number>[];

/** The norms of a matrix of any shape. */
export const norms: Record<NormName, (rows: Rows) => number> = {
  frobenius: (rows) => Math.sqrt(squaredLengths(rows).reduce(add)),
  spectral(rows) {
    const thin = rows.length >= rows[0].length ? rows : Array.from(rows[0], (_, j) => rows.map((row) => row[j]));
    return Math.sqrt(symmetricSpectralNorm(outerSum(Array(thin.length).fill(1), thin)));
  },
  "two-infinity": (rows) => Math.sqrt(squaredLengths(rows).reduce(larger))
};

/** The same three norms of a packed symmetric matrix, which need not be unpacked. */
export function symmetricNorms(packed: Packed): Record<NormName, number> {
  const squares = new Float64Array(packedOrder(packed));
  for (let i = 0, e = 0; i < squares.length; ++i) {
    let row = 0;
    for (let j = 0; j < i; ++j) {
      const square = packed[e++] ** 2;
      squares[j] += square;
      row += square;
    }
    squares[i] = row + packed[e++] ** 2;
  }
  return {
    frobenius: Math.sqrt(squares.reduce(add)),
    spectral: symmetricSpectralNorm(packed),
    "two-infinity": Math.sqrt(squares.reduce(larger))
  };
}

export function symmetricSpectralNorm(packed: Packed): number {
  return Math.abs(leadingEigenpairs(packed, 1).values[0]);
}

/** `estimate` times the orthogonal matrix that brings it nearest to `target` in Frobenius norm (Procrustes). */
export function align(estimate: Rows, target: Rows): Matrix {
  const from = new Matrix(estimate);
  const svd = new SingularValueDecomposition(from.transpose().mmul(new Matrix(target)));
  return from.mmul(svd.leftSingularVectors.mmul(svd.rightSingularVectors.transpose()));
}

export function subtract(a: Packed, b: Packed): Packed {
  const difference = new Float64Array(a.length);
  for (let e = 0; e < a.length; ++e) difference[e] = a[e] - b[e];
  return difference;
}

function squaredLengths(rows: Rows): number[] {
  return rows.map((row) => {
    let sum = 0;
    for (let j = 0; j < row.length; ++j) sum += row[j] ** 2;
    return sum;
  });
}

const add = (a: number, b: number) => a + b;

const larger = (a: number, b: number) => Math.max(a, b);
