import {expect, it} from "vitest";
import {planGrids} from "../../src/cli/simulate/grids.js";

const sizes = (request) =>
  planGrids({seed: 1, ...request}).map(({nodes, outlierVariances}) => [nodes, outlierVariances]);

it("plans both panels of Figure 1 by default, with their shared points once", () => {
  expect(sizes({})).toEqual([
    [20, [5]],
    [50, [5]],
    [100, [5]],
    [200, [1, 2, 3, 5, 10]],
    [300, [5]],
    [500, [5]]
  ]);
  for (const grid of planGrids({seed: 1})) {
    expect(grid).toMatchObject({noise: "laplace", networks: [2, 3, 5, 10, 20, 50, 100]});
  }
});

it("keeps both panels for other noises and numbers of networks", () => {
  expect(sizes({noise: ["gamma", "gaussian"], networks: [4]})).toEqual([...sizes({}), ...sizes({})]);
});

it("pairs the given sizes and variances, and takes the paper's fixed value for the one not given", () => {
  expect(sizes({nodes: [100, 30], outlierVariance: [10, 2]})).toEqual([
    [30, [2, 10]],
    [100, [2, 10]]
  ]);
  expect(sizes({nodes: [30]})).toEqual([[30, [5]]]);
  expect(sizes({outlierVariance: [4]})).toEqual([[200, [4]]]);
});
