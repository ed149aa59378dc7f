import {PANEL_ROW, gather} from "./panel";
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

/** Writes vᵀAv for each of `count` vectors, with room for 8 more. */
export function quadraticForms(out: usize, matrix: usize, vectors: usize, count: i32, n: i32, panel: usize): void {
  for (let first = 0; first < count; first += 8, out += PANEL_ROW) {
    gather(panel, vectors, first, count, n);
    memory.fill(out, 0, PANEL_ROW);
    for (let i = 0, at = matrix; i < n; ++i, at += 8) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let row = panel;
      for (const end = vectorAt(at, 1, i); at < end; at += 8, row += PANEL_ROW) {
        const entry = v128.load64_splat(at);
        a = multiplyAdd(a, entry, v128.load(row));
        b = multiplyAdd(b, entry, v128.load(row, 16));
        c = multiplyAdd(c, entry, v128.load(row, 32));
        d = multiplyAdd(d, entry, v128.load(row, 48));
      }
      const onDiagonal = v128.load64_splat(at);
      addRow(out, row, a, onDiagonal);
      addRow(out + 16, row + 16, b, onDiagonal);
      addRow(out + 32, row + 32, c, onDiagonal);
      addRow(out + 48, row + 48, d, onDiagonal);
    }
  }
}

/** Adds vᵢ (2 Σ_{j<i} Aᵢⱼ vⱼ + Aᵢᵢ vᵢ), for two vectors. */
function addRow(out: usize, entries: usize, sums: v128, onDiagonal: v128): void {
  const own = v128.load(entries);
  v128.store(out, multiplyAdd(v128.load(out), own, multiplyAdd(f64x2.add(sums, sums), onDiagonal, own)));
}
