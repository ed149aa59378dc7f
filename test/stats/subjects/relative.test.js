import {expect, test} from "vitest";
import {meanEdge, relativeValues} from "../../../src/engine/stats/subjects/relative.js";

const cells = [Float64Array.of(1, 2, 6), Float64Array.of(3, 4, 2)];
const scales = (means, weights = [1, 1, 1]) => relativeValues(cells, Float64Array.from(means), weights);

test("the mean edge leaves out the diagonal, and stands in for a missing edge by the average's", () => {
  expect(meanEdge(Float64Array.of(9, 1, 9, 2, 6, 9))).toBe(3);
  expect(meanEdge(Float64Array.of(9, 1, 9, 2, NaN, 9), Float64Array.of(0, 0, 0, 1, 8, 0))).toBe(4);
});

test("cells are taken less the mean edge, and over it", () => {
  expect(scales([2, 4, 4])).toEqual([
    ["difference", [Float64Array.of(-1, -2, 2), Float64Array.of(1, 0, -2)]],
    ["ratio", [Float64Array.of(0.5, 0.5, 1.5), Float64Array.of(1.5, 1, 0.5)]]
  ]);
});

test("there is no ratio where a mean edge that counts is near 0 or below", () => {
  for (const means of [
    [0.1, 4, 4],
    [-1, 4, 4],
    [-2, -4, -4],
    [0.5, 0.5, 0.5]
  ])
    expect(scales(means)).toHaveLength(1);
  expect(scales([0.1, 4, 4], [0, 1, 1])).toHaveLength(2);
});
