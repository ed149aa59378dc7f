import {range} from "d3-array";
import {expect} from "vitest";
import {testSubjects} from "../../src/library/tests.js";
import {grid, normals} from "./matrices.js";

/** The subject test of one cell, whose value in each network is y. */
export const oneCell = (y, design) =>
  testSubjects(
    y.map((value) => grid(3, 3, () => value)),
    ["s", "s", "s"],
    design
  );

export const labels = (...sizes) => sizes.flatMap((size, k) => Array(size).fill("abc"[k]));

export const people = (count, scans) => range(count * scans).map((scan) => `p${Math.floor(scan / scans)}`);

export const noise = (count, seed = 0) => Array.from({length: count}, normals("y", seed));

/** Within four standard errors of the exact p. */
export function expectSampled({p_permutation, permutations}, exact) {
  expect(Math.abs(p_permutation - exact)).toBeLessThan(4 * Math.sqrt((exact * (1 - exact)) / permutations));
}
