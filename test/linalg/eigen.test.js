import fc from "fast-check";
import {EigenvalueDecomposition, Matrix} from "ml-matrix";
import {expect, test} from "vitest";
import {leadingEigenpairs} from "../../src/engine/linalg/eigen.js";
import {pack, unpack} from "../../src/engine/linalg/packed.js";
import {grid, largestDifference, normals, withSpectrum} from "../support/matrices.js";

/** Checks the values against ml-matrix, and that AV = VΛ and VᵀV = I. */
function expectLeading(packed, count) {
  const a = new Matrix(unpack(packed));
  const reference = new EigenvalueDecomposition(a, {assumeSymmetric: true}).realEigenvalues.map(Math.abs);
  reference.sort((x, y) => y - x);
  const {values, vectors} = leadingEigenpairs(packed, count);
  const v = new Matrix(vectors).transpose();
  const tolerance = 1e-9 * reference[0];
  expect(values).toHaveLength(count);
  expect(largestDifference(values.map(Math.abs), reference)).toBeLessThanOrEqual(tolerance);
  expect(
    a
      .mmul(v)
      .sub(v.mmul(Matrix.diag([...values])))
      .abs()
      .max()
  ).toBeLessThanOrEqual(tolerance);
  expect(v.transpose().mmul(v).sub(Matrix.eye(count)).abs().max()).toBeLessThan(1e-10);
}

test.each([
  [1, 1],
  [2, 1],
  [3, 3],
  [7, 2],
  [18, 17],
  [61, 61],
  [116, 20],
  [203, 20]
])("matches ml-matrix on noise, at %i nodes and %i pairs", (n, count) => {
  expectLeading(pack(grid(n, n, normals(n))), count);
});

test("takes all that is larger than a magnitude that both ends of the spectrum share", () => {
  const spectrum = [-9, -8, -7, -3, -3, -3, 3, 3, 3, 3, 6, 1, 0, 0];
  for (const sign of [1, -1])
    for (let count = 1; count <= 14; ++count)
      expectLeading(
        withSpectrum(
          spectrum.map((value) => sign * value),
          count
        ),
        count
      );
});

test("orders by magnitude and keeps signs", () => {
  const {values} = leadingEigenpairs(withSpectrum([1, -9, 4, -2, 7, 0.5], 0), 4);
  expect(largestDifference(values, [-9, 7, 4, -2])).toBeLessThan(1e-12);
});

test.each([
  ["the zero matrix", () => 0],
  ["the identity", (i, j) => +(i === j)],
  ["a complete graph", (i, j) => +(i !== j)],
  ["equal disconnected cliques", (i, j) => +(i !== j && i % 6 === j % 6)],
  ["a block model", (i, j) => (i % 5 === j % 5 ? 0.8 : 0.1)],
  ["a bipartite graph", (i, j) => (i + j) % 2],
  ["a ring", (i, j) => +[1, 119].includes(Math.abs(i - j))],
  ["two copies of one graph", (i, j) => (i % 2 === j % 2 ? Math.sin((i >> 1) * (j >> 1)) : 0)]
])("finds the repeated and zero eigenvalues of %s", (_, entry) => {
  for (const count of [1, 4, 9, 20, 120]) expectLeading(pack(grid(120, 120, entry)), count);
});

test("finds every copy of an eigenvalue, wherever it lies above a continuous bulk", () => {
  const repeat = fc.record({
    size: fc.integer({min: 95, max: 300}),
    sign: fc.constantFrom(1, -1),
    copies: fc.integer({min: 2, max: 4})
  });
  const property = fc.property(
    fc.array(repeat, {minLength: 1, maxLength: 3}),
    fc.integer({min: 2, max: 20}),
    fc.nat(),
    (repeats, count, seed) => {
      // The solver's start vector is random, so a diagonal matrix is as hard as any, and its answer is known.
      const bulk = Array.from({length: 300 + (seed % 200)}, (_, i) => Math.sin(i + seed) ** 3);
      const spectrum = bulk.concat(repeats.flatMap(({size, sign, copies}) => Array(copies).fill((sign * size) / 100)));
      const {values} = leadingEigenpairs(
        pack(grid(spectrum.length, spectrum.length, (i, j) => (i === j ? spectrum[i] : 0))),
        count
      );
      expect(
        largestDifference(
          values.map(Math.abs),
          spectrum.map(Math.abs).sort((a, b) => b - a)
        )
      ).toBeLessThan(1e-9);
    }
  );
  fc.assert(property, {seed: 1, numRuns: 60});
});

test.each([1e-12, 1e12])("works at a scale of %d", (scale) => {
  expectLeading(
    pack(grid(80, 80, normals(scale))).map((value) => value * scale),
    10
  );
});

test("makes each vector's largest entry positive", () => {
  for (const vector of leadingEigenpairs(pack(grid(40, 40, normals(3))), 12).vectors) {
    expect(Math.max(...vector)).toBeGreaterThan(-Math.min(...vector));
  }
});

test("refuses NaN, and more pairs than nodes", () => {
  expect(() => leadingEigenpairs([1, NaN, 1], 1)).toThrow(/not finite/);
  expect(() => leadingEigenpairs([1, 0, 1], 3)).toThrow(/no 3 eigenpairs/);
});
