import {expect, test} from "vitest";
import {chiSquareP, fisherP, studentP, studentQuantile} from "../../src/engine/stats/distributions.js";
import {kruskalWallis, spearman} from "../../src/engine/stats/ranks.js";
import reference from "../fixtures/designs/designs.json";

test.each([
  ["student", studentP],
  ["fisher", fisherP],
  ["chiSquare", chiSquareP],
  ["quantile", studentQuantile]
])("%s matches SciPy", (name, compute) => {
  for (const row of reference[name])
    expect(Math.abs(compute(...row.slice(0, -1)) - row.at(-1))).toBeLessThanOrEqual(1e-8 * row.at(-1));
});

test("Student's tail keeps its digits among the subnormal numbers", () => {
  // With two degrees of freedom the tail is 1 − t / √(2 + t²), which tends to 1 / t².
  expect(studentP(1e154, 2) / 1e-308).toBeCloseTo(1, 6);
  expect(studentP(Infinity, 5)).toBe(0);
});

test("rank statistics match SciPy, with ties", () => {
  const {x, y, kruskal, spearman: rho} = reference.ranks;
  expect(spearman(x, y)).toBeCloseTo(rho, 12);
  expect(
    kruskalWallis(
      x,
      x.map((_, i) => i % 3)
    )
  ).toBeCloseTo(kruskal, 12);
});

test("equal values go with nothing", () => {
  expect(spearman([1, 1, 1], [1, 2, 3])).toBeNull();
  expect(kruskalWallis([1, 1, 1, 1], [0, 0, 1, 1])).toBe(1);
});
