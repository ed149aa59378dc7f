import {min, range, rollup} from "d3-array";
import fc from "fast-check";
import {expect, test} from "vitest";
import {pack} from "../../src/engine/linalg/packed.js";
import {findModules} from "../../src/engine/stats/modules.js";
import {seededRandom} from "../../src/engine/stats/random.js";
import {grid, noisy, normals} from "../support/matrices.js";

const planted = (sizes) => sizes.flatMap((size, module) => range(size).map(() => module));
const sizesOf = (labels) => [...rollup(labels, ({length}) => length, Number).values()];

function network(labels, {level = 0, strength = () => 0} = {}) {
  const edge = (i, j) => level + strength(i) + strength(j) + 0.4 * (labels[i] === labels[j]);
  return noisy(pack(grid(labels.length, labels.length, edge)), 0.05, normals("modules"));
}

test.each([[[20, 19]], [[6, 13, 20]], [[10, 8, 12, 9, 11]], [[9, 9, 9, 9, 9, 9, 9]]])(
  "finds planted modules of sizes %j from any seed",
  (sizes) => {
    const labels = planted(sizes);
    for (const seed of range(3)) expect([...findModules(network(labels), seededRandom(seed))]).toEqual(labels);
  }
);

test("neither the level of the edges nor hubs make a module", () => {
  const labels = planted([12, 12, 12]);
  for (const how of [{level: -3}, {strength: (i) => (i % 4 ? 0 : 1)}])
    expect([...findModules(network(labels, how), seededRandom(1))]).toEqual(labels);
});

test("every module has three nodes, and there are as many as were asked for if they fit", () => {
  const cases = fc.record({n: fc.integer({min: 3, max: 40}), count: fc.integer({min: 2, max: 14}), flat: fc.boolean()});
  fc.assert(
    fc.property(cases, ({n, count, flat}) => {
      const noise = pack(grid(n, n, flat ? () => 1 : normals(n, count)));
      const sizes = sizesOf(findModules(noise, seededRandom(1), count));
      expect(sizes).toHaveLength(Math.min(count, Math.floor(n / 3)));
      expect(min(sizes)).toBeGreaterThanOrEqual(3);
    }),
    {seed: 1, numRuns: 60}
  );
});
