import {sum} from "d3-array";
import {leadingEigenpairs} from "../../linalg/eigen.js";
import type {Packed} from "../../linalg/packed.js";
import {embed, truncate} from "../embedding.js";
import type {Random} from "../random.js";
import {inverseVarianceWeights, residualVariances, weightedAverage} from "../weights.js";
import {LATENT_RANK, type LatentModel} from "./models.js";
import {type Noise, sampleNetwork, subGamma} from "./noise.js";
import {align, type NormName, norms, subtract, symmetricNorms} from "./norms.js";
import {oracleVariance} from "./theory.js";

/** Equal weights, the paper's estimated ones, and the ones that the true noise gives. */
export const simulatedWeightings = ["uniform", "residual", "oracle"] as const;

export type SimulatedWeighting = (typeof simulatedWeightings)[number];

export const targets = ["P", "X"] as const;

export type Target = (typeof targets)[number];

/** A network, with the variance that one weighting takes it to have. */
export interface Rated {
  network: Packed;
  variance: number;
}

/** A network or an average of several, as each weighting sees it. */
export type Observation = Record<SimulatedWeighting, Rated>;

export function byWeighting<T>(value: (weighting: SimulatedWeighting) => T): Record<SimulatedWeighting, T> {
  return {uniform: value("uniform"), residual: value("residual"), oracle: value("oracle")};
}

/** Draws a network whose expectation has rank `rank`. */
export function observe(expectation: Packed, noise: Noise, random: Random, rank = LATENT_RANK): Observation {
  const network = sampleNetwork(expectation, noise, random);
  return {
    uniform: {network, variance: 1},
    residual: {network, variance: residualVariances(network, rank)[rank - 1]},
    oracle: {network, variance: oracleVariance(subGamma(expectation, noise))}
  };
}

/** Each weighting's average. It carries its own variance, so pooling in stages gives the same as pooling at once. */
export function pool(observations: readonly Observation[]): Observation {
  return byWeighting((weighting) => {
    const networks = observations.map((observation) => observation[weighting].network);
    const variances = observations.map((observation) => observation[weighting].variance);
    return {
      network: weightedAverage(networks, inverseVarianceWeights(variances)),
      variance: 1 / sum(variances, (variance) => 1 / variance)
    };
  });
}

/** How far an average's truncation lies from P, and its aligned embedding from X. */
export function estimationErrors(average: Packed, model: LatentModel): Record<Target, Record<NormName, number>> {
  const spectrum = leadingEigenpairs(average, LATENT_RANK);
  const offsets = align(embed(spectrum, LATENT_RANK), model.positions).sub(model.positions).to2DArray();
  return {
    P: symmetricNorms(subtract(truncate(spectrum, LATENT_RANK), model.expectation)),
    X: {
      frobenius: norms.frobenius(offsets),
      spectral: norms.spectral(offsets),
      "two-infinity": norms["two-infinity"](offsets)
    }
  };
}
