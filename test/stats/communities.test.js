import fc from "fast-check";
import {munkres} from "munkres";
import {expect, test} from "vitest";
import {discrepancy, matchLabels} from "../../src/engine/stats/communities.js";

test("renaming the communities changes no node", () => {
  expect(discrepancy([0, 0, 1, 2, 2], [2, 2, 0, 1, 1])).toBe(0);
  expect([...matchLabels([0, 0, 1, 2, 2], [2, 2, 0, 1, 0])]).toEqual([0, 0, 1, 2, 1]);
});

test("labels are matched as well as an independent assignment solver matches them", () => {
  const pairs = (k) => fc.array(fc.tuple(fc.nat(k - 1), fc.nat(k - 1)), {minLength: 1, maxLength: 300, size: "max"});
  const property = fc.property(fc.integer({min: 1, max: 20}).chain(pairs), (nodes) => {
    const [a, b] = [nodes.map(([a]) => a), nodes.map(([, b]) => b)];
    const k = Math.max(...a, ...b) + 1;
    const costs = Array.from({length: k}, () => Array(k).fill(0));
    for (const [i, j] of nodes) --costs[i][j];
    const moved = munkres(costs).reduce((count, [i, j]) => count + costs[i][j], nodes.length);
    expect(discrepancy(a, b)).toBe(moved / nodes.length);
    expect(matchLabels(a, b).filter((label, i) => label !== a[i])).toHaveLength(moved);
  });
  fc.assert(property, {seed: 1});
});
