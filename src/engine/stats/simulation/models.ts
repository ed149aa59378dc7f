import {randomNormal} from "d3-random";
import {CholeskyDecomposition, Matrix} from "ml-matrix";
import {type Packed, packedLength} from "../../linalg/packed.js";
import {outerSum} from "../../linalg/products.js";
import type {Random} from "../random.js";

/** The dimension of the paper's latent positions. */
export const LATENT_RANK = 3;

const COVARIANCE = [
  [3, 2, 1],
  [2, 3, 2],
  [1, 2, 3]
];

export interface LatentModel {
  /** X: one row for each node. */
  positions: number[][];
  /** P = XXᵀ. */
  expectation: Packed;
}

/** The paper's model: the rows of X are independent and normal, about (1, 1, 1). */
export function latentModel(nodes: number, random: Random): LatentModel {
  const factor = new CholeskyDecomposition(COVARIANCE).lowerTriangularMatrix;
  const normals = Matrix.rand(nodes, LATENT_RANK, {random: randomNormal.source(random)()});
  const positions = normals.mmul(factor.transpose()).add(1);
  return {
    positions: positions.to2DArray(),
    expectation: outerSum(Array(LATENT_RANK).fill(1), positions.transpose().to2DArray())
  };
}

export interface BlockModel {
  /** Each node's community, from 0. */
  labels: number[];
  /** P = q ZBZᵀ. */
  expectation: Packed;
}

/** Communities of these sizes, one after another, with `blocks` as B and `sparsity` as q. */
export function blockModel(sizes: readonly number[], blocks: ArrayLike<ArrayLike<number>>, sparsity = 1): BlockModel {
  const labels = sizes.flatMap((size, k) => Array<number>(size).fill(k));
  const expectation = new Float64Array(packedLength(labels.length));
  for (let i = 0, e = 0; i < labels.length; ++i) {
    for (let j = 0; j <= i; ++j) expectation[e++] = sparsity * blocks[labels[i]][labels[j]];
  }
  return {labels, expectation};
}
