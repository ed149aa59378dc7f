// Work across networks, one entry at a time. Each function takes a range of entries, so that threads can share the work
// and still give the same bits.
import {allocate, doubles, kernels, padded, scoped, storeDoubles, storeIntegers} from "./workspace.js";

export type Range = readonly [start: number, end: number];

/** A weighted sum over networks of their entries, of the squares of these, or of 1; a missing entry adds nothing. */
export interface Sum {
  of: "value" | "square" | "presence";
  /** One for each network. */
  weights: ArrayLike<number>;
}

/** Entries a block, chosen so that one block of every network fits the processor's cache. */
function blockLength(networks: number): number {
  return padded(Math.max(64, Math.min(2048, Math.floor(32768 / networks))));
}

function loadBlock(into: Float64Array, networks: readonly Float64Array[], [start, end]: Range, length: number): void {
  networks.forEach((network, s) => into.set(network.subarray(start, end), s * length));
}

/** Adds each sum over `networks` to its entry of `totals`. `complete` promises that no entry is missing. */
export function accumulate(
  totals: readonly Float64Array[],
  sums: readonly Sum[],
  networks: readonly Float64Array[],
  [start, end]: Range,
  complete: boolean
): void {
  scoped(() => {
    const length = blockLength(networks.length);
    const size = networks.length * length;
    const blocks = {value: allocate(size), square: allocate(size), presence: allocate(size)};
    const out = allocate(length);
    const terms = sums.map(({of, weights}) => {
      const picks = Array.from(networks.keys()).filter((s) => weights[s] !== 0);
      const factors = storeDoubles(picks.map((s) => weights[s]));
      return {block: blocks[of], picks: storeIntegers(picks), factors, count: picks.length};
    });
    const [values, squares] = [doubles(blocks.value, size).fill(0), doubles(blocks.square, size)];
    const [presence, partial] = [doubles(blocks.presence, size).fill(1), doubles(out, length).fill(0)];
    const needsSquares = sums.some(({of}) => of === "square");

    for (let from = start; from < end; from += length) {
      const to = Math.min(end, from + length);
      loadBlock(values, networks, [from, to], length);
      if (!complete) maskMissing(values, presence);
      if (needsSquares) for (let i = 0; i < size; ++i) squares[i] = values[i] * values[i];
      const result = partial.subarray(0, to - from);
      terms.forEach(({block, picks, factors, count}, k) => {
        if (count === 0) return;
        partial.set(totals[k].subarray(from, to));
        kernels.combine(out, block, length, picks, factors, count);
        totals[k].set(result, from);
      });
    }
  });
}

function maskMissing(values: Float64Array, presence: Float64Array): void {
  for (let i = 0; i < values.length; ++i) {
    const missing = Number.isNaN(values[i]);
    presence[i] = missing ? 0 : 1;
    if (missing) values[i] = 0;
  }
}

/** Writes each entry's median over the networks that have it, or NaN where none does. */
export function medianInto(median: Float64Array, networks: readonly Float64Array[], [start, end]: Range): void {
  scoped(() => {
    const length = 64;
    const pairs = sortingNetwork(networks.length);
    const [rows, out, stored] = [allocate(networks.length * length), allocate(length), storeIntegers(pairs)];
    const block = doubles(rows, networks.length * length).fill(0);
    for (let from = start; from < end; from += length) {
      const to = Math.min(end, from + length);
      loadBlock(block, networks, [from, to], length);
      kernels.medianColumns(out, rows, networks.length, length, stored, pairs.length / 2);
      median.set(doubles(out, to - from), from);
    }
  });
}

/** Batcher's odd–even merge sort, as a flat list of the pairs to compare. */
function sortingNetwork(count: number): number[] {
  const pairs: number[] = [];
  for (let run = 1; run < count; run *= 2) {
    for (let gap = run; gap >= 1; gap /= 2) {
      for (let start = gap % run; start + gap < count; start += 2 * gap) {
        for (let i = start; i < start + gap && i + gap < count; ++i) {
          if (Math.floor(i / (2 * run)) === Math.floor((i + gap) / (2 * run))) pairs.push(i, i + gap);
        }
      }
    }
  }
  return pairs;
}
