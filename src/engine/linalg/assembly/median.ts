import {get, getInteger, set, vectorAt} from "./vector";

/**
 * The median of each of `length` columns over `count` rows, skipping NaN. Rows are sorted in place by a sorting network
 * (`pairs` of i32 row numbers), which has no branches and so sorts neighbouring columns together.
 */
export function medianColumns(out: usize, rows: usize, count: i32, length: i32, pairs: usize, pairCount: i32): void {
  const size = (length as usize) << 3;
  const infinity = f64x2.splat(Infinity);
  for (let at = rows, end = vectorAt(rows, count, length); at < end; at += 16) {
    const lanes = v128.load(at);
    v128.store(at, v128.bitselect(lanes, infinity, f64x2.eq(lanes, lanes)));
  }
  for (let pair = 0; pair < pairCount; ++pair) {
    const low = vectorAt(rows, getInteger(pairs, 2 * pair), length);
    const high = vectorAt(rows, getInteger(pairs, 2 * pair + 1), length);
    for (let at: usize = 0; at < size; at += 16) {
      const a = v128.load(low + at);
      const b = v128.load(high + at);
      v128.store(low + at, f64x2.pmin(a, b));
      v128.store(high + at, f64x2.pmax(a, b));
    }
  }
  for (let column = 0; column < length; ++column) {
    let seen = count;
    while (seen > 0 && get(rows, (seen - 1) * length + column) == Infinity) --seen;
    if (seen == 0) set(out, column, NaN);
    else
      set(out, column, (get(rows, ((seen - 1) >> 1) * length + column) + get(rows, (seen >> 1) * length + column)) / 2);
  }
}
