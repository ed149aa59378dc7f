import {quickselect, range} from "d3-array";
import type {Profile} from "./robust.js";

// Two scans of one person are about half as far apart as those of two people; a copy is a hundred times nearer.
const NEAR = 0.01;

const LEAF = 8;

// A row of 64 entries would compete with every other for the same places in the processor's cache.
const PADDING = 8;

/**
 * A k-d tree (Bentley 1975) of scans, which are split at the median of one entry of their sketches after another.
 * A leaf is a run of places in the order that the splits leave them in.
 */
type Tree = {start: number; end: number} | {axis: number; split: number; below: Tree; above: Tree};

/** For each scan that is a copy of another, but for rounding or slight processing, the position of that other. */
export function findDuplicates(profiles: readonly Profile[]): (number | undefined)[] {
  const order = range(profiles.length);
  const root = grow(profiles, order, 0, order.length, 0);

  // Searches that follow one another in this order visit the same leaves, which are then at hand.
  const size = profiles[0]?.sketch.length ?? 0;
  const stride = size + PADDING;
  const [sketches, reach] = [new Float64Array(order.length * stride), new Float64Array(order.length)];
  order.forEach((scan, place) => {
    const {sketch, distance, spread, edges} = profiles[scan];
    sketches.set(sketch, place * stride);
    reach[place] = NEAR * Math.min(distance, spread ** 2) * edges;
  });

  // No axis is split twice, so the squares of the gaps to the planes that were crossed add up to a least distance.
  function search(own: number, tree: Tree, least: number): number | undefined {
    if (least > reach[own]) return;
    if ("axis" in tree) {
      const gap = sketches[own * stride + tree.axis] - tree.split;
      return (
        search(own, gap < 0 ? tree.below : tree.above, least) ??
        search(own, gap < 0 ? tree.above : tree.below, least + gap * gap)
      );
    }
    for (let other = tree.start; other < tree.end; ++other) {
      const most = Math.min(reach[own], reach[other]);
      if (other !== own && within(sketches, own * stride, other * stride, size, most)) return order[other];
    }
  }

  const twins = new Array<number | undefined>(order.length);
  order.forEach((scan, place) => (twins[scan] = search(place, root, 0)));
  return twins;
}

function grow(profiles: readonly Profile[], order: number[], start: number, end: number, axis: number): Tree {
  if (end - start <= LEAF) return {start, end};
  const half = start + ((end - start) >> 1);
  const compare = (a: number, b: number) => profiles[a].sketch[axis] - profiles[b].sketch[axis] || a - b;
  quickselect(order, half, start, end - 1, compare as never);
  return {
    axis,
    split: profiles[order[half]].sketch[axis],
    below: grow(profiles, order, start, half, axis + 1),
    above: grow(profiles, order, half, end, axis + 1)
  };
}

/** Whether the runs at `a` and `b` are within a squared distance. Nearly every pair passes it in the first four entries. */
function within(values: Float64Array, a: number, b: number, size: number, reach: number): boolean {
  let squares = 0;
  for (let end = size; end > 0 && squares <= reach; end -= 4) {
    for (let k = end - 4; k < end; ++k) squares += (values[a + k] - values[b + k]) * (values[a + k] - values[b + k]);
  }
  return squares <= reach;
}
