// Householder's reduction of a symmetric matrix to tridiagonal form (Golub and Van Loan, section 8.3.1), from its last
// row up. Each reflection is I − v vᵀ, and its v takes the place of the row that it cleared.
import {PANEL_ROW, gather, scatter} from "./panel";
import {dot, get, multiplyAdd, scale, set, total, vectorAt} from "./vector";

// The work is done on a copy of the lower triangle in blocks of 2 × 2, which are aligned and leave no loop a tail.
const BLOCK: usize = 32;

// The last reflection's change to the matrix, − v wᵀ − w vᵀ, is made in the same pass as the next one's product y = A x.
// The four vectors are interleaved two entries at a time, so that one address serves them all.
const V = 0;
const W = 16;
const X = 32;
const Y = 48;
const LINE: usize = 64;

/**
 * `beside[i]` couples rows i and i + 1. A row shorter than `zero` counts as clear. `room` is five vectors of zeros, and
 * `blocks` is room for (n + 2)² / 2 numbers.
 */
export function tridiagonalize(
  matrix: usize,
  n: i32,
  zero: f64,
  diagonal: usize,
  beside: usize,
  room: usize,
  blocks: usize
): void {
  const x = room;
  const lines = vectorAt(room, 1, (n + 7) & ~7);
  toBlocks(blocks, matrix, n);
  for (let i = n - 1; i >= 0; --i) {
    takeRow(x, blocks, lines, i);
    set(diagonal, i, get(x, i));
    if (i == 0) break;
    memory.fill(vectorAt(x, 1, i), 0, ((((i + 8) & ~7) - i) as usize) << 3);
    set(beside, i - 1, makeReflection(x, i, zero));
    memory.copy(rowAt(matrix, i), x, (i as usize) << 3);

    const end = lineAt(lines, i + 1);
    for (let line = lines, from = x; line < end; line += LINE, from += 16) v128.store(line, v128.load(from), X);
    updateAndMultiply(blocks, lines, end);
    turnOver(lines, end);
  }
}

/** Turns `count` eigenvectors of the tridiagonal matrix into those of the matrix that it came from. */
export function reflectBack(vectors: usize, count: i32, matrix: usize, n: i32, panel: usize): void {
  for (let first = 0; first < count; first += 8) {
    gather(panel, vectors, first, count, n);
    reflectPanel(panel, matrix, n);
    scatter(panel, vectors, first, count, n);
  }
}

function rowAt(matrix: usize, i: i32): usize {
  return matrix + (((i as usize) * ((i + 1) as usize)) << 2);
}

/** The first of the blocks that hold row i. */
function stripAt(blocks: usize, i: i32): usize {
  return blocks + ((i >> 1) as usize) * (((i >> 1) + 1) as usize) * (BLOCK >> 1);
}

function lineAt(lines: usize, i: i32): usize {
  return lines + ((i >> 1) as usize) * LINE;
}

/** A block on the diagonal holds both its triangles, and an odd last row is paired with zeros. */
function toBlocks(blocks: usize, matrix: usize, n: i32): void {
  for (let i = 0; i < n; i += 2, blocks += BLOCK) {
    const paired = i + 1 < n;
    let upper = rowAt(matrix, i);
    let lower = rowAt(matrix, i + 1);
    for (const end = vectorAt(upper, 1, i); upper < end; upper += 16, lower += 16, blocks += BLOCK) {
      v128.store(blocks, v128.load(upper));
      v128.store(blocks, paired ? v128.load(lower) : f64x2.splat(0), 16);
    }
    v128.store(blocks, f64x2(get(upper, 0), paired ? get(lower, 0) : 0));
    v128.store(blocks, paired ? v128.load(lower) : f64x2.splat(0), 16);
  }
}

/** Writes row i as far as its block on the diagonal, with the change that is due. */
function takeRow(out: usize, blocks: usize, lines: usize, i: i32): void {
  const last = lineAt(lines, i);
  const v = v128.load64_splat(last + (i & 1) * 8, V);
  const w = v128.load64_splat(last + (i & 1) * 8, W);
  for (let line = lines, at = stripAt(blocks, i) + (i & 1) * 16; line <= last; line += LINE, at += BLOCK, out += 16) {
    v128.store(out, changed(v128.load(at), v, w, v128.load(line, V), v128.load(line, W)));
  }
}

/** Two entries of a row, less v wᵀ + w vᵀ. */
function changed(entries: v128, rowV: v128, rowW: v128, columnV: v128, columnW: v128): v128 {
  return f64x2.sub(entries, multiplyAdd(f64x2.mul(rowV, columnW), rowW, columnV));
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
  scale(x, 1 / Math.sqrt(norm * (last + norm)), used);
  return -norm;
}

/** A −= v wᵀ + w vᵀ and then y = A x, on the rows whose lines lie before `end`. */
function updateAndMultiply(block: usize, lines: usize, end: usize): void {
  for (let own = lines; own < end; own += LINE) {
    const v0 = v128.load64_splat(own, V);
    const v1 = v128.load64_splat(own, V + 8);
    const w0 = v128.load64_splat(own, W);
    const w1 = v128.load64_splat(own, W + 8);
    const x0 = v128.load64_splat(own, X);
    const x1 = v128.load64_splat(own, X + 8);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    for (let line = lines; line <= own; line += LINE, block += BLOCK) {
      const v = v128.load(line, V);
      const w = v128.load(line, W);
      const a0 = changed(v128.load(block), v0, w0, v, w);
      const a1 = changed(v128.load(block, 16), v1, w1, v, w);
      v128.store(block, a0);
      v128.store(block, a1, 16);
      const x = v128.load(line, X);
      sum0 = multiplyAdd(sum0, a0, x);
      sum1 = multiplyAdd(sum1, a1, x);
      v128.store(line, multiplyAdd(multiplyAdd(v128.load(line, Y), a0, x0), a1, x1), Y);
    }
    // No earlier row adds to these two entries, and the block on the diagonal must not count twice.
    v128.store(own, f64x2(total(sum0), total(sum1)), Y);
  }
}

/** Makes the new reflection the last: v = x, and w = y − (xᵀy / 2) x. */
function turnOver(lines: usize, end: usize): void {
  let sum = f64x2.splat(0);
  for (let line = lines; line < end; line += LINE) sum = multiplyAdd(sum, v128.load(line, X), v128.load(line, Y));
  const factor = f64x2.splat(-total(sum) / 2);
  for (let line = lines; line < end; line += LINE) {
    v128.store(line, v128.load(line, X), V);
    v128.store(line, multiplyAdd(v128.load(line, Y), factor, v128.load(line, X)), W);
  }
}

/** Applies every reflection in turn. The pass that applies one also finds the panel's products with the next. */
function reflectPanel(panel: usize, matrix: usize, n: i32): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let i = 1; i < n; ++i) {
    const lastA = a;
    const lastB = b;
    const lastC = c;
    const lastD = d;
    // The next reflection is one entry longer. The last has no next, and its products are not used.
    const toNext = i + 1 < n ? ((i + 1) as usize) << 3 : 0;
    let at = rowAt(matrix, i);
    const end = vectorAt(at, 1, i);
    const beyond = v128.load64_splat(end + toNext);
    const next = panel + (i as usize) * PANEL_ROW;
    a = f64x2.mul(beyond, v128.load(next));
    b = f64x2.mul(beyond, v128.load(next, 16));
    c = f64x2.mul(beyond, v128.load(next, 32));
    d = f64x2.mul(beyond, v128.load(next, 48));
    for (let row = panel; at < end; at += 8, row += PANEL_ROW) {
      const own = v128.load64_splat(at);
      const coming = v128.load64_splat(at + toNext);
      a = multiplyAdd(a, coming, subtractScaled(row, 0, own, lastA));
      b = multiplyAdd(b, coming, subtractScaled(row, 16, own, lastB));
      c = multiplyAdd(c, coming, subtractScaled(row, 32, own, lastC));
      d = multiplyAdd(d, coming, subtractScaled(row, 48, own, lastD));
    }
  }
}

function subtractScaled(row: usize, offset: usize, factor: v128, lanes: v128): v128 {
  const left = f64x2.sub(v128.load(row + offset), f64x2.mul(factor, lanes));
  v128.store(row + offset, left);
  return left;
}
