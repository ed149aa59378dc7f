// Passes over the entries of a packed matrix off its diagonal. A missing entry, NaN, is skipped.
import {get, getInteger, set} from "./vector";

/**
 * Entry (i, j) falls in block `systems[i] * size + systems[j]` (i32). A block is four numbers: a centre, which is read,
 * then the count of its entries, and the sums of their deviations from the centre and of the squares of these.
 */
export function sumBlocks(matrix: usize, n: i32, systems: usize, size: i32, blocks: usize): void {
  for (let i = 0; i < n; ++i, matrix += 8) {
    const row = blocks + (((getInteger(systems, i) * size) as usize) << 5);
    // Neighbours are mostly of one system, and a run of them is summed in registers.
    for (let j = 0; j < i;) {
      const system = getInteger(systems, j);
      const block = row + ((system as usize) << 5);
      const centre = get(block, 0);
      let count: f64 = 0;
      let sum: f64 = 0;
      let squares: f64 = 0;
      do {
        const deviation = load<f64>(matrix) - centre;
        matrix += 8;
        if (deviation != deviation) continue;
        count += 1;
        sum += deviation;
        squares += deviation * deviation;
      } while (++j < i && getInteger(systems, j) == system);
      set(block, 1, get(block, 1) + count);
      set(block, 2, get(block, 2) + sum);
      set(block, 3, get(block, 3) + squares);
    }
  }
}

/**
 * Over the entries that both have, writes to `out` their count, Σx, Σy, Σx², Σy², Σ(x − y)², the least x and how often
 * it occurs. Adds each x − y, with a sign that its position decides, to one of the 64 numbers of `sketch`.
 */
export function compareEntries(xs: usize, ys: usize, n: i32, out: usize, sketch: usize): void {
  let count = 0;
  let sums = f64x2.splat(0);
  let squares = sums;
  let distance: f64 = 0;
  let least = Infinity;
  let ties = 0;
  for (let i = 0, e = 0; i < n; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) {
      const difference = get(xs, e) - get(ys, e);
      if (difference != difference) continue;
      const pair = f64x2(get(xs, e), get(ys, e));
      ++count;
      sums = f64x2.add(sums, pair);
      squares = f64x2.add(squares, f64x2.mul(pair, pair));
      distance += difference * difference;
      ties = get(xs, e) < least ? 1 : ties + i32(get(xs, e) == least);
      if (get(xs, e) < least) least = get(xs, e);
      const sign = ((e * (e + 0x632be5ab) * -0x61c8864f) >> 31) | 1;
      set(sketch, e & 63, get(sketch, e & 63) + difference * sign);
    }
  }
  set(out, 0, count);
  v128.store(out, sums, 8);
  v128.store(out, squares, 24);
  set(out, 5, distance);
  set(out, 6, least);
  set(out, 7, ties);
}
