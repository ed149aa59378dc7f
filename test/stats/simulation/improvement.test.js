import {range} from "d3-array";
import {EigenvalueDecomposition, Matrix, SingularValueDecomposition} from "ml-matrix";
import {expect, it} from "vitest";
import {pack, unpack} from "../../../src/engine/linalg/packed.js";
import {seededRandom} from "../../../src/engine/stats/random.js";
import {improvementTrial} from "../../../src/engine/stats/simulation/improvement.js";
import {latentModel} from "../../../src/engine/stats/simulation/models.js";
import {noiseKinds, sampleNetwork} from "../../../src/engine/stats/simulation/noise.js";
import {Tally} from "../../../src/engine/stats/simulation/tally.js";
import {expectedImprovement} from "../../../src/engine/stats/simulation/theory.js";

const grid = {seed: 3, noise: "gamma", nodes: 24, networks: [2, 9, 20], outlierVariances: [1, 7]};

/** The rank-3 truncation and embedding, from a full decomposition. */
function decompose(matrix) {
  const {realEigenvalues: all, eigenvectorMatrix} = new EigenvalueDecomposition(matrix, {assumeSymmetric: true});
  const top = range(all.length)
    .sort((a, b) => Math.abs(all[b]) - Math.abs(all[a]))
    .slice(0, 3);
  const u = eigenvectorMatrix.subMatrixColumn(top);
  return {
    P: u.mmul(Matrix.diag(top.map((k) => all[k]))).mmul(u.transpose()),
    X: u.mmul(Matrix.diag(top.map((k) => Math.sqrt(Math.abs(all[k])))))
  };
}

const denseNorms = {
  frobenius: (matrix) => matrix.norm("frobenius"),
  spectral: (matrix) => new SingularValueDecomposition(matrix).norm2,
  "two-infinity": (matrix) => Math.max(...matrix.to2DArray().map((row) => Math.hypot(...row)))
};

it("measures what the paper's definitions give with dense matrices, for every target, norm and weighting", () => {
  const stream = (part) => seededRandom(grid.seed, "improvement", grid.noise, grid.nodes, 5, part);
  const {positions, expectation} = latentModel(grid.nodes, stream("positions"));
  const X = new Matrix(positions);
  const measurements = improvementTrial(grid, 5);
  expect(measurements).toHaveLength(3 * 2 * 12);

  for (const {point, value} of measurements) {
    const variances = range(point.networks).map((s) => (s === 0 ? point.outlierVariance : 1));
    const networks = variances.map(
      (variance, s) => new Matrix(unpack(sampleNetwork(expectation, {kind: grid.noise, variance}, stream(s))))
    );
    const residuals = networks.map((A) => Math.hypot(...pack(Matrix.sub(A, decompose(A).P).to2DArray())) ** 2);
    const error = (variances) => {
      const total = variances.reduce((sum, variance) => sum + 1 / variance, 0);
      const estimate = decompose(
        networks.map((A, s) => Matrix.div(A, variances[s] * total)).reduce((a, b) => a.add(b))
      );
      if (point.target === "P") return denseNorms[point.norm](estimate.P.sub(X.mmul(X.transpose())));
      const svd = new SingularValueDecomposition(X.transpose().mmul(estimate.X));
      const turned = X.mmul(svd.leftSingularVectors).mmul(svd.rightSingularVectors.transpose());
      return denseNorms[point.norm](estimate.X.sub(turned));
    };
    const [plain, weighted] = [variances.map(() => 1), point.weighting === "oracle" ? variances : residuals].map(error);
    expect(value, JSON.stringify(point)).toBeCloseTo((plain - weighted) / plain, 7);
  }
});

it("gives a point the same value, to the bit, whatever else is in its grid", () => {
  const alone = improvementTrial({...grid, networks: [20], outlierVariances: [7]}, 0);
  expect(improvementTrial(grid, 0).slice(-alone.length)).toEqual(alone);
});

it("draws anew for each trial and seed", () => {
  const firsts = [improvementTrial(grid, 0), improvementTrial(grid, 1), improvementTrial({...grid, seed: 4}, 0)];
  expect(new Set(firsts.map(([{value}]) => value)).size).toBe(3);
});

it("has the closed form 1 − N / √((N − 1 + σ²)(N − 1 + 1/σ²))", () => {
  expect(expectedImprovement(2, 4)).toBeCloseTo(1 - 2 / 2.5, 14);
  expect(expectedImprovement(10, 5)).toBeCloseTo(1 - 10 / Math.sqrt(14 * 9.2), 14);
  expect(expectedImprovement(7, 1)).toBeCloseTo(0, 14);
});

it.each(noiseKinds)("at n = 200 with %s noise, estimated weights come within 2% of the oracle's error", (noise) => {
  const tally = new Tally();
  for (const trial of range(8)) {
    const measurements = improvementTrial(
      {seed: 1, noise, nodes: 200, networks: [2, 10], outlierVariances: [1, 10]},
      trial
    );
    const [estimated, oracle] = ["residual", "oracle"].map((w) =>
      measurements.filter(({point}) => point.weighting === w)
    );
    tally.add(estimated.map(({point, value}, i) => ({point, value: (1 - value) / (1 - oracle[i].value)})));
  }
  expect(tally.summaries()).toHaveLength(24);
  for (const {mean, ...point} of tally.summaries())
    expect(Math.abs(mean - 1), JSON.stringify(point)).toBeLessThan(0.02);
});
