import {extent, mean} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, listed} from "../../problems.js";
import type {AtlasNode, Hemisphere} from "./node.js";

const SIDES = new Map<string, Hemisphere>([
  ...["l", "lh", "left"].map((word) => [word, "left"] as const),
  ...["r", "rh", "right"].map((word) => [word, "right"] as const)
]);

/** A node nearer the midline than this share of the nodes' width may lie on either side. */
const MIDLINE = 0.04;

/** The side that one of a name's words gives, as in Insula_L, ctx-lh-insula or Left Insula, and its other words. */
export function splitSide(name: string): {side?: Hemisphere; words: string[]} {
  const words = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const sides = new Set(words.flatMap((word) => SIDES.get(word) ?? []));
  return {side: sides.size === 1 ? [...sides][0] : undefined, words: words.filter((word) => !SIDES.has(word))};
}

/** The side in each name, if both sides occur: R_1, R_2 and so on are only regions. */
export function hemispheresIn(names: readonly string[]): (Hemisphere | undefined)[] | undefined {
  const sides = names.map((name) => splitSide(name).side);
  if (sides.includes("left") && sides.includes("right")) return sides;
}

/** Warns when nodes that are named for one side lie on the other. */
export function sideNotices(nodes: readonly AtlasNode[], key: "nodes" | "atlas"): Notice[] {
  const sided = nodes.flatMap(({name, hemisphere, position}) =>
    hemisphere && position ? {name, x: position[0], sign: hemisphere === "left" ? -1 : 1} : []
  );
  const [left, right] = [-1, 1].map((side) => mean(sided, ({x, sign}) => (sign === side ? x : undefined)));
  if (left === undefined || right === undefined) return [];
  // Voxel indices have their midline anywhere.
  const midline = left * right < 0 ? 0 : (left + right) / 2;
  const [low, high] = extent(sided, ({x}) => x) as [number, number];
  const clear = sided.filter(({x}) => Math.abs(x - midline) > MIDLINE * (high - low));
  const crossed = clear.filter(({x, sign}) => sign * (x - midline) < 0);
  if (!crossed.length) return [];
  const [{name, x, sign}] = crossed;
  const example = `${name} has x = ${+x.toPrecision(3)}, which is on the ${sign < 0 ? "right" : "left"}`;
  const names = crossed.map(({name}) => name);
  const text =
    crossed.length > 0.8 * clear.length
      ? `The names and the coordinates disagree on left and right for ${count(crossed.length)} of the ${count(sided.length)} nodes that name a side: ${example}. The brains are drawn by the coordinates. If the names are correct, ${key === "atlas" ? "the image's header is mirrored" : "negate x"}.`
      : `The names and the coordinates disagree on left and right for ${count(crossed.length, "node")} (${listed(names, 5)}): ${example}. Check that both are in the same order.`;
  return [{level: "warning", text, key}];
}
