import {range} from "d3-array";
import {expect, test} from "vitest";
import {correlation, designEffect, independence, pairedT, symmetry, welch} from "../../src/engine/stats/association.js";

// The expected values are R's: t.test, oneway.test, chisq.test, fisher.test, mcnemar.test, cor.test and anova.
const a = [21, 25, 30, 22, 41, 36];
const b = [35, 52, 47, 33, 60, 29, 44];
const c = [28, 27, 31, 30];

/** A pair of labels for each person in a table of counts. */
const pairs = (table) => table.flatMap((row, i) => row.flatMap((n, j) => range(n).map(() => [`${i}`, `${j}`])));
const crossed = (...table) => independence(...[0, 1].map((side) => pairs(table).map((pair) => pair[side])));
const moved = (...table) => symmetry(pairs(table));

test.each([
  ["Welch's t test", welch([a, b]), 0.0268458134997],
  ["Welch's ANOVA", welch([a, b, c]), 0.0428845440728],
  ["paired t test", pairedT(a.map((value, i) => value - b[i])), 0.0339119765576],
  ["χ² test", crossed([20, 12, 9], [10, 18, 15]), 0.0500589115439],
  ["Fisher's exact test", crossed([7, 2], [1, 5]), 0.0405594405594],
  ["McNemar's test", moved([5, 2], [9, 4]), 0.0348084788119],
  ["Bowker's test", moved([5, 2, 4], [6, 4, 1], [1, 3, 2]), 0.187041748905],
  ["Pearson's correlation", correlation(a, b.slice(0, 6)), 0.40123710793],
  ["one-way ANOVA", correlation([..."aaaaaabbbbbbbcccc"], [...a, ...b, ...c]), 0.0222865565397]
])("%s gives R's p", (name, {test, p}, expected) => {
  expect(test).toBe(name);
  expect(p).toBeCloseTo(expected, 9);
});

test("a sparse table is shuffled, and comes within sampling error of a million shuffles in R", () => {
  const {test, p} = crossed([4, 1, 0], [1, 3, 3]);
  expect(test).toBe("χ² permutation test");
  expect(Math.abs(p - 0.1159)).toBeLessThan(0.01);
});

test("what does not vary has no test", () => {
  const constant = [1, 1, 1];
  const found = [welch([constant, constant]), crossed([3], [4]), pairedT([0, 0]), correlation(constant, [1, 2, 4])];
  expect(found.filter(Boolean)).toEqual([]);
});

test("twins who share both their group and their age count as one", () => {
  const twice = (values) => values.flatMap((value) => [value, value]);
  expect(designEffect(twice(a), twice([..."xxxyyy"]), twice(range(6)))).toBeCloseTo(2, 12);
  expect(designEffect(a, [..."xxxyyy"], range(6))).toBe(1);
});
