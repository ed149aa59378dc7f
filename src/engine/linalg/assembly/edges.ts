// Passes over the entries of a packed matrix off its diagonal. A missing entry, NaN, is skipped.
import {get, getInteger, multiplyAdd, set, setInteger, total, vectorAt} from "./vector";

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
 * It overwrites `xs`, which has room for an even number of entries.
 */
export function compareEntries(xs: usize, ys: usize, n: i32, out: usize, sketch: usize): void {
  const length = (n * (n + 1)) >> 1;
  for (let i = 0, e = 0; i < n; e += ++i + 1) set(xs, e, NaN);
  if (length & 1) set(xs, length, NaN);
  const end = (length as usize) << 3;

  let count = i64x2.splat(0);
  let sumX = f64x2.splat(0);
  let sumY = sumX;
  let sumXX = sumX;
  let sumYY = sumX;
  let distance = sumX;
  let least = f64x2.splat(Infinity);
  for (let at: usize = 0; at < end; at += 16) {
    const present = f64x2.eq(difference(xs, ys, at), difference(xs, ys, at));
    const x = v128.and(v128.load(xs + at), present);
    const y = v128.and(v128.load(ys + at), present);
    count = i64x2.sub(count, present);
    sumX = f64x2.add(sumX, x);
    sumY = f64x2.add(sumY, y);
    sumXX = multiplyAdd(sumXX, x, x);
    sumYY = multiplyAdd(sumYY, y, y);
    distance = multiplyAdd(distance, f64x2.sub(x, y), f64x2.sub(x, y));
    // All ones is a NaN, which is never least.
    least = f64x2.pmin(least, v128.or(x, v128.not(present)));
  }

  least = f64x2.splat(Math.min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  let ties = i64x2.splat(0);
  for (let at: usize = 0, e = i32x4(0, 0, 1, 1); at < end; at += 16, e = i32x4.add(e, i32x4.splat(2))) {
    const present = f64x2.eq(difference(xs, ys, at), difference(xs, ys, at));
    ties = i64x2.sub(ties, v128.and(f64x2.eq(v128.load(xs + at), least), present));
    const hash = i32x4.mul(i32x4.mul(e, i32x4.add(e, i32x4.splat(0x632be5ab))), i32x4.splat(-0x61c8864f));
    const signed = v128.xor(v128.and(difference(xs, ys, at), present), v128.and(hash, f64x2.splat(-0)));
    v128.store(sketch + (at & 511), f64x2.add(v128.load(sketch + (at & 511)), signed));
  }

  set(out, 0, countOf(count));
  set(out, 1, total(sumX));
  set(out, 2, total(sumY));
  set(out, 3, total(sumXX));
  set(out, 4, total(sumYY));
  set(out, 5, total(distance));
  set(out, 6, f64x2.extract_lane(least, 0));
  set(out, 7, countOf(ties));
}

/** Writes the least entry and the greatest to `range`, and adds to `gaps` (i32) how many of each row's are missing. */
export function surveyEntries(matrix: usize, n: i32, range: usize, gaps: usize): void {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  for (let i = 1, row = matrix + 8; i < n; row = vectorAt(row, 1, ++i)) {
    // A row of odd length ends on a pair, once its last entry is copied over the diagonal.
    set(row, i, get(row, i - 1));
    let whole = i64x2.splat(-1);
    for (let at = row, end = vectorAt(row, 1, i); at < end; at += 16) {
      const pair = v128.load(at);
      least = f64x2.pmin(least, pair);
      greatest = f64x2.pmax(greatest, pair);
      whole = v128.and(whole, f64x2.eq(pair, pair));
    }
    if (i64x2.all_true(whole)) continue;
    for (let j = 0; j < i; ++j) {
      if (!isNaN(get(row, j))) continue;
      setInteger(gaps, i, getInteger(gaps, i) + 1);
      setInteger(gaps, j, getInteger(gaps, j) + 1);
    }
  }
  set(range, 0, Math.min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  set(range, 1, Math.max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)));
}

function difference(xs: usize, ys: usize, at: usize): v128 {
  return f64x2.sub(v128.load(xs + at), v128.load(ys + at));
}

function countOf(lanes: v128): f64 {
  return (i64x2.extract_lane(lanes, 0) + i64x2.extract_lane(lanes, 1)) as f64;
}
