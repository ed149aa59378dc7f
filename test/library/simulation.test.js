import {mean} from "d3-array";
import {covariance, Matrix, SingularValueDecomposition} from "ml-matrix";
import {describe, expect, it} from "vitest";
import * as netcohort from "../../src/index.js";
import {seededRandom} from "../../src/engine/stats/random.js";
import {latentModel} from "../../src/engine/stats/simulation/models.js";
import {grid, largestDifference, normals} from "../support/matrices.js";

const {frobeniusNorm, spectralNorm, twoInfinityNorm, procrustes, oracleWeights, spectralBound} = netcohort;
const {simulateBlockModel, simulateLatentPositions} = netcohort;

const noises = [
  {kind: "gaussian", variance: 4},
  {kind: "exponential", variance: 1}
];
const blocks = [
  [0.8, 0.2],
  [0.2, 0.6]
];

describe("simulateLatentPositions", () => {
  it("draws rows with the paper's mean and covariance", () => {
    const rows = new Matrix(Array.from({length: 200}, (_, i) => latentModel(200, seededRandom(i)).positions).flat());
    expect(largestDifference(rows.mean("column"), [1, 1, 1])).toBeLessThan(0.035);
    expect(largestDifference(covariance(rows).to1DArray(), [3, 2, 1, 2, 3, 2, 1, 2, 3])).toBeLessThan(0.085);
  });

  it("gives symmetric networks about XXᵀ, each with its own noise", () => {
    const {positions, expectation, networks, parameters} = simulateLatentPositions({nodes: 150, noises});
    const X = new Matrix(positions);
    expect(largestDifference(expectation.flat(), X.mmul(X.transpose()).to1DArray())).toBeLessThan(1e-12);
    expect(parameters).toEqual([
      {nu: 4, b: 0},
      {nu: 1, b: 1}
    ]);
    networks.forEach((network, s) => {
      const noise = Matrix.sub(network, expectation);
      expect(noise.isSymmetric()).toBe(true);
      expect(noise.diag()).not.toContain(0);
      expect(Math.abs(mean(noise.to1DArray(), (z) => z ** 2) / noises[s].variance - 1)).toBeLessThan(0.1);
    });
  });

  it("is fixed by its seed", () => {
    const draw = (seed) => simulateLatentPositions({nodes: 4, noises, seed});
    expect(draw(undefined)).toEqual(draw(1));
    expect(draw(2).networks).not.toEqual(draw(1).networks);
  });
});

describe("simulateBlockModel", () => {
  it("has the expectation q ZBZᵀ", () => {
    const {labels, expectation} = simulateBlockModel({sizes: [1, 2], blocks, sparsity: 0.5, noises});
    expect(labels).toEqual([0, 1, 1]);
    expect(expectation).toEqual([
      [0.4, 0.1, 0.1],
      [0.1, 0.3, 0.3],
      [0.1, 0.3, 0.3]
    ]);
  });

  it("mixes sparse Bernoulli networks with weighted ones", () => {
    const options = {sizes: [200, 200], blocks, sparsity: 0.25, noises: [{kind: "bernoulli"}, ...noises]};
    const {networks, parameters} = simulateBlockModel(options);
    expect(new Set(networks[0].flat())).toEqual(new Set([0, 1]));
    expect(new Matrix(networks[0]).subMatrix(0, 199, 200, 399).mean()).toBeCloseTo(0.05, 2);
    expect(parameters[0]).toEqual({nu: 0.2, b: 1});
  });
});

describe("the norms", () => {
  it("match a case worked by hand", () => {
    const matrix = [
      [3, 0],
      [4, 5]
    ];
    expect(frobeniusNorm(matrix)).toBeCloseTo(Math.sqrt(50), 12);
    expect(spectralNorm(matrix)).toBeCloseTo(Math.sqrt(45), 12);
    expect(twoInfinityNorm(matrix)).toBeCloseTo(Math.sqrt(41), 12);
    expect(
      spectralNorm([
        [0, 0],
        [0, 0]
      ])
    ).toBe(0);
  });

  it.each([
    [1, 1],
    [1, 9],
    [40, 3],
    [3, 40],
    [35, 35]
  ])("give the largest singular value of a %i × %i matrix", (m, n) => {
    const rows = grid(m, n, normals(m, n));
    const {norm2} = new SingularValueDecomposition(rows, {autoTranspose: true});
    expect(spectralNorm(rows.map((row) => Float64Array.from(row)))).toBeCloseTo(norm2, 9);
  });
});

it("procrustes undoes a rotation with a reflection, and leaves scale alone", () => {
  const target = grid(10, 2, normals("target"));
  const turned = target.map(([x, y]) => [2 * (0.6 * x + 0.8 * y), 2 * (0.8 * x - 0.6 * y)]);
  expect(
    largestDifference(
      procrustes(turned, target).flat(),
      target.flat().map((x) => 2 * x)
    )
  ).toBeLessThan(1e-12);
});

it("oracleWeights go as 1 / (ν + b²)", () => {
  expect(
    largestDifference(
      oracleWeights([
        {nu: 1, b: 0},
        {nu: 5, b: 2}
      ]),
      [0.9, 0.1]
    )
  ).toBeLessThan(1e-15);
  expect(
    largestDifference(
      oracleWeights([
        {nu: 0, b: 0},
        {nu: 1, b: 0}
      ]),
      [1, 0]
    )
  ).toBeLessThan(1e-11);
});

it("spectralBound is 7.5 √(2η²) log n, with the oracle's weights by default", () => {
  // √(2ν) + 2b is 2 and 6, and ν + b² is 2 and 6.
  const parameters = [
    {nu: 2, b: 0},
    {nu: 2, b: 2}
  ];
  expect(spectralBound(100, parameters, [0.5, 0.5])).toBeCloseTo(7.5 * Math.sqrt(400 * (1 + 9)) * Math.log(100), 9);
  expect(spectralBound(100, parameters)).toBeCloseTo(7.5 * Math.sqrt(400 * (2.25 + 2.25)) * Math.log(100), 9);
});

it.each([
  [/nodes must be a whole number/, () => simulateLatentPositions({nodes: 2.5, noises})],
  [/nodes must be a whole number/, () => simulateLatentPositions({nodes: 1e6, noises})],
  [/noises must have one entry/, () => simulateLatentPositions({nodes: 5})],
  [/noises\[0\].kind/, () => simulateLatentPositions({nodes: 5, noises: [{kind: "cauchy", variance: 1}]})],
  [/noises\[0\].variance/, () => simulateLatentPositions({nodes: 5, noises: [{kind: "gamma"}]})],
  [/lie in \[0, 1\]/, () => simulateLatentPositions({nodes: 5, noises: [{kind: "bernoulli"}]})],
  [/blocks must be 3 × 3/, () => simulateBlockModel({sizes: [2, 2, 2], blocks, noises})],
  [
    /symmetric/,
    () =>
      simulateBlockModel({
        sizes: [2, 2],
        blocks: [
          [1, 0],
          [0.5, 1]
        ],
        noises
      })
  ],
  [/sparsity/, () => simulateBlockModel({sizes: [2, 2], blocks, sparsity: 0, noises})],
  [/as long as the first row/, () => frobeniusNorm([[1, 2], [3]])],
  [/finite/, () => spectralNorm([[1, NaN]])],
  [/array of rows/, () => twoInfinityNorm([1, 2])],
  [/same shape/, () => procrustes([[1, 2]], [[1]])],
  [/parameters\[0\]/, () => oracleWeights([{nu: -1, b: 0}])],
  [/sum to 1/, () => spectralBound(10, [{nu: 1, b: 0}], [2])]
])("refuses bad arguments: %s", (message, call) => {
  expect(call).toThrow(message);
});

it("with the estimators, recovers every label of a sparse model in which the plain average misses some", () => {
  const noises = [...Array(8).fill({kind: "bernoulli"}), {kind: "laplace", variance: 100}];
  const {networks, labels} = simulateBlockModel({sizes: [50, 70], blocks, sparsity: 0.5, noises});
  const missed = (weighting) => {
    const {embedding} = netcohort.averageNetworks(networks, {rank: 2, weighting});
    return netcohort.communityDiscrepancy(labels, netcohort.findCommunities(embedding, 2));
  };
  expect(missed("residual")).toBe(0);
  expect(missed("uniform")).toBeGreaterThan(0.05);
});
