import {quickselect, range} from "d3-array";
import type {Profile} from "./robust.js";

// Two scans of one person are about half as far apart as those of two people; a copy is a hundred times nearer.
const NEAR = 0.01;

const LEAF = 8;

/** A k-d tree (Bentley 1975) of scans, which are split at the median of one entry of their sketches after another. */
type Tree = number[] | {axis: number; split: number; below: Tree; above: Tree};

/** For each scan that is a copy of another, but for rounding or slight processing, the position of that other. */
export function findDuplicates(profiles: readonly Profile[]): (number | undefined)[] {
  const sketches = profiles.map(({sketch}) => sketch);
  const reach = profiles.map(({distance, spread, edges}) => NEAR * Math.min(distance, spread ** 2) * edges);
  const root = grow(sketches, range(profiles.length), 0);

  return sketches.map((own, scan) => {
    const isTwin = (other: number) =>
      other !== scan && within(own, sketches[other], Math.min(reach[scan], reach[other]));
    // No axis is split twice, so the squares of the gaps to the planes that were crossed add up to a least distance.
    const search = (tree: Tree, least: number): number | undefined => {
      if (least > reach[scan]) return;
      if (Array.isArray(tree)) return tree.find(isTwin);
      const gap = own[tree.axis] - tree.split;
      return (
        search(gap < 0 ? tree.below : tree.above, least) ?? search(gap < 0 ? tree.above : tree.below, least + gap * gap)
      );
    };
    return search(root, 0);
  });
}

function grow(sketches: Float64Array[], scans: number[], axis: number): Tree {
  if (scans.length <= LEAF) return scans;
  const half = scans.length >> 1;
  const compare = (a: number, b: number) => sketches[a][axis] - sketches[b][axis] || a - b;
  quickselect(scans, half, 0, scans.length - 1, compare as never);
  return {
    axis,
    split: sketches[scans[half]][axis],
    below: grow(sketches, scans.slice(0, half), axis + 1),
    above: grow(sketches, scans.slice(half), axis + 1)
  };
}

/** Whether the squared distance is at most `reach`. Nearly every pair passes that within a few entries. */
function within(a: Float64Array, b: Float64Array, reach: number): boolean {
  let squares = 0;
  for (let k = a.length - 1; k >= 0 && squares <= reach; --k) squares += (a[k] - b[k]) * (a[k] - b[k]);
  return squares <= reach;
}
