// Work across networks, one entry at a time. Each function takes a range of entries, so that threads can share the work
// and still give the same bits.
import {range} from "d3-array";
import {allocate, allocateZeros, doubles, integers, kernels, scoped, storeIntegers} from "./workspace.js";

export type Range = readonly [start: number, end: number];

/** A weighted sum over networks of their entries, of the squares of these, or of 1; a missing entry adds nothing. */
export interface Sum {
  of: "value" | "square" | "presence";
  /** One for each network. */
  weights: ArrayLike<number>;
}

// A tile fits the processor's second cache. Rows whose length was a power of two would compete for one place there.
const TILE = {networks: 96, entries: 504};

function loadBlock(into: Float64Array, networks: readonly Float64Array[], [start, end]: Range, stride: number): void {
  networks.forEach((network, s) => into.set(network.subarray(start, end), s * stride));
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
    const stride = TILE.entries;
    const size = Math.min(networks.length, TILE.networks) * stride;
    // One tile for each kind of sum, end to end.
    const [tile, out] = [allocateZeros(3 * size), allocateZeros(sums.length * stride)];
    const offsets = {value: 0, square: size, presence: 2 * size};
    const batches = range(0, networks.length, TILE.networks).map((first) => {
      const own = networks.slice(first, first + TILE.networks);
      return {own, ...storeTerms(sums, first, own.length, offsets)};
    });
    const [values, partial] = [doubles(tile, 3 * size).fill(1, offsets.presence), doubles(out, sums.length * stride)];
    const needsSquares = sums.some(({of}) => of === "square");

    for (let from = start; from < end; from += stride) {
      const to = Math.min(end, from + stride);
      loadBlock(partial, totals, [from, to], stride);
      for (const {own, terms, ends} of batches) {
        loadBlock(values, own, [from, to], stride);
        if (!complete) kernels.maskMissing(tile, tile + offsets.presence * 8, size);
        if (needsSquares) for (let i = 0; i < size; ++i) values[offsets.square + i] = values[i] * values[i];
        kernels.addSums(out, sums.length, tile, Math.ceil((to - from) / 12) * 12, stride, terms, ends);
      }
      totals.forEach((total, k) => total.set(partial.subarray(k * stride, k * stride + to - from), from));
    }
  });
}

/** The terms of each sum that concern `count` networks from `first` on, as `addSums` takes them. */
function storeTerms(sums: readonly Sum[], first: number, count: number, offsets: Record<Sum["of"], number>) {
  const [terms, ends] = [allocate(2 * sums.length * count), allocate(sums.length)];
  const [factors, rows] = [doubles(terms, 2 * sums.length * count), integers(terms, 4 * sums.length * count)];
  let term = 0;
  integers(ends, sums.length).set(
    sums.map(({of, weights}) => {
      for (let s = 0; s < count; ++s) {
        if (weights[first + s] === 0) continue;
        factors[2 * term] = weights[first + s];
        rows[4 * term++ + 2] = (offsets[of] + s * TILE.entries) * 8;
      }
      return term;
    })
  );
  return {terms, ends};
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
