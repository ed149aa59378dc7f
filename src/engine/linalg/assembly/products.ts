import {get, multiplyAdd, set, vectorAt} from "./vector";

/**
 * Σ values[k] · vₖ vₖᵀ as a packed matrix, with room for 8 entries more. Each row overruns into the next, which is
 * written later. `factors` is scratch for `count` numbers.
 */
export function outerSum(out: usize, vectors: usize, values: usize, count: i32, n: i32, factors: usize): void {
  const length = (n + 7) & ~7;
  const size = (length as usize) << 3;
  for (let i = 0; i < n; out += (++i as usize) << 3) {
    for (let k = 0; k < count; ++k) set(factors, k, get(values, k) * get(vectorAt(vectors, k, length), i));
    for (let at: usize = 0; at <= (i as usize) << 3; at += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let x = vectors + at, factor = factors, end = vectorAt(factors, 1, count); factor < end; factor += 8) {
        const lanes = v128.load64_splat(factor);
        a = multiplyAdd(a, lanes, v128.load(x));
        b = multiplyAdd(b, lanes, v128.load(x, 16));
        c = multiplyAdd(c, lanes, v128.load(x, 32));
        d = multiplyAdd(d, lanes, v128.load(x, 48));
        x += size;
      }
      v128.store(out + at, a);
      v128.store(out + at, b, 16);
      v128.store(out + at, c, 32);
      v128.store(out + at, d, 48);
    }
  }
}
