import {mean, range} from "d3-array";
import {describe, expect, it} from "vitest";
import {seededRandom} from "../../../src/engine/stats/random.js";
import {noiseKinds, sampleNetwork, subGamma} from "../../../src/engine/stats/simulation/noise.js";

const DRAWS = 400_000;
const variance = 2.25;
const deviation = 1.5;

// Each distribution's standardised third and fourth moments, and its cumulant generating function at variance 1.
const textbook = {
  gaussian: {third: 0, fourth: 3, cumulant: (t) => t ** 2 / 2},
  laplace: {third: 0, fourth: 6, cumulant: (t) => -Math.log(1 - t ** 2 / 2)},
  exponential: {third: 2, fourth: 9, cumulant: (t) => -Math.log(1 - t) - t},
  gamma: {third: Math.SQRT2, fourth: 6, cumulant: (t) => -2 * Math.log(1 - t / Math.SQRT2) - t * Math.SQRT2}
};

/** Whether log E exp(±tZ) ≤ t²ν / (2(1 − bt)) along 0 < t < 1/b. */
function isSubGamma(cumulant, {nu, b}) {
  const steps = range(1, 1000).map((step) => step / 1000 / (b || 0.1));
  return steps.every((t) => Math.max(cumulant(t), cumulant(-t)) <= ((1 + 1e-9) * t ** 2 * nu) / (2 * (1 - b * t)));
}

describe.each(noiseKinds)("%s noise", (kind) => {
  const {third, fourth, cumulant} = textbook[kind];
  const scaled = (t) => cumulant(deviation * t);

  it("has mean 0, the variance asked for, and its distribution's skew and tails", () => {
    const network = sampleNetwork(new Float64Array(DRAWS).fill(7), {kind, variance}, seededRandom(1, kind));
    const moment = (power) => mean(network, (value) => ((value - 7) / deviation) ** power);
    expect(Math.abs(moment(1))).toBeLessThan(4 / Math.sqrt(DRAWS));
    expect(Math.abs(moment(2) - 1)).toBeLessThan(4 * Math.sqrt((fourth - 1) / DRAWS));
    expect(Math.abs(moment(3) - third)).toBeLessThan(0.1);
    expect(Math.abs(moment(4) / fourth - 1)).toBeLessThan(0.1);
  });

  it("is sub-gamma with its (ν, b), and with no smaller ν or b", () => {
    const {nu, b} = subGamma(new Float64Array(1), {kind, variance});
    expect(isSubGamma(scaled, {nu, b})).toBe(true);
    expect(isSubGamma(scaled, {nu: 0.98 * nu, b})).toBe(false);
    if (kind === "gaussian") expect(b).toBe(0);
    else expect(isSubGamma(scaled, {nu, b: 0.98 * b})).toBe(false);
  });
});

describe("Bernoulli edges", () => {
  const noise = {kind: "bernoulli"};

  it.each([0, 0.03, 0.5, 1])("are 0 or 1, with mean %f", (chance) => {
    const network = sampleNetwork(new Float64Array(DRAWS).fill(chance), noise, seededRandom(1, chance));
    expect(network.every((edge) => edge === 0 || edge === 1)).toBe(true);
    expect(Math.abs(mean(network) - chance)).toBeLessThanOrEqual(4 * Math.sqrt((chance * (1 - chance)) / DRAWS));
  });

  it("share one (ν, b) that holds for every edge", () => {
    const chances = Float64Array.of(0.01, 0.3, 0.1);
    const parameters = subGamma(chances, noise);
    expect(parameters).toEqual({nu: 0.3, b: 1});
    for (const q of chances)
      expect(isSubGamma((t) => Math.log(1 - q + q * Math.exp(t)) - q * t, parameters)).toBe(true);
  });
});
