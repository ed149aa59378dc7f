// Householder's reduction of a symmetric matrix to tridiagonal form (Golub and Van Loan, section 8.3.1), from its last
// row up. Each reflection is I − v vᵀ, and its v takes the place of the row that it cleared.
import {PANEL_ROW, gather, scatter} from "./panel";
import {addScaled, dot, get, multiplyAdd, set, total, vectorAt} from "./vector";

/** `beside[i]` couples rows i and i + 1. A row shorter than `zero` counts as clear. `room` is four vectors of zeros. */
export function tridiagonalize(matrix: usize, n: i32, zero: f64, diagonal: usize, beside: usize, room: usize): void {
  const length = (n + 7) & ~7;
  // The last reflection's change to the matrix, − v wᵀ − w vᵀ, is made in the same pass as the next one's product y = A x.
  let v = room;
  let w = vectorAt(room, 1, length);
  let x = vectorAt(room, 2, length);
  let y = vectorAt(room, 3, length);
  for (let i = n - 1; i >= 0; --i) {
    const row = rowAt(matrix, i);
    for (let j = 0; j <= i; ++j) set(row, j, get(row, j) - get(v, i) * get(w, j) - get(w, i) * get(v, j));
    set(diagonal, i, get(row, i));
    if (i == 0) break;

    const used = (i + 7) & ~7;
    memory.fill(vectorAt(x, 1, i), 0, ((used - i) as usize) << 3);
    memory.copy(x, row, (i as usize) << 3);
    set(beside, i - 1, makeReflection(x, i, zero));
    memory.copy(row, x, (i as usize) << 3);
    memory.fill(y, 0, (used as usize) << 3);
    updateAndMultiply(matrix, i, v, w, x, y);
    addScaled(y, -dot(x, y, used) / 2, x, used);

    const spareV = v;
    const spareW = w;
    v = x;
    w = y;
    x = spareV;
    y = spareW;
  }
}

/** Turns `count` eigenvectors of the tridiagonal matrix into those of the matrix that it came from. */
export function reflectBack(vectors: usize, count: i32, matrix: usize, n: i32, panel: usize): void {
  for (let first = 0; first < count; first += 8) {
    gather(panel, vectors, first, count, n);
    for (let i = 2; i < n; ++i) reflectPanel(panel, rowAt(matrix, i), i);
    scatter(panel, vectors, first, count, n);
  }
}

function rowAt(matrix: usize, i: i32): usize {
  return matrix + (((i as usize) * ((i + 1) as usize)) << 2);
}

/** Turns x into the v that reflects it onto its last axis, and returns where on that axis it lands. */
function makeReflection(x: usize, size: i32, zero: f64): f64 {
  const used = (size + 7) & ~7;
  const last = get(x, size - 1);
  set(x, size - 1, 0);
  const others = dot(x, x, used);
  if (others <= zero * zero) {
    memory.fill(x, 0, (used as usize) << 3);
    return last;
  }
  const norm = copysign<f64>(Math.sqrt(others + last * last), last);
  set(x, size - 1, last + norm);
  const factor = 1 / Math.sqrt(norm * (last + norm));
  for (let j = 0; j < size; ++j) set(x, j, get(x, j) * factor);
  return -norm;
}

/** A −= v wᵀ + w vᵀ and then y += A x, on the first `size` rows, two at a time. */
function updateAndMultiply(matrix: usize, size: i32, v: usize, w: usize, x: usize, y: usize): void {
  let i = 0;
  for (; i + 2 <= size; i += 2) {
    const end = (i as usize) << 3;
    const upper = rowAt(matrix, i);
    const lower = upper + end + 8;
    const v0 = v128.load64_splat(v + end);
    const v1 = v128.load64_splat(v + end, 8);
    const w0 = v128.load64_splat(w + end);
    const w1 = v128.load64_splat(w + end, 8);
    const x0 = v128.load64_splat(x + end);
    const x1 = v128.load64_splat(x + end, 8);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    for (let at: usize = 0; at < end; at += 16) {
      const vs = v128.load(v + at);
      const ws = v128.load(w + at);
      const a0 = f64x2.sub(v128.load(upper + at), multiplyAdd(f64x2.mul(v0, ws), w0, vs));
      const a1 = f64x2.sub(v128.load(lower + at), multiplyAdd(f64x2.mul(v1, ws), w1, vs));
      v128.store(upper + at, a0);
      v128.store(lower + at, a1);
      const xs = v128.load(x + at);
      sum0 = multiplyAdd(sum0, a0, xs);
      sum1 = multiplyAdd(sum1, a1, xs);
      v128.store(y + at, multiplyAdd(multiplyAdd(v128.load(y + at), a0, x0), a1, x1));
    }
    finishRow(upper, i, i, total(sum0), v, w, x, y);
    finishRow(lower, i + 1, i, total(sum1), v, w, x, y);
  }
  if (i < size) finishRow(rowAt(matrix, i), i, 0, 0, v, w, x, y);
}

/** Takes row i from column `from` to the diagonal. */
function finishRow(row: usize, i: i32, from: i32, sum: f64, v: usize, w: usize, x: usize, y: usize): void {
  for (let j = from; j <= i; ++j) {
    const entry = get(row, j) - get(v, i) * get(w, j) - get(w, i) * get(v, j);
    set(row, j, entry);
    sum += entry * get(x, j);
    set(y, j, j < i ? get(y, j) + entry * get(x, i) : sum);
  }
}

function reflectPanel(panel: usize, v: usize, size: i32): void {
  const end = vectorAt(v, 1, size);
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = v, row = panel; at < end; at += 8, row += PANEL_ROW) {
    const entry = v128.load64_splat(at);
    a = multiplyAdd(a, entry, v128.load(row));
    b = multiplyAdd(b, entry, v128.load(row, 16));
    c = multiplyAdd(c, entry, v128.load(row, 32));
    d = multiplyAdd(d, entry, v128.load(row, 48));
  }
  for (let at = v, row = panel; at < end; at += 8, row += PANEL_ROW) {
    const entry = v128.load64_splat(at);
    v128.store(row, f64x2.sub(v128.load(row), f64x2.mul(entry, a)));
    v128.store(row, f64x2.sub(v128.load(row, 16), f64x2.mul(entry, b)), 16);
    v128.store(row, f64x2.sub(v128.load(row, 32), f64x2.mul(entry, c)), 32);
    v128.store(row, f64x2.sub(v128.load(row, 48), f64x2.mul(entry, d)), 48);
  }
}
