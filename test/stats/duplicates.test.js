import {range, sum} from "d3-array";
import {expect, test} from "vitest";
import {findDuplicates} from "../../src/engine/stats/duplicates.js";
import {normals} from "../support/matrices.js";

/** Its sketch may lie at a squared distance of 0.64 from a copy's. */
const profileOf = (sketch) => ({sketch, distance: 1, spread: 2, edges: 64});

test("finds just the pairs that comparing everyone with everyone finds, on either side of the limit", () => {
  const normal = normals("sketches");
  const sketches = range(600).map(() => Float64Array.from(range(64), normal));
  for (const scan of range(150)) sketches.push(sketches[scan].map((value) => value + 0.1 * normal()));
  const expected = sketches.map((own) =>
    sketches.findIndex((other) => other !== own && sum(own, (value, k) => (value - other[k]) ** 2) <= 0.64)
  );
  const copies = expected.slice(600).filter((twin) => twin >= 0).length;
  expect([copies > 50, copies < 100]).toEqual([true, true]);
  expect(findDuplicates(sketches.map(profileOf)).map((twin) => twin ?? -1)).toEqual(expected);
});

test("gives each of many equal scans a twin other than itself", () => {
  const twins = findDuplicates(range(100).map(() => ({...profileOf(new Float64Array(64)), distance: 0})));
  expect(twins.filter((twin, scan) => twin === undefined || twin === scan)).toEqual([]);
});
