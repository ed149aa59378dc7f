import {pairs, range} from "d3-array";
import {expect, test} from "vitest";
import {sumSkewness, unskewed} from "../../../src/engine/stats/subjects/skewness.js";

/** Of a difference between groups whose residuals are 0, 0, 0, 1 over and over, less their mean. */
function skewnessOf(first, second) {
  const rows = range(first + second);
  const a = Float64Array.from(rows, (row) => (row < first ? -1 / first : 1 / second));
  return sumSkewness(a, rows, rows.length)(a.map((part, row) => part * ((row % 4 === 3) - 0.25)));
}

test("a difference of means inherits skewness only from unequal groups", () => {
  // A Bernoulli variable of chance p has the skewness (1 − 2p) / √(p(1 − p)); here both residuals and labels are such.
  const bernoulli = (p) => (1 - 2 * p) / Math.sqrt(p * (1 - p));
  expect(skewnessOf(80, 20)).toBeCloseTo((bernoulli(0.25) * bernoulli(0.2)) / Math.sqrt(100), 12);
  expect(skewnessOf(40, 40)).toBeCloseTo(0, 12);
});

test("slight skew multiplies the two-sided tail by cosh(γz³/3), as for a self-normalised sum", () => {
  expect(unskewed(9, 0)).toBe(9);
  const inflation = Math.exp((16 - unskewed(16, 0.02)) / 2);
  expect(inflation).toBeGreaterThan(1.05);
  expect(inflation).toBeCloseTo(Math.cosh((0.02 * 4 ** 3) / 3), 1);
});

test("more evidence is never worth less, however skewed", () => {
  const statistics = range(400).map((z) => unskewed((z / 10) ** 2, -0.5));
  expect(pairs(statistics).every(([a, b]) => a <= b)).toBe(true);
});
