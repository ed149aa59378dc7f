import {cross, mean, range} from "d3-array";
import {describe, expect, test} from "vitest";
import {pack} from "../../src/engine/linalg/packed.js";
import {testNetworks} from "../../src/engine/stats/connections/networks.js";
import {planFor} from "../../src/engine/stats/connections/plan.js";
import {testConnections} from "../../src/library/connections.js";
import {readDesign} from "../../src/library/design.js";
import {testSubjects} from "../../src/library/tests.js";
import {SCANS, designs} from "../stats/connections/designs.js";
import {blockCohort, mapEdges, withoutNodes} from "../support/cohort.js";

const {groups} = designs["two groups"];
const quick = {groups, permutations: 199};
const {networks} = blockCohort({scans: SCANS, nodes: 10});
const at = (rows, i, j) => rows.find(({node_a, node_b}) => node_a === i && node_b === j);
const level = ({levels}, name) => levels.find(({level}) => level === name);
const change = (edit) =>
  networks.map((network, scan) =>
    mapEdges(network, (value, i, j) => edit(value, Math.min(i, j), Math.max(i, j), scan))
  );

describe("testConnections", () => {
  test("finds a planted chain as a subnetwork, and a planted node, each with its sign", () => {
    const planted = change(
      (value, i, j, scan) => value + (groups[scan] === "a" ? 0 : j === 9 ? -0.2 : j === i + 1 && j < 7 ? 0.3 : 0)
    );
    const result = testConnections(planted, {...quick, threshold: [3.5, 2.5]});
    const found = result.subnetworks.filter(({threshold, p_fwer}) => threshold === 3.5 && p_fwer <= 0.05);
    expect(found.map(({direction}) => direction)).toEqual(["lower", "higher"]);
    expect(found[1]).toMatchObject({edges: 6, nodes: 7, subnetwork: 2});
    expect(range(6).map((i) => at(result.connections, i, i + 1).subnetwork)).toEqual([2, 2, 2, 2, 2, 2]);
    expect(result.nodes[9]).toMatchObject({node: 9, p_fwer: 1 / 200});
    expect(level(result, "subnetworks")).toMatchObject({threshold: 3.5, found: 2, higher: 1, lower: 1, resamples: 199});
    expect(new Set(result.subnetworks.map(({threshold}) => threshold))).toEqual(new Set([3.5, 2.5]));
  });

  test.each(Object.keys(designs))("fits an edge as a cell is fitted, with a node missing: %s", (name) => {
    const holed = networks.map((network, scan) => (scan === 2 || scan === 15 ? withoutNodes(network, 0) : network));
    // A network whose every edge is that one has it as its only cell.
    const alone = holed.map((network) => range(3).map((i) => range(3).map((j) => (i === j ? 0 : network[0][1]))));
    const {effects} = testSubjects(alone, ["A", "A", "A"], designs[name]);
    const {connections} = testConnections(holed, {...designs[name], permutations: 99});
    expect(effects.length).toBeGreaterThan(0);
    for (const {contrast, estimate, se} of effects) {
      const own = at(
        connections.filter((row) => row.contrast === contrast),
        0,
        1
      );
      expect([own.estimate, own.se]).toEqual([expect.closeTo(estimate, 10), expect.closeTo(se, 10)]);
    }
  });

  test("counts the edges that are constant, or that too few people have, and does not test them", () => {
    const sparse = change((value, i, j, scan) =>
      i === 0 && j < 4 ? j - 1 : i === 1 && j === 2 && scan % 5 ? NaN : value
    );
    const result = testConnections(sparse, quick);
    expect(
      [
        [0, 1],
        [0, 2],
        [0, 3],
        [1, 2]
      ].filter((pair) => at(result.connections, ...pair))
    ).toEqual([]);
    expect(level(result, "connections")).toMatchObject({tested: 41, untested: 4});
  });

  test("an edge that parts two tiny groups exactly is no more than their number of orders allows", () => {
    const parted = change((value, i, j, scan) => (i === 0 && j === 1 ? +(scan < 3) : value)).slice(0, 6);
    const result = testConnections(parted, {groups: [..."aaabbb"]});
    expect(at(result.connections, 0, 1).p).toBeCloseTo(0.1, 10);
    expect(at(result.connections, 0, 1).p_fwer).toBeGreaterThanOrEqual(0.1);
    expect(result.levels.map(({found, detectable}) => [found, detectable])).toEqual(new Array(3).fill([0, null]));
  });

  test("the stated smallest effect is found about 80% of the time", () => {
    const {detectable} = level(testConnections(networks, {groups}), "connections");
    const found = range(100).map((seed) => {
      const planted = blockCohort({scans: SCANS, nodes: 10, seed: seed + 1}).networks.map((network, scan) =>
        mapEdges(network, (value, i, j) => value + (i + j === 1 && groups[scan] === "b" ? detectable : 0))
      );
      return +(at(testConnections(planted, {...quick, seed}).connections, 0, 1).p_fwer <= 0.05);
    });
    expect(Math.abs(mean(found) - 0.8)).toBeLessThan(0.12);
  });

  test.each([2, 3])("flipping bundles of scores agrees with permuting, for %d groups", (count) => {
    const large = blockCohort({scans: 900, nodes: 8}).networks.map(pack);
    const {asked, weights} = readDesign({groups: range(900).map((scan) => "abc"[scan % count])}, 900);
    const {model} = asked.find(({leads}) => leads);
    const options = {seed: 1, contrast: "", thresholds: [1.5], resamples: 2000, unit: 1};
    const [flipped, permuted] = [1000, 2].map((size) =>
      testNetworks(planFor(model, weights, size), large, weights, options)
    );
    expect([flipped, permuted].map(({levels}) => levels.nodes.scheme)).toEqual(["score flips", "permutations"]);
    for (const [k, column] of cross(range(28), ["p_fwer", "p_tfnbs"]))
      expect(Math.abs(flipped.connections[k][column] - permuted.connections[k][column])).toBeLessThan(0.06);
  });

  test("refuses a threshold or a number of permutations that makes no sense", () => {
    for (const threshold of [0, NaN, []])
      expect(() => testConnections(networks, {groups, threshold})).toThrow(/threshold/);
    expect(() => testConnections(networks, {groups, permutations: 10})).toThrow(/permutations/);
  });
});
