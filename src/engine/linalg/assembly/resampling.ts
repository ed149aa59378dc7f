// Random orders and signs for the test across people. `state` is the four words of a xoshiro128** generator.
import {getInteger, set, setInteger} from "./vector";

function draw(state: usize): u32 {
  const s0 = load<u32>(state);
  const s1 = load<u32>(state, 4);
  const s2 = load<u32>(state, 8) ^ s0;
  const s3 = load<u32>(state, 12) ^ s1;
  store<u32>(state, s0 ^ s3);
  store<u32>(state, s1 ^ s2, 4);
  store<u32>(state, s2 ^ (s1 << 9), 8);
  store<u32>(state, rotl<u32>(s3, 11), 12);
  return rotl<u32>(s1 * 5, 7) * 9;
}

/** Shuffles `order` within blocks (Fisher–Yates). Block b is `members[ends[b - 1]]` up to `members[ends[b]]`; all i32. */
export function shuffle(order: usize, members: usize, ends: usize, blocks: i32, state: usize): void {
  for (let block = 0, start = 0; block < blocks; start = getInteger(ends, block++)) {
    for (let i = getInteger(ends, block) - 1; i > start; --i) {
      const here = getInteger(members, i);
      const there = getInteger(
        members,
        start + ((((inline.always(draw(state)) as u64) * ((i - start + 1) as u64)) >> 32) as i32)
      );
      const held = getInteger(order, here);
      setInteger(order, here, getInteger(order, there));
      setInteger(order, there, held);
    }
  }
}

/** ±1 for each row, the same throughout each of `count` clusters (i32). `bits` has room for one bit a cluster. */
export function flipSigns(signs: usize, clusters: usize, rows: i32, count: i32, bits: usize, state: usize): void {
  for (let word = 0; word << 5 < count; ++word) setInteger(bits, word, draw(state));
  for (let i = 0; i < rows; ++i) {
    const cluster = getInteger(clusters, i);
    set(signs, i, (((getInteger(bits, cluster >> 5) >> (cluster & 31)) & 1) * 2 - 1) as f64);
  }
}

// The bytes of one row of 16 f32.
const ROW: usize = 64;

/**
 * Adds to each of `resamples` rows of `sums` the rows of `scores`, each with a random sign. A row is 16 f32, and
 * `count` is a multiple of 32. Eight rows have only 256 signed sums, so these are tabled, and a random byte picks one
 * (the method of Four Russians). `tables` has room for 1,024 rows.
 */
export function sumFlipped(sums: usize, resamples: i32, scores: usize, count: i32, tables: usize, state: usize): void {
  for (const end = scores + (count as usize) * ROW; scores < end; scores += 32 * ROW) {
    for (let k: usize = 0; k < 4; ++k) tableSums(tables + k * 256 * ROW, scores + k * 8 * ROW);
    for (let sum = sums, last = sums + (resamples as usize) * ROW; sum < last; sum += ROW) {
      const word = inline.always(draw(state)) as usize;
      const a = tables + (word & 255) * ROW;
      const b = tables + (256 + ((word >> 8) & 255)) * ROW;
      const c = tables + (512 + ((word >> 16) & 255)) * ROW;
      const d = tables + (768 + (word >> 24)) * ROW;
      for (let at: usize = 0; at < ROW; at += 16) {
        const four = f32x4.add(
          f32x4.add(v128.load(a + at), v128.load(b + at)),
          f32x4.add(v128.load(c + at), v128.load(d + at))
        );
        v128.store(sum + at, f32x4.add(v128.load(sum + at), four));
      }
    }
  }
}

/** Row r of the table adds those of eight rows whose bits are set in r, and subtracts the others. */
function tableSums(table: usize, rows: usize): void {
  memory.fill(table, 0, ROW);
  for (let filled = ROW; filled < 256 * ROW; filled <<= 1, rows += ROW) {
    for (let at: usize = 0; at < filled; at += 16) {
      const sum = v128.load(table + at);
      const row = v128.load(rows + (at & (ROW - 1)));
      v128.store(table + at, f32x4.sub(sum, row));
      v128.store(table + filled + at, f32x4.add(sum, row));
    }
  }
}
