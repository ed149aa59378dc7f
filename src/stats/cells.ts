import type {Packed} from "../linalg/packed.js";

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
export function cellMeans(network: Packed, {systems, cells}: Partition): Float64Array {
  const size = 1 + systems.reduce((a, b) => Math.max(a, b));
  const [sums, counts] = [new Float64Array(size * size), new Int32Array(size * size)];
  for (let i = 0, e = 0; i < systems.length; ++i, ++e) {
    const row = systems[i] * size;
    for (let j = 0; j < i; ++j, ++e) {
      if (Number.isNaN(network[e])) continue;
      sums[row + systems[j]] += network[e];
      ++counts[row + systems[j]];
    }
  }
  return Float64Array.from(cells, (cell) => bothWays(sums, size, cell) / bothWays(counts, size, cell));
}

/** The mean and variance of each cell of a network that lacks no edge. */
export function cellMoments(network: Packed, partition: Partition): CellMoments {
  const {systems, cells} = partition;
  const size = 1 + systems.reduce((a, b) => Math.max(a, b));
  const means = cellMeans(network, partition);
  const [centers, squares] = [new Float64Array(size * size), new Float64Array(size * size)];
  cells.forEach(({a, b}, c) => (centers[a * size + b] = centers[b * size + a] = means[c]));
  for (let i = 0, e = 0; i < systems.length; ++i, ++e) {
    const row = systems[i] * size;
    for (let j = 0; j < i; ++j, ++e) {
      const deviation = network[e] - centers[row + systems[j]];
      squares[row + systems[j]] += deviation * deviation;
    }
  }
  return {means, variances: Float64Array.from(cells, (cell) => bothWays(squares, size, cell) / (cell.edges - 1))};
}

function bothWays(table: ArrayLike<number>, size: number, {a, b}: Cell): number {
  return table[a * size + b] + (a === b ? 0 : table[b * size + a]);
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
