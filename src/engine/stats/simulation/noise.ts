import {randomExponential, randomGamma, randomNormal} from "d3-random";
import type {Packed} from "../../linalg/packed.js";
import type {Random} from "../random.js";

/** The zero-mean noises that can be added to any expectation. */
export const noiseKinds = ["laplace", "gaussian", "exponential", "gamma"] as const;

export type NoiseKind = (typeof noiseKinds)[number];

/** One network's noise. A Bernoulli edge is 1 with its expectation as the chance, which fixes its variance. */
export type Noise = {kind: NoiseKind; variance: number} | {kind: "bernoulli"};

/** Z is (ν, b)-sub-gamma when log E exp(±tZ) ≤ t²ν / (2(1 − bt)) for 0 < t < 1/b. */
export interface SubGamma {
  nu: number;
  b: number;
}

const GAMMA_SHAPE = 2;

/**
 * Each noise at variance 1, where ν is 1. Its b is the scale of its exponential tail, which is the least that can hold:
 * E exp(tZ) is infinite from t = 1/b on.
 */
const standard: Record<NoiseKind, {b: number; sampler(random: Random): () => number}> = {
  laplace: {
    b: Math.SQRT1_2,
    sampler(random) {
      const size = randomExponential.source(random)(Math.SQRT2);
      return () => size() * (2 * Math.floor(2 * random()) - 1);
    }
  },
  gaussian: {b: 0, sampler: (random) => randomNormal.source(random)()},
  exponential: {b: 1, sampler: (random) => centred(randomExponential.source(random)(1), 1)},
  gamma: {
    b: GAMMA_SHAPE ** -0.5,
    sampler: (random) => centred(randomGamma.source(random)(GAMMA_SHAPE, GAMMA_SHAPE ** -0.5), GAMMA_SHAPE ** 0.5)
  }
};

function centred(draw: () => number, mean: number): () => number {
  return () => draw() - mean;
}

/** A network with this expectation, and independent noise on each i ≤ j. */
export function sampleNetwork(expectation: Packed, noise: Noise, random: Random): Packed {
  if (noise.kind === "bernoulli") return expectation.map((chance) => (random() < chance ? 1 : 0));
  const draw = standard[noise.kind].sampler(random);
  const deviation = Math.sqrt(noise.variance);
  const network = new Float64Array(expectation.length);
  for (let e = 0; e < network.length; ++e) network[e] = expectation[e] + deviation * draw();
  return network;
}

/** Parameters that hold for every edge. Those of Bernoulli edges are the paper's (q, 1), for the largest chance q. */
export function subGamma(expectation: Packed, noise: Noise): SubGamma {
  if (noise.kind === "bernoulli") return {nu: expectation.reduce((a, b) => Math.max(a, b)), b: 1};
  return {nu: noise.variance, b: standard[noise.kind].b * Math.sqrt(noise.variance)};
}
