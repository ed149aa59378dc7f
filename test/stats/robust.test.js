import {range} from "d3-array";
import {expect, test} from "vitest";
import {pack} from "../../src/engine/linalg/packed.js";
import {profile, screen} from "../../src/engine/stats/robust.js";
import {grid, normals} from "../support/matrices.js";

const normal = normals("robust");
const typical = pack(grid(30, 30, normal));
const [large, small] = [range(30), range(30, 35)];

/** Each scan's trust, after `alter` has had its say on each edge. */
function trusts(alter, groups = [large, small]) {
  const scans = range(35).map((scan) => typical.map((value, e) => alter(value + normal() / 5, scan, e)));
  return screen(
    scans.map((scan) => profile(scan, typical)),
    groups
  ).map(({trust}) => trust);
}

const differences = {
  "has lost a third of its edges": (value, e) => (e % 3 ? value : 0),
  "is shifted": (value) => value + 1,
  "is three times as strong": (value) => value * 3
};

test.each(Object.entries(differences))("a small group that %s keeps its weight", (_, differ) => {
  const alter = (value, scan, e) => (scan >= 30 ? differ(value, e) : value);
  expect(Math.max(...trusts(alter, []).slice(30))).toBeLessThan(0.5);
  expect(trusts(alter)).toEqual(Array(35).fill(1));
});

test("bad scans are still set aside, in that group and beyond it", () => {
  const found = trusts((value, scan) => (scan >= 30 ? value + 1 : value) * (scan === 2 || scan === 32 ? 10 : 1));
  expect(range(35).filter((scan) => found[scan] < 1)).toEqual([2, 32]);
});

test("half of a group cannot vouch for itself", () => {
  const found = trusts((value, scan) => value * (scan >= 33 ? 10 : 1), [range(31), range(31, 35)]);
  expect(found.slice(31)).toEqual([1, 1, 0, 0]);
});
