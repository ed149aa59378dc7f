import {range} from "d3-array";
import {expect, it} from "vitest";
import {noiseKinds} from "../../../src/engine/stats/simulation/noise.js";
import {Tally} from "../../../src/engine/stats/simulation/tally.js";
import {logSlope, theoremTrial} from "../../../src/engine/stats/simulation/theorems.js";

function run(theorem, trials, noise = "laplace") {
  const tally = new Tally();
  for (const trial of range(trials)) tally.add(theoremTrial(theorem, {seed: 1, noise}, trial));
  return tally.summaries();
}

it("fits the exponent of a power law", () => {
  expect(logSlope([1, 2, 7].map((x) => [x, 3 * x ** -0.5]))).toBeCloseTo(-0.5, 12);
});

it.each(noiseKinds)("with %s noise, the spectral error has slope 1 ± 0.1 in the rate, under the bound", (noise) => {
  const rows = run("rate", 5, noise);
  expect(Math.abs(logSlope(rows.map(({rate, mean}) => [rate, mean])) - 1)).toBeLessThan(0.1);
  for (const {nodes, networks, rate, mean, max, bound} of rows) {
    expect(rate).toBeCloseTo(Math.sqrt(nodes / ((networks / 3) * (1 + 1 / 4 + 1 / 16))), 10);
    expect(max).toBeLessThan(bound);
    // The edge of Wigner's semicircle.
    if (nodes === 200) expect(Math.abs(mean / (2 * rate) - 1)).toBeLessThan(0.05);
  }
});

it("finds estimated weights within 2% of the true ones at n = 200, and equal weights far off", () => {
  const rows = run("weights", 20).filter(({nodes}) => nodes === 200);
  expect(rows).toHaveLength(4);
  // Variances 1, 2, 4, 8 and 16 have mean 31/5, and their inverses 31/80.
  const plain = Math.sqrt((31 / 5) * (31 / 80));
  for (const {weighting, mean, se} of rows) {
    if (weighting === "residual") expect(Math.abs(mean - 1)).toBeLessThan(0.02);
    else expect(Math.abs(mean - plain)).toBeLessThan(4 * se);
  }
});

it("finds that a network of variance N² holds the plain error constant, while the weighted one falls as 1/N", () => {
  const rows = run("outlier", 20);
  expect(rows).toHaveLength(12);
  for (const {networks: N, weighting, mean} of rows) {
    const expected = weighting === "uniform" ? (N ** 2 + N - 1) / N ** 2 : 1 / (N - 1 + N ** -2);
    expect(Math.abs(mean / expected - 1)).toBeLessThan(0.05);
  }
});

it("has a block model in which the weighted average recovers every label and the unweighted one does not", () => {
  const rows = run("recovery", 10);
  const exact = (nodes, weighting) =>
    rows.find((row) => row.measure === "exact" && row.nodes === nodes && row.weighting === weighting).mean;
  expect([exact(120, "residual"), exact(120, "uniform")]).toEqual([1, 0]);
  expect(exact(15, "residual")).toBeLessThan(1);
  expect([exact(480, "residual"), exact(480, "uniform")]).toEqual([1, 1]);
});
