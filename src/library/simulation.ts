/** The paper's models, norms and bounds, on plain arrays. A matrix is an array of rows. */

import {sum} from "d3-array";
import {type Packed, unpack} from "../engine/linalg/packed.js";
import {seededRandom} from "../engine/stats/random.js";
import {blockModel, latentModel} from "../engine/stats/simulation/models.js";
import {type Noise, noiseKinds, sampleNetwork, type SubGamma, subGamma} from "../engine/stats/simulation/noise.js";
import {align, norms} from "../engine/stats/simulation/norms.js";
import * as theory from "../engine/stats/simulation/theory.js";
import {inverseVarianceWeights} from "../engine/stats/weights.js";
import type {Matrix} from "./input.js";

export type {Noise, SubGamma};

const MOST_NODES = 5000;

export interface SimulationOptions {
  /**
   * One for each network, such as `{kind: "laplace", variance: 5}`. Exponential and gamma noise are centred, and gamma
   * has shape 2. `{kind: "bernoulli"}` needs every expectation to lie in [0, 1].
   */
  noises: readonly Noise[];
  /** Equal seeds give equal networks; 1 by default. */
  seed?: number;
}

export interface SimulatedCohort {
  /** P, n × n. */
  expectation: number[][];
  /** N symmetric n × n matrices, with independent noise on each i ≤ j. The diagonal is drawn like any other entry. */
  networks: number[][][];
  /** Each network's (ν, b), for `oracleWeights` and `spectralBound`. */
  parameters: SubGamma[];
}

/**
 * The model of the paper's Figure 1. `positions` is X, n × 3, with rows drawn from the normal distribution of mean
 * (1, 1, 1) and covariance [[3, 2, 1], [2, 3, 2], [1, 2, 3]], and P = XXᵀ. It takes 1 to 5,000 nodes.
 */
export function simulateLatentPositions(
  options: SimulationOptions & {nodes: number}
): SimulatedCohort & {positions: number[][]} {
  checkNodes(options.nodes, "nodes");
  const {positions, expectation} = latentModel(options.nodes, seededRandom(options.seed ?? 1, "positions"));
  return {positions, ...sampleCohort(expectation, options)};
}

export interface BlockModelOptions extends SimulationOptions {
  /** The nodes in each of K communities, at most 5,000 in all. */
  sizes: readonly number[];
  /** B, symmetric and K × K. The paper's theorem takes it to be positive semi-definite, with entries in [0, 1]. */
  blocks: Matrix;
  /** The factor q, above 0 and at most 1; 1 by default. */
  sparsity?: number;
}

/** The joint sub-gamma block model, P = q ZBZᵀ. `labels` holds each node's community, from 0, in ascending order. */
export function simulateBlockModel(options: BlockModelOptions): SimulatedCohort & {labels: number[]} {
  const {sizes, blocks, sparsity = 1} = options;
  sizes.forEach((size, k) => checkNodes(size, `sizes[${k}]`));
  checkNodes(sum(sizes), "the sum of sizes");
  checkMatrix(blocks, "blocks");
  const k = sizes.length;
  demand(blocks.length === k && blocks[0].length === k, `blocks must be ${k} × ${k}, to match sizes`);
  const mirrored = (a: number, b: number) => Math.abs(blocks[a][b] - blocks[b][a]) <= 1e-12 * Math.abs(blocks[a][b]);
  demand(
    sizes.every((_, a) => sizes.every((_, b) => mirrored(a, b))),
    "blocks must be symmetric"
  );
  demand(sparsity > 0 && sparsity <= 1, "sparsity must be above 0 and at most 1");
  const {labels, expectation} = blockModel(sizes, blocks, sparsity);
  return {labels, ...sampleCohort(expectation, options)};
}

/** The root of the sum of the squared entries, for a matrix of any shape. */
export function frobeniusNorm(matrix: Matrix): number {
  return norms.frobenius(checkMatrix(matrix, "matrix"));
}

/** The largest singular value of a matrix of any shape. */
export function spectralNorm(matrix: Matrix): number {
  return norms.spectral(checkMatrix(matrix, "matrix"));
}

/** The (2,∞) norm: the greatest Euclidean length of a row. */
export function twoInfinityNorm(matrix: Matrix): number {
  return norms["two-infinity"](checkMatrix(matrix, "matrix"));
}

/** `estimate`, rotated or reflected to lie nearest to `target` in Frobenius norm. Both are n × d. */
export function procrustes(estimate: Matrix, target: Matrix): number[][] {
  const [from, to] = [checkMatrix(estimate, "estimate"), checkMatrix(target, "target")];
  demand(from.length === to.length && from[0].length === to[0].length, "estimate and target must have the same shape");
  return align(from, to).to2DArray();
}

/** One weight for each network, in proportion to 1 / (ν + b²) and summing to 1. Noiseless networks share it all. */
export function oracleWeights(parameters: readonly SubGamma[]): number[] {
  return Array.from(inverseVarianceWeights(checkParameters(parameters).map(theory.oracleVariance)));
}

/**
 * The paper's bound on ‖Σ wₛAₛ − P‖ in spectral norm: 7.5 √(2η²) log n, where η² = 2n Σ wₛ²(√(2νₛ) + 2bₛ)². It holds
 * with probability 1 − Cn⁻², and only for weights that were not estimated from these networks. They must sum to 1, and
 * are the oracle's by default.
 */
export function spectralBound(
  nodes: number,
  parameters: readonly SubGamma[],
  weights: ArrayLike<number> = oracleWeights(parameters)
): number {
  demand(Number.isInteger(nodes) && nodes >= 2, "nodes must be a whole number, at least 2");
  demand(weights.length === checkParameters(parameters).length, "weights must have one entry for each network");
  const shares = Array.from(weights);
  demand(shares.every(isSize) && Math.abs(sum(shares) - 1) < 1e-6, "weights must be at least 0, and sum to 1");
  return theory.spectralBound(nodes, parameters, weights);
}

function sampleCohort(expectation: Packed, {noises, seed = 1}: SimulationOptions): SimulatedCohort {
  demand(Number.isFinite(seed), "seed must be a number");
  demand(noises?.length > 0, "noises must have one entry for each network");
  noises.forEach((noise, s) => {
    if (noise.kind === "bernoulli") {
      demand(
        expectation.every((chance) => chance >= 0 && chance <= 1),
        "Bernoulli edges need every expectation to lie in [0, 1]"
      );
    } else {
      demand(noiseKinds.includes(noise.kind), `noises[${s}].kind must be ${noiseKinds.join(", ")} or bernoulli`);
      demand(isSize(noise.variance), `noises[${s}].variance must be a finite number, at least 0`);
    }
  });
  return {
    expectation: unpack(expectation),
    networks: noises.map((noise, s) => unpack(sampleNetwork(expectation, noise, seededRandom(seed, "network", s)))),
    parameters: noises.map((noise) => subGamma(expectation, noise))
  };
}

function checkNodes(nodes: number, name: string): void {
  demand(
    Number.isInteger(nodes) && nodes >= 1 && nodes <= MOST_NODES,
    `${name} must be a whole number from 1 to ${MOST_NODES}`
  );
}

function checkMatrix(matrix: Matrix, name: string): ArrayLike<number>[] {
  const rows = Array.from(matrix);
  demand(rows[0]?.length > 0, `${name} must be an array of rows, and not empty`);
  rows.forEach((row, i) => {
    demand(row.length === rows[0].length, `${name}[${i}] must be as long as the first row`);
    demand(Array.from(row).every(Number.isFinite), `${name}[${i}] must hold only finite numbers`);
  });
  return rows;
}

function checkParameters(parameters: readonly SubGamma[]): readonly SubGamma[] {
  demand(parameters.length > 0, "parameters must have one entry for each network");
  parameters.forEach(({nu, b}, s) =>
    demand(isSize(nu) && isSize(b), `parameters[${s}] must have a finite nu and b, at least 0`)
  );
  return parameters;
}

function isSize(value: number): boolean {
  return Number.isFinite(value) && value >= 0;
}

function demand(condition: boolean, message: string): void {
  if (!condition) throw new RangeError(message);
}
