// Vectors are padded with zeros to a multiple of 8 entries, so that no loop has a tail.

export function get(array: usize, i: i32): f64 {
  return load<f64>(array + ((i as usize) << 3));
}

export function set(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((i as usize) << 3), value);
}

export function getInteger(array: usize, i: i32): i32 {
  return load<i32>(array + ((i as usize) << 2));
}

export function setInteger(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((i as usize) << 2), value);
}

/** The address of vector `k`, where vectors of `length` entries lie end to end. */
export function vectorAt(vectors: usize, k: i32, length: i32): usize {
  return vectors + (((k as usize) * (length as usize)) << 3);
}

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function dot(x: usize, y: usize, length: i32): f64 {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = vectorAt(x, 1, length); x < end; x += 64, y += 64) {
    a = multiplyAdd(a, v128.load(x), v128.load(y));
    b = multiplyAdd(b, v128.load(x, 16), v128.load(y, 16));
    c = multiplyAdd(c, v128.load(x, 32), v128.load(y, 32));
    d = multiplyAdd(d, v128.load(x, 48), v128.load(y, 48));
  }
  return total(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}

export function scale(x: usize, factor: f64, length: i32): void {
  const lanes = f64x2.splat(factor);
  for (const end = vectorAt(x, 1, length); x < end; x += 32) {
    v128.store(x, f64x2.mul(v128.load(x), lanes));
    v128.store(x, f64x2.mul(v128.load(x, 16), lanes), 16);
  }
}

/** y += factor · x. */
export function addScaled(y: usize, factor: f64, x: usize, length: i32): void {
  const lanes = f64x2.splat(factor);
  for (const end = vectorAt(x, 1, length); x < end; x += 32, y += 32) {
    v128.store(y, multiplyAdd(v128.load(y), lanes, v128.load(x)));
    v128.store(y, multiplyAdd(v128.load(y, 16), lanes, v128.load(x, 16)), 16);
  }
}

/**
 * out += Σ weights[k] · vectors[picks[k]] over `count` terms, added in order. `picks` holds i32.
 * Each entry's sum is the same however the vectors are cut into runs or the terms into batches.
 */
export function combine(out: usize, vectors: usize, length: i32, picks: usize, weights: usize, count: i32): void {
  const size = (length as usize) << 3;
  for (const end = out + size; out < end; out += 64, vectors += 64) {
    let a = v128.load(out);
    let b = v128.load(out, 16);
    let c = v128.load(out, 32);
    let d = v128.load(out, 48);
    for (let k = 0; k < count; ++k) {
      const x = vectors + (getInteger(picks, k) as usize) * size;
      const weight = v128.load64_splat(weights + ((k as usize) << 3));
      a = multiplyAdd(a, weight, v128.load(x));
      b = multiplyAdd(b, weight, v128.load(x, 16));
      c = multiplyAdd(c, weight, v128.load(x, 32));
      d = multiplyAdd(d, weight, v128.load(x, 48));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** Removes from x its parts along `count` orthonormal vectors, four at a time so that x is read less often. */
export function project(x: usize, basis: usize, count: i32, length: i32): void {
  const size = (length as usize) << 3;
  for (; count >= 4; count -= 4, basis += size << 2) {
    const second = basis + size;
    const third = second + size;
    const fourth = third + size;
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at: usize = 0; at < size; at += 16) {
      const lanes = v128.load(x + at);
      a = multiplyAdd(a, lanes, v128.load(basis + at));
      b = multiplyAdd(b, lanes, v128.load(second + at));
      c = multiplyAdd(c, lanes, v128.load(third + at));
      d = multiplyAdd(d, lanes, v128.load(fourth + at));
    }
    a = f64x2.splat(total(a));
    b = f64x2.splat(total(b));
    c = f64x2.splat(total(c));
    d = f64x2.splat(total(d));
    for (let at: usize = 0; at < size; at += 16) {
      const ab = multiplyAdd(f64x2.mul(a, v128.load(basis + at)), b, v128.load(second + at));
      const cd = multiplyAdd(f64x2.mul(c, v128.load(third + at)), d, v128.load(fourth + at));
      v128.store(x + at, f64x2.sub(v128.load(x + at), f64x2.add(ab, cd)));
    }
  }
  for (; count > 0; --count, basis += size) addScaled(x, -dot(x, basis, length), basis, length);
}
