/** What Levin, Lodhia and Levina (JMLR 23, 2022) prove, and what follows from it, as formulas. */

import {sum} from "d3-array";
import type {SubGamma} from "./noise.js";

/** ν + b². The weights that minimise the paper's bound on the error in X go as its inverse. */
export function oracleVariance({nu, b}: SubGamma): number {
  return nu + b ** 2;
}

/** ‖Σ wₛAₛ − P‖ ≤ 7.5 √(2η²) log n with probability 1 − Cn⁻², for weights that do not depend on the networks. */
export function spectralBound(nodes: number, parameters: readonly SubGamma[], weights: ArrayLike<number>): number {
  const etaSquared = 2 * nodes * sum(parameters, ({nu, b}, s) => (weights[s] * (Math.sqrt(2 * nu) + 2 * b)) ** 2);
  return 7.5 * Math.sqrt(2 * etaSquared) * Math.log(nodes);
}

/** √n (Σ 1/ρₛ)^−½: up to a constant, the least worst-case spectral error of any estimator under Gaussian noise. */
export function minimaxRate(nodes: number, variances: readonly number[]): number {
  return Math.sqrt(nodes / sum(variances, (variance) => 1 / variance));
}

/** The variance of one entry of each average, when one of N networks has variance σ² and the others 1. */
export function entryVariances(networks: number, outlierVariance: number): {uniform: number; oracle: number} {
  return {uniform: (networks - 1 + outlierVariance) / networks ** 2, oracle: 1 / (networks - 1 + 1 / outlierVariance)};
}

/** To first order, a truncation's Frobenius error is in proportion to the standard deviation of the entries. */
export function expectedImprovement(networks: number, outlierVariance: number): number {
  const {uniform, oracle} = entryVariances(networks, outlierVariance);
  return 1 - Math.sqrt(oracle / uniform);
}
