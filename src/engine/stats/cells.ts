import type {Packed} from "../linalg/packed.js";
import {storeOuterSum} from "../linalg/products.js";
import {
  type Address,
  allocateZeros,
  doubles,
  kernels,
  scoped,
  storeDoubles,
  storeIntegers
} from "../linalg/workspace.js";
import type {Spectrum} from "./embedding.js";

/** A pair of systems, a ≤ b, and the number of node pairs i < j between them. */
export interface Cell {
  a: number;
  b: number;
  edges: number;
}

/** The nodes' systems, and the cells that have at least two edges. */
export interface Partition {
  /** Each node's system, from 0. */
  systems: Int32Array;
  cells: Cell[];
}

export function partition(systems: ArrayLike<number>): Partition {
  const sizes: number[] = [];
  for (let i = 0; i < systems.length; ++i) sizes[systems[i]] = (sizes[systems[i]] ?? 0) + 1;
  const cells = sizes.flatMap((size, a) =>
    sizes.flatMap((other, b) => (b < a ? [] : {a, b, edges: a === b ? (size * (size - 1)) / 2 : size * other}))
  );
  return {systems: Int32Array.from(systems), cells: cells.filter(({edges}) => edges > 1)};
}

/** For each cell, over the edges that the network has. */
export interface CellMoments {
  means: Float64Array;
  /** With n − 1 below. */
  variances: Float64Array;
}

/** Each cell's mean over the edges that the network has; NaN where it has none. */
export function cellMeans(network: Packed, partition: Partition): Float64Array {
  return scoped(() => sumCells(storeDoubles(network), partition).means);
}

export function cellMoments(network: Packed, partition: Partition): CellMoments {
  return scoped(() => storedMoments(storeDoubles(network), partition));
}

/** `cellMoments` of the truncation at `rank`, which never leaves the kernels' memory. */
export function truncationMoments({values, vectors}: Spectrum, rank: number, partition: Partition): CellMoments {
  return scoped(() => storedMoments(storeOuterSum(values, vectors.slice(0, rank)), partition));
}

/** Squares are summed about the means, in a second pass, so that a cell that barely varies keeps its digits. */
function storedMoments(network: Address, partition: Partition): CellMoments {
  const {means} = sumCells(network, partition);
  return {means, variances: sumCells(network, partition, means).variances};
}

/** The moments about `centers`, or about 0. */
function sumCells(network: Address, {systems, cells}: Partition, centers?: Float64Array): CellMoments {
  const size = 1 + systems.reduce((a, b) => Math.max(a, b));
  const [stored, blocks] = [storeIntegers(systems), allocateZeros(4 * size * size)];
  const table = doubles(blocks, 4 * size * size);
  const at = (a: number, b: number) => 4 * (a * size + b);
  if (centers) cells.forEach(({a, b}, c) => (table[at(a, b)] = table[at(b, a)] = centers[c]));
  kernels.sumBlocks(network, systems.length, stored, size, blocks);

  const [means, variances] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  cells.forEach(({a, b}, c) => {
    const total = (field: number) => table[at(a, b) + field] + (a === b ? 0 : table[at(b, a) + field]);
    means[c] = total(2) / total(1);
    variances[c] = total(3) / (total(1) - 1);
  });
  return {means, variances};
}

/**
 * A scan's value in each cell. Edges differ in their usual strength, so a scan that lacks some is compared with the
 * pooled `average` on the edges it has, and that difference is added to the average's own mean.
 */
export function cellValues(network: Packed, partition: Partition, average?: Packed): Float64Array {
  if (!average) return cellMeans(network, partition);
  const usual = cellMeans(average, partition);
  const differences = network.map((value, e) => value - average[e]);
  return cellMeans(differences, partition).map((difference, c) => difference + usual[c]);
}
