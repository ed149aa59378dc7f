import {mean, median, range, shuffler, sum} from "d3-array";
import {EigenvalueDecomposition, Matrix} from "ml-matrix";
import {describe, expect, test} from "vitest";
import {
  averageNetworks,
  communityDiscrepancy,
  denoiseNetworks,
  findCommunities,
  screenNetworks
} from "../../src/index.js";
import {medianInto} from "../../src/engine/linalg/edgewise.js";
import {isotonic} from "../../src/engine/stats/denoise.js";
import {seededRandom} from "../../src/engine/stats/random.js";
import {blockCohort, mapEdges, squaredError, withoutNodes} from "../support/cohort.js";
import {grid, largestDifference, normals} from "../support/matrices.js";

function denseTruncation(rows, rank) {
  const {realEigenvalues: values, eigenvectorMatrix: vectors} = new EigenvalueDecomposition(new Matrix(rows), {
    assumeSymmetric: true
  });
  const kept = range(values.length)
    .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]))
    .slice(0, rank);
  return grid(rows.length, rows.length, (i, j) => sum(kept, (k) => values[k] * vectors.get(i, k) * vectors.get(j, k)));
}

function denseVariance(rows, rank) {
  const fitted = denseTruncation(rows, rank);
  return mean(rows.flatMap((row, i) => row.slice(i).map((value, k) => (value - fitted[i][i + k]) ** 2)));
}

describe("averageNetworks", () => {
  const {networks} = blockCohort({scans: 4, nodes: 41, noise: [0.1, 0.2, 0.1, 0.5]});

  test("follows the paper's formulas", () => {
    const {variances, weights, average, truncation} = averageNetworks(networks, {rank: 5});
    const expected = networks.map((network) => denseVariance(network, 5));
    const shares = expected.map((variance) => 1 / variance / sum(expected, (other) => 1 / other));
    const averaged = grid(41, 41, (i, j) => sum(networks, (network, s) => shares[s] * network[i][j]));
    expect(largestDifference([...variances, ...weights], [...expected, ...shares])).toBeLessThan(1e-9);
    expect(largestDifference(average.flat(), averaged.flat())).toBeLessThan(1e-9);
    expect(largestDifference(truncation.flat(), denseTruncation(averaged, 5).flat())).toBeLessThan(1e-8);
  });

  test("the embedding rebuilds the truncation, given the eigenvalues' signs", () => {
    const {embedding, eigenvalues, truncation} = averageNetworks(networks, {rank: 6});
    expect(Math.min(...eigenvalues)).toBeLessThan(0);
    const rebuilt = grid(41, 41, (i, j) =>
      sum(eigenvalues, (value, k) => Math.sign(value) * embedding[i][k] * embedding[j][k])
    );
    expect(largestDifference(rebuilt.flat(), truncation.flat())).toBeLessThan(1e-12);
  });

  test("takes known variances", () => {
    expect(
      largestDifference(
        averageNetworks(networks, {rank: 3, variances: [1, 2, 4, 4]}).weights,
        [0.5, 0.25, 0.125, 0.125]
      )
    ).toBeLessThan(1e-15);
  });

  test("keeps its digits when a network is almost exactly of low rank, and lets exact ones share the weight", () => {
    const exact = grid(41, 41, (i, j) => (i % 2 === j % 2 ? 3 : 1));
    const nearly = exact.map((row, i) => row.map((value, j) => value + 1e-7 * networks[0][i][j]));
    const {variances, weights} = averageNetworks([exact, exact, nearly], {rank: 2});
    expect(variances[2] / denseVariance(nearly, 2)).toBeCloseTo(1, 5);
    expect(variances.slice(0, 2)).toEqual([0, 0]);
    expect(largestDifference(weights, [0.5, 0.5, 0])).toBeLessThan(1e-11);
  });

  test("a missing node is missing, not zero", () => {
    const {variances, weights, average} = averageNetworks([withoutNodes(networks[0], 40), networks[1], networks[2]], {
      rank: 3
    });
    expect(variances[0]).toBeCloseTo(
      denseVariance(
        grid(40, 40, (i, j) => networks[0][i][j]),
        3
      ),
      10
    );
    expect(average[40][3]).toBeCloseTo(
      (weights[1] * networks[1][40][3] + weights[2] * networks[2][40][3]) / (1 - weights[0]),
      12
    );
  });

  test("a few missing edges barely move a variance", () => {
    const holed = mapEdges(networks[0], (value, i, j) => (i + j === 9 ? NaN : value));
    const {variances} = averageNetworks([holed, networks[0]], {rank: 3});
    expect(variances[0] / variances[1]).toBeCloseTo(1, 1);
  });

  test.each([
    [[], /at least one/],
    [[networks[0], grid(3, 3, () => 1)], /network 1 is not 41 × 41/],
    [[grid(5, 5, (i) => i)], /not symmetric/],
    [[grid(5, 5, () => Infinity)], /Infinity at \[0\]\[0\]/],
    [[grid(3, 3, () => 1)], /rank must be/],
    [[withoutNodes(networks[0], 2)], /missing from every network/]
  ])("refuses bad input %#", (input, message) => {
    expect(() => averageNetworks(input, {rank: 3})).toThrow(message);
  });
});

describe("screenNetworks", () => {
  const order = shuffler(seededRandom(1))(range(60));
  const loud = blockCohort({scans: 1, nodes: 60, noise: 0.8, seed: 5}).networks[0];

  describe.each([5, 20])("among %i scans", (scans) => {
    const {networks} = blockCohort({scans, nodes: 60, noise: 0.15});
    test.each([
      ["noisy", () => loud],
      ["scale", (network) => mapEdges(network, (value) => value * 10)],
      ["scale", (network) => mapEdges(network, (value) => value / 10)],
      ["shift", (network) => mapEdges(network, (value) => value + 1)],
      ["unlike", (network) => mapEdges(network, (_, i, j) => network[order[i]][order[j]])]
    ])("names the fault %s, and leaves the others' weights equal", (fault, spoil) => {
      const [first, ...others] = screenNetworks([spoil(networks[0]), ...networks.slice(1)]);
      expect(first.fault).toBe(fault);
      expect(first.trust).toBeLessThan(0.05);
      expect(others).toEqual(others.map(() => ({trust: 1, fault: null})));
    });
  });

  test("a scan that is merely far cleaner than the rest is not on the wrong scale", () => {
    const {networks} = blockCohort({scans: 30, nodes: 60, noise: [0.01, ...Array(29).fill(0.7)]});
    expect(screenNetworks(networks)[0]).toEqual({trust: 1, fault: null});
  });

  test("among sparse scans, a small shift shows in the empty edges, and a scan without any is not shifted", () => {
    const {networks} = blockCohort({scans: 12, nodes: 60, noise: 1});
    const [first, dense, ...others] = networks.map((network) => mapEdges(network, (value) => Math.max(0, value)));
    const filled = mapEdges(dense, (value, i, j) => value || 0.1 + (i * j) / 1e5);
    const screened = screenNetworks([mapEdges(first, (value) => value + 0.2), filled, ...others]);
    expect(screened.map(({fault}) => fault)).toEqual(["shift", ...Array(11).fill(null)]);
  });

  test("identical scans are all trusted", () => {
    expect(screenNetworks(Array(5).fill(loud)).map(({trust}) => trust)).toEqual([1, 1, 1, 1, 1]);
  });
});

test.each([1, 2, 7, 16, 63])("the edgewise median of %i networks skips what is missing", (count) => {
  const normal = normals(count);
  const networks = grid(count, 150, () => (normal() > 1 ? NaN : normal())).map((row) => Float64Array.from(row));
  const result = new Float64Array(150);
  medianInto(result, networks, [0, 150]);
  result.forEach((value, e) => {
    const expected = median(networks, (network) => network[e]);
    if (expected === undefined) expect(value).toBeNaN();
    else expect(value).toBeCloseTo(expected, 14);
  });
});

describe("denoiseNetworks", () => {
  const plainMean = (networks) => averageNetworks(networks, {rank: 1, weighting: "uniform"}).average;

  test("removes most of the noise around a low-rank network", () => {
    const {networks, truth} = blockCohort({scans: 8, nodes: 90, noise: 0.4});
    expect(squaredError(denoiseNetworks(networks), truth)).toBeLessThan(
      0.15 * squaredError(plainMean(networks), truth)
    );
  });

  test("does no harm to a network of full rank", () => {
    const truth = blockCohort({scans: 1, nodes: 90, noise: 1, seed: 9}).networks[0];
    const plain = blockCohort({scans: 10, nodes: 90, noise: 0.3});
    const networks = plain.networks.map((network) =>
      mapEdges(network, (value, i, j) => value - plain.truth[i][j] + truth[i][j])
    );
    expect(squaredError(denoiseNetworks(networks), truth)).toBeLessThan(
      1.02 * squaredError(plainMean(networks), truth)
    );
  });

  test("isotonic regression pools what is out of order", () => {
    expect(isotonic(Float64Array.of(1, 4, 3, 2, 5, 7, 6))).toEqual([1, 3, 3, 3, 5, 6.5, 6.5]);
  });
});

describe("communities", () => {
  test.each([1e-20, 1, 1e20])("planted blocks are found at a scale of %d", (scale) => {
    const {networks, systems} = blockCohort({nodes: 50});
    const points = averageNetworks(networks, {rank: 3}).embedding.map((row) => row.map((value) => value * scale));
    expect(communityDiscrepancy(findCommunities(points, 3), systems)).toBe(0);
  });

  test("discrepancy takes the best renaming, which a greedy one misses", () => {
    expect(communityDiscrepancy([..."aaaaabb"], [..."xxxyyxx"])).toBe(3 / 7);
  });

  test("more communities than distinct points is no error", () => {
    expect(findCommunities([[0], [0], [1], [1]], 3)).toEqual([0, 0, 1, 1]);
  });
});
