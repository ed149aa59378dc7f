/** A small experiment for each of the paper's four theoretical results. Each function runs one trial. */

import {cross, mean, range, sum} from "d3-array";
import {leadingEigenpairs} from "../../linalg/eigen.js";
import {sumOfSquares} from "../../linalg/products.js";
import {bestCommunities, discrepancy} from "../communities.js";
import {embed} from "../embedding.js";
import {type Random, seededRandom} from "../random.js";
import {inverseVarianceWeights} from "../weights.js";
import {byWeighting, estimationErrors, observe, pool, type Target, targets} from "./estimate.js";
import {blockModel, latentModel} from "./models.js";
import {type NoiseKind, subGamma} from "./noise.js";
import {subtract, symmetricSpectralNorm} from "./norms.js";
import type {Measurement} from "./tally.js";
import {minimaxRate, oracleVariance, spectralBound} from "./theory.js";

export const designs = {
  rate: {nodes: [25, 50, 100, 200], networks: [3, 9, 27], variances: [1, 4, 16]},
  weights: {nodes: [10, 20, 50, 100, 200], variances: [1, 2, 4, 8, 16]},
  outlier: {nodes: 50, networks: [2, 4, 8, 16, 32, 64]},
  recovery: {
    nodes: [15, 30, 60, 120, 240, 480],
    communities: 3,
    within: 0.5,
    between: 0.2,
    variances: [6, 0.25, 0.25, 0.25, 0.25]
  }
};

/** The weightings that need no knowledge of the noise. */
const feasible = ["uniform", "residual"] as const;

type Feasible = (typeof feasible)[number];

export interface TheoremPoints {
  rate: {nodes: number; networks: number; rate: number; bound: number};
  weights: {nodes: number; target: Target; weighting: Feasible};
  outlier: {networks: number; weighting: Feasible};
  recovery: {nodes: number; weighting: Feasible; measure: "exact" | "mislabelled"};
}

export type Theorem = keyof TheoremPoints;

const experiments: {[T in Theorem]: (kind: NoiseKind, random: Random) => Measurement<TheoremPoints[T]>[]} = {
  /** ‖Â − P‖ with oracle weights, before any truncation. The networks take the design's variances in turn. */
  rate(kind, random) {
    return cross(designs.rate.nodes, designs.rate.networks, (nodes, networks) => {
      const {expectation} = latentModel(nodes, random);
      const variances = range(networks).map((s) => designs.rate.variances[s % designs.rate.variances.length]);
      const parameters = variances.map((variance) => subGamma(expectation, {kind, variance}));
      const bound = spectralBound(nodes, parameters, inverseVarianceWeights(parameters.map(oracleVariance)));
      const {oracle} = pool(variances.map((variance) => observe(expectation, {kind, variance}, random)));
      return {
        point: {nodes, networks, rate: minimaxRate(nodes, variances), bound},
        value: symmetricSpectralNorm(subtract(oracle.network, expectation))
      };
    });
  },

  /** The error over the oracle's on the same networks: of P in Frobenius norm, and of X in the (2,∞) norm. */
  weights(kind, random) {
    return designs.weights.nodes.flatMap((nodes) => {
      const model = latentModel(nodes, random);
      const averages = pool(
        designs.weights.variances.map((variance) => observe(model.expectation, {kind, variance}, random))
      );
      const errors = byWeighting((weighting) => {
        const {P, X} = estimationErrors(averages[weighting].network, model);
        return {P: P.frobenius, X: X["two-infinity"]};
      });
      return cross(targets, feasible, (target, weighting) => ({
        point: {nodes, target, weighting},
        value: errors[weighting][target] / errors.oracle[target]
      }));
    });
  },

  /** The mean squared error of an average's entries, when one of N networks has variance N² and the others 1. */
  outlier(kind, random) {
    const {expectation} = latentModel(designs.outlier.nodes, random);
    return designs.outlier.networks.flatMap((networks) => {
      const variances = range(networks).map((s) => (s === 0 ? networks ** 2 : 1));
      const averages = pool(variances.map((variance) => observe(expectation, {kind, variance}, random)));
      return feasible.map((weighting) => ({
        point: {networks, weighting},
        value: sumOfSquares(subtract(averages[weighting].network, expectation)) / expectation.length
      }));
    });
  },

  /** Whether K-means on the embedding finds every label of a block model, and the share that it misses. */
  recovery(kind, random) {
    const {communities: k, within, between, variances} = designs.recovery;
    const blocks = range(k).map((a) => range(k).map((b) => (a === b ? within : between)));
    return designs.recovery.nodes.flatMap((nodes) => {
      const {labels, expectation} = blockModel(Array(k).fill(nodes / k), blocks);
      const averages = pool(variances.map((variance) => observe(expectation, {kind, variance}, random, k)));
      return feasible.flatMap((weighting): Measurement<TheoremPoints["recovery"]>[] => {
        const embedding = embed(leadingEigenpairs(averages[weighting].network, k), k);
        const missed = discrepancy(labels, bestCommunities(embedding, k, random));
        return [
          {point: {nodes, weighting, measure: "exact"}, value: missed === 0 ? 1 : 0},
          {point: {nodes, weighting, measure: "mislabelled"}, value: missed}
        ];
      });
    });
  }
};

export const theorems = Object.keys(experiments) as Theorem[];

export function theoremTrial<T extends Theorem>(
  theorem: T,
  {seed, noise}: {seed: number; noise: NoiseKind},
  trial: number
): Measurement<TheoremPoints[T]>[] {
  return experiments[theorem](noise, seededRandom(seed, "theorem", theorem, noise, trial));
}

/** The least-squares slope of log y on log x. */
export function logSlope(points: readonly (readonly [x: number, y: number])[]): number {
  const centre = mean(points, ([x]) => Math.log(x))!;
  const offset = ([x]: readonly number[]) => Math.log(x) - centre;
  return sum(points, (point) => offset(point) * Math.log(point[1])) / sum(points, (point) => offset(point) ** 2);
}
