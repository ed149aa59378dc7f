import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {InputError, adjustPValues, testEdges, testSubjects} from "../../src/index.js";
import reference from "../fixtures/designs/designs.json";
import {expectSampled, labels, noise, oneCell, people} from "../support/cells.js";
import {grid, largestDifference, normals} from "../support/matrices.js";

test.each(Object.entries(reference.cases))("matches statsmodels on %s", (_, {y, design, effects, f}) => {
  const result = oneCell(y, design);
  expect(result.effects.map(({contrast}) => contrast)).toEqual(Object.keys(effects));
  for (const effect of result.effects) {
    for (const [name, value] of Object.entries(effects[effect.contrast]))
      expect(effect[name] / value).toBeCloseTo(1, 9);
  }
  expect(result.omnibus.map((row) => row.f)).toEqual(f === null ? [] : [expect.closeTo(f, 9)]);
});

test("two plain groups get Welch's t and interval, Cohen's d, and the p of all 210 splits", () => {
  const {y, t, df, p, interval, d} = reference.two;
  const [effect] = oneCell(y, {groups: labels(6, 4)}).effects;
  expect(
    largestDifference(
      [effect.t, effect.df, effect.ci_low, effect.ci_high, effect.standardized],
      [t, df, ...interval, d]
    )
  ).toBeLessThan(1e-6);
  expectSampled(effect, p);
  expect(effect.p_fwer).toBe(effect.p);
});

test("pairs get the paired t, and the p of all 256 sign changes", () => {
  const [effect] = oneCell(reference.paired.y, {groups: [..."ab".repeat(8)], pair: people(8, 2)}).effects;
  expect(effect).toMatchObject({t: expect.closeTo(reference.paired.t, 9), df: expect.closeTo(7, 9), people: 8});
  expectSampled(effect, reference.paired.p);
});

test("with a covariate, p is that of all 720 Freedman–Lane permutations", () => {
  const {y, design, p} = reference.freedmanLane;
  expectSampled(oneCell(y, design).effects[0], p);
});

test("a third group has no say in the contrast between two others", () => {
  const {y, p} = reference.two;
  expectSampled(oneCell([...y, 900, -400, 2000], {groups: labels(6, 4, 3)}).effects[0], p);
});

test("one cell of 105 can pass Benjamini–Yekutieli at 0.01 alone, and clear cells stop early", () => {
  const normal = normals("alone");
  const networks = range(60).map((scan) => {
    const half = grid(42, 42, normal);
    return grid(42, 42, (i, j) => half[i][j] + half[j][i] + (scan >= 30 && i < 3 && j < 3 ? 3 : 0));
  });
  const {effects} = testSubjects(
    networks,
    range(42).map((i) => `s${Math.floor(i / 3)}`),
    {groups: labels(30, 30)}
  );
  expect(effects).toHaveLength(105);
  expect(effects.filter(({q_by}) => q_by <= 0.01)).toMatchObject([{system_a: "s0", system_b: "s0"}]);
  expect(effects.filter(({p}) => p > 0.05).every(({permutations}) => permutations === 4999)).toBe(true);
  expect(effects.every(({p, p_fwer}) => p > 0 && p_fwer >= p)).toBe(true);
});

test("a scan without the cell, or without weight, is as good as absent", () => {
  const {y, t} = reference.two;
  const groups = [...labels(6, 4), "b"];
  const [effect] = oneCell([...y, ...Array(30).fill(NaN)], {groups: [...groups, ...labels(29)]}).effects;
  expect(effect).toMatchObject({t: expect.closeTo(t, 9), people: 10});
  expectSampled(effect, reference.two.p);
  expect(oneCell([...y, 1e6], {groups, weights: [...y.map(() => 1), 0]}).effects[0].t).toBeCloseTo(t, 9);
});

test("a cell that is the same in everyone has p = 1, and one that a group lacks is not tested", () => {
  expect(oneCell(Array(10).fill(0.1), {groups: labels(5, 5)}).effects).toMatchObject([
    {estimate: 0, t: 0, p: 1, standardized: 0}
  ]);
  expect(oneCell([1, 2, 4, NaN, NaN, 3], {groups: labels(3, 3)}).effects).toEqual([]);
});

test("a site with one person does not spoil the standard error", () => {
  const {y, t} = reference.two;
  const design = {groups: [...labels(6, 4), "b"], covariates: {site: [...y.map(() => "p"), "q"]}};
  expect(oneCell([...y, 50], design).effects[0]).toMatchObject({t: expect.closeTo(t, 9), people: 10});
});

test("two groups of zeros do not differ, and add nothing to the omnibus test but a degree of freedom", () => {
  const third = [1, 2, 4, 7];
  const {effects, omnibus} = oneCell([...Array(9).fill(0), ...third], {groups: labels(5, 4, 4)});
  expect(effects[0]).toMatchObject({estimate: 0, t: 0, p: 1});
  // The third group's mean is 3.5, and its variance 7.
  expect(omnibus[0].f).toBeCloseTo(3.5 ** 2 / (7 / 4) / 2, 9);
});

test("a slope within people has people as its sample, however many scans each has", () => {
  const slopes = [1, 2, 3, 5, -1];
  const predictor = range(40).map((scan) => 20 * Math.floor(scan / 8) + (scan % 8));
  const y = predictor.map((x, scan) => slopes[Math.floor(scan / 8)] * x);
  const [effect] = oneCell(y, {predictor, pair: people(5, 8)}).effects;
  // The one-sample t of the slopes: mean 2, variance 5. Of the 32 changes of sign, 6 give as large a sum.
  expect([effect.estimate, effect.t, effect.df]).toEqual([2, 2, 4].map((value) => expect.closeTo(value, 9)));
  expectSampled(effect, 6 / 32);
  // Each half lies 2 from its person's mean, whatever their ages.
  expect(effect.standardized).toBeCloseTo((2 * Math.sqrt(40 / 9)) / Math.sqrt(40), 9);
});

describe("a design that cannot be estimated is refused by name", () => {
  const [age, height] = [noise(12, 1), noise(12, 2)];
  const groups = labels(6, 6);
  test.each([
    [
      {groups, covariates: {age, height, months: age.map((years) => 12 * years + 3)}},
      /"age" and "months" are collinear/
    ],
    [{groups, covariates: {age, site: [..."pppqqqrrrsss"]}}, /"site" and "groups" are confounded/],
    [{groups: labels(6, 5, 1)}, /group "c" of the column "groups" has only one person/],
    [{groups, pair: [..."klmnopqqqqqq"]}, /group "b" of the column "groups" has only one person/],
    [{groups, pair: [..."klmnoppqrstu"]}, /column "pair", only one person/],
    [
      {groups, covariates: {site: [..."pppppqqrrrrr"]}},
      /"site" and "groups", the estimate of b - a rests on one person/
    ],
    [{groups, covariates: {site: [..."abcdefghijka"]}}, /12 observations are too few/],
    [{predictor: age.map(() => 3)}, /"predictor" has the same value for everyone/]
  ])("case %#", (design, message) => {
    expect(() => oneCell(noise(12), design)).toThrow(InputError);
    expect(() => oneCell(noise(12), design)).toThrow(message);
  });
});

test("adjusted p-values match statsmodels", () => {
  const {bh, by} = adjustPValues(reference.adjust.p);
  expect(largestDifference([...bh, ...by], [...reference.adjust.bh, ...reference.adjust.by])).toBeLessThan(1e-14);
});

test("the edge test finds nothing in rounding error", () => {
  const [row] = testEdges(
    grid(9, 9, () => 0.3),
    grid(9, 9, () => 0.1 + 0.2),
    Array(9).fill("s")
  );
  expect(row).toMatchObject({edges: 36, t: 0, p: 1});
});
