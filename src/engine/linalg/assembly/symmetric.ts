import {get, multiplyAdd, set, total} from "./vector";

/**
 * y = A x, for A packed as its lower triangle. Each entry is read once and serves both its row and its column;
 * taking four rows a pass shares the loads of x and y between them.
 */
export function multiplySymmetric(y: usize, matrix: usize, x: usize, n: i32): void {
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const size = (i as usize) << 3;
    const row0 = matrix;
    const row1 = row0 + size + 8;
    const row2 = row1 + size + 16;
    const row3 = row2 + size + 24;
    matrix = row3 + size + 32;
    const x0 = v128.load64_splat(x + size);
    const x1 = v128.load64_splat(x + size, 8);
    const x2 = v128.load64_splat(x + size, 16);
    const x3 = v128.load64_splat(x + size, 24);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < size; at += 16) {
      const xs = v128.load(x + at);
      const a0 = v128.load(row0 + at);
      const a1 = v128.load(row1 + at);
      sum0 = multiplyAdd(sum0, a0, xs);
      sum1 = multiplyAdd(sum1, a1, xs);
      const upper = multiplyAdd(f64x2.mul(a0, x0), a1, x1);
      const a2 = v128.load(row2 + at);
      const a3 = v128.load(row3 + at);
      sum2 = multiplyAdd(sum2, a2, xs);
      sum3 = multiplyAdd(sum3, a3, xs);
      const lower = multiplyAdd(f64x2.mul(a2, x2), a3, x3);
      v128.store(y + at, f64x2.add(v128.load(y + at), f64x2.add(upper, lower)));
    }
    finishRow(y, row0, x, i, i, total(sum0));
    finishRow(y, row1, x, i + 1, i, total(sum1));
    finishRow(y, row2, x, i + 2, i, total(sum2));
    finishRow(y, row3, x, i + 3, i, total(sum3));
  }
  for (; i < n; ++i) {
    finishRow(y, matrix, x, i, 0, 0);
    matrix += ((i + 1) as usize) << 3;
  }
}

/** Takes row i from column `from` to the diagonal. No earlier row touches y[i], so this starts it. */
function finishRow(y: usize, row: usize, x: usize, i: i32, from: i32, sum: f64): void {
  const xi = get(x, i);
  for (let j = from; j < i; ++j) {
    sum += get(row, j) * get(x, j);
    set(y, j, get(y, j) + get(row, j) * xi);
  }
  set(y, i, sum + get(row, i) * xi);
}
