// Many weighted sums of the same rows, a strip of 12 entries at a time, so that the strip stays in the nearest cache.
import {getInteger, multiplyAdd, vectorAt} from "./vector";

/**
 * Adds to each of `count` totals its terms, in order. Totals and rows are `width` entries long, a multiple of 12, and
 * start `stride` entries apart. A term is a weight, then the offset of its row in bytes; sum k's end at `ends[k]` (i32).
 */
export function addSums(
  totals: usize,
  count: i32,
  rows: usize,
  width: i32,
  stride: i32,
  terms: usize,
  ends: usize
): void {
  for (let strip: usize = 0; strip < (width as usize) << 3; strip += 96) {
    let term = terms;
    for (let k = 0; k < count; ++k) {
      const out = vectorAt(totals, k, stride) + strip;
      let a = v128.load(out);
      let b = v128.load(out, 16);
      let c = v128.load(out, 32);
      let d = v128.load(out, 48);
      let e = v128.load(out, 64);
      let f = v128.load(out, 80);
      for (const end = vectorAt(terms, getInteger(ends, k), 2); term < end; term += 16) {
        const weight = v128.load64_splat(term);
        const x = rows + strip + (load<i32>(term, 8) as usize);
        a = multiplyAdd(a, weight, v128.load(x));
        b = multiplyAdd(b, weight, v128.load(x, 16));
        c = multiplyAdd(c, weight, v128.load(x, 32));
        d = multiplyAdd(d, weight, v128.load(x, 48));
        e = multiplyAdd(e, weight, v128.load(x, 64));
        f = multiplyAdd(f, weight, v128.load(x, 80));
      }
      v128.store(out, a);
      v128.store(out, b, 16);
      v128.store(out, c, 32);
      v128.store(out, d, 48);
      v128.store(out, e, 64);
      v128.store(out, f, 80);
    }
  }
}

/** Turns each NaN of `values` to 0, and writes 1 to `presence` where there was none. */
export function maskMissing(values: usize, presence: usize, length: i32): void {
  const ones = f64x2.splat(1);
  for (let at: usize = 0; at < (length as usize) << 3; at += 16) {
    const pair = v128.load(values + at);
    const present = f64x2.eq(pair, pair);
    v128.store(values + at, v128.and(pair, present));
    v128.store(presence + at, v128.and(ones, present));
  }
}
