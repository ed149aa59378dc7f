import {range} from "d3-array";
import {type Packed, packedIndex} from "../../linalg/packed.js";

/** Sets of entries of a packed network, end to end. */
export interface EdgeSets {
  entries: Int32Array;
  ends: Int32Array;
}

export function edgeSets(sets: readonly (readonly number[])[]): EdgeSets {
  let end = 0;
  return {entries: Int32Array.from(sets.flat()), ends: Int32Array.from(sets, ({length}) => (end += length))};
}

/** Each node's edges. */
export function nodeSets(nodes: number): EdgeSets {
  const all = range(nodes);
  return edgeSets(all.map((i) => all.filter((j) => j !== i).map((j) => packedIndex(i, j))));
}

/**
 * A scan's mean edge in each set; NaN where it has none. As in a cell, a scan that lacks some edges is compared with the
 * pooled `average` on those it has, and that difference is added to the average's own mean.
 */
export function setMeans(network: Packed, {entries, ends}: EdgeSets, average?: Packed): Float64Array {
  const means = new Float64Array(ends.length);
  for (let set = 0, start = 0; set < ends.length; start = ends[set++]) {
    let total = 0;
    for (let k = start; k < ends[set]; ++k) total += network[entries[k]];
    const isPartial = Number.isNaN(total) && average;
    means[set] = isPartial
      ? partialMean(network, entries.subarray(start, ends[set]), average)
      : total / (ends[set] - start);
  }
  return means;
}

function partialMean(network: Packed, entries: Int32Array, average: Packed): number {
  let [difference, present, usual, known] = [0, 0, 0, 0];
  for (const entry of entries) {
    if (Number.isNaN(average[entry])) continue;
    usual += average[entry];
    ++known;
    if (Number.isNaN(network[entry])) continue;
    difference += network[entry] - average[entry];
    ++present;
  }
  return difference / present + usual / known;
}

/** Fills `all` with every scan's value of one outcome after another, from outcome `first` on. */
export function transposeInto(all: Float64Array, byScan: readonly ArrayLike<number>[], first = 0): Float64Array {
  const scans = byScan.length;
  for (let scan = 0; scan < scans; ++scan) {
    const own = byScan[scan];
    for (let k = first, at = scan; at < all.length; at += scans) all[at] = own[k++];
  }
  return all;
}

function cut(all: Float64Array, scans: number): Float64Array[] {
  return range(0, all.length, scans).map((start) => all.subarray(start, start + scans));
}

/** Turns each scan's values into each outcome's values across the scans. */
export function bySet(byScan: readonly ArrayLike<number>[]): Float64Array[] {
  return cut(transposeInto(new Float64Array(byScan.length * byScan[0].length), byScan), byScan.length);
}

/** The same, each in a buffer of its own, since a view takes its whole buffer to a thread or the cache. */
export function bySetApart(byScan: readonly ArrayLike<number>[]): Float64Array[] {
  return bySet(byScan).map((values) => values.slice());
}

/** `bySet` for packed networks. */
export function byEntry(networks: readonly ArrayLike<number>[]): Float64Array[] {
  return withoutDiagonal(bySet(networks), 0);
}

/** Cuts packed entries that were transposed, from `start` on, into each one's values across the scans. */
export function cutEntries(all: Float64Array, scans: number, start: number): Float64Array[] {
  return withoutDiagonal(cut(all, scans), start);
}

/** The diagonal is no connection, so zeros take its place. */
function withoutDiagonal(values: Float64Array[], start: number): Float64Array[] {
  for (let node = 0; packedIndex(node, node) < start + values.length; ++node) {
    const k = packedIndex(node, node) - start;
    if (k >= 0) values[k] = new Float64Array(values[k].length);
  }
  return values;
}
