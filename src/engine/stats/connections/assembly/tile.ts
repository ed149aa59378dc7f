// A tile holds 16 outcomes side by side in single precision: a line of 64 bytes for each row of the model, so that one
// pass over the rows serves all 16. Every function here works on whole lines.

export const LINE: usize = 64;

export function lineAt(lines: usize, k: i32): usize {
  return lines + (k as usize) * LINE;
}

/** Column k of f32 columns of `rows` entries. */
export function columnAt(columns: usize, k: i32, rows: i32): usize {
  return columns + (((k * rows) as usize) << 2);
}

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function storeLine(line: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(line, a);
  v128.store(line, b, 16);
  v128.store(line, c, 32);
  v128.store(line, d, 48);
}

/** out = Σ weights[i] · lines[i]. */
export function weightedSum(out: usize, lines: usize, weights: usize, count: i32): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = lineAt(lines, count); lines < end; lines += LINE, weights += 4) {
    const weight = v128.load32_splat(weights);
    a = multiplyAdd(a, weight, v128.load(lines));
    b = multiplyAdd(b, weight, v128.load(lines, 16));
    c = multiplyAdd(c, weight, v128.load(lines, 32));
    d = multiplyAdd(d, weight, v128.load(lines, 48));
  }
  storeLine(out, a, b, c, d);
}

/** out = Σ weights[i] · x[i] · y[i]. */
export function weightedProducts(out: usize, x: usize, y: usize, weights: usize, count: i32): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = lineAt(x, count); x < end; x += LINE, y += LINE, weights += 4) {
    const weight = v128.load32_splat(weights);
    a = multiplyAdd(a, weight, f32x4.mul(v128.load(x), v128.load(y)));
    b = multiplyAdd(b, weight, f32x4.mul(v128.load(x, 16), v128.load(y, 16)));
    c = multiplyAdd(c, weight, f32x4.mul(v128.load(x, 32), v128.load(y, 32)));
    d = multiplyAdd(d, weight, f32x4.mul(v128.load(x, 48), v128.load(y, 48)));
  }
  storeLine(out, a, b, c, d);
}

/** Two lines: the sum of the picked lines, and the sum of their squares. `picks` holds i32. */
export function pickedMoments(out: usize, lines: usize, picks: usize, count: i32): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let aa = a;
  let bb = a;
  let cc = a;
  let dd = a;
  for (const end = columnAt(picks, 1, count); picks < end; picks += 4) {
    const line = lineAt(lines, load<i32>(picks));
    let lanes = v128.load(line);
    a = f32x4.add(a, lanes);
    aa = multiplyAdd(aa, lanes, lanes);
    lanes = v128.load(line, 16);
    b = f32x4.add(b, lanes);
    bb = multiplyAdd(bb, lanes, lanes);
    lanes = v128.load(line, 32);
    c = f32x4.add(c, lanes);
    cc = multiplyAdd(cc, lanes, lanes);
    lanes = v128.load(line, 48);
    d = f32x4.add(d, lanes);
    dd = multiplyAdd(dd, lanes, lanes);
  }
  storeLine(out, a, b, c, d);
  storeLine(out + LINE, aa, bb, cc, dd);
}

/** out[i] = lines[i] − column[i] · slope. */
export function subtractAlong(out: usize, lines: usize, column: usize, slope: usize, count: i32): void {
  const a = f32x4.neg(v128.load(slope));
  const b = f32x4.neg(v128.load(slope, 16));
  const c = f32x4.neg(v128.load(slope, 32));
  const d = f32x4.neg(v128.load(slope, 48));
  for (const end = lineAt(lines, count); lines < end; lines += LINE, out += LINE, column += 4) {
    const entry = v128.load32_splat(column);
    v128.store(out, multiplyAdd(v128.load(lines), entry, a));
    v128.store(out, multiplyAdd(v128.load(lines, 16), entry, b), 16);
    v128.store(out, multiplyAdd(v128.load(lines, 32), entry, c), 32);
    v128.store(out, multiplyAdd(v128.load(lines, 48), entry, d), 48);
  }
}
