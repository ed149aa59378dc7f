// AssemblyScript. All addresses are bytes in the module's memory, which the caller lays out from `base()`.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers here. */

const LF: u32 = 10;
const CR: u32 = 13;
const TAB: u32 = 9;
const SPACE: u32 = 32;
const MINUS: u32 = 45;
const PLUS: u32 = 43;
const ZERO: u32 = 48;

// The powers of ten that a double holds exactly.
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22
]);
const WHOLE_POWERS = memory.data<u64>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);

let stop: usize = 0;

export function base(): usize {
  return (__heap_base + 63) & ~63;
}

/** Where `readNumbers` stopped: at the end of the line, or at the start of a field that it left to the caller. */
export function stoppedAt(): usize {
  return stop;
}

/**
 * Reads plain decimal numbers from one line into doubles at `out`, and returns the next free address. It stops
 * at `limit`, or before any other field. The text must end in a line feed and 8 more bytes. A double that
 * was printed in full comes back exactly.
 */
export function readNumbers(at: usize, delimiter: u32, point: u32, out: usize, limit: usize): usize {
  while (out < limit) {
    let p = at;
    let c: u32 = load<u8>(p);
    while (c == SPACE) c = load<u8>(++p);
    const negative = c == MINUS;
    p += usize(negative);

    const first = p;
    let mantissa: u64 = 0;
    while ((c = u32(load<u8>(p)) - ZERO) < 10) {
      mantissa = mantissa * 10 + c;
      ++p;
    }
    if (p == first || p - first > 18) break;

    let exponent = 0;
    if (u32(load<u8>(p)) == point) {
      ++p;
      // Up to eight digits at a time, by the multiplications in Lemire's "Number parsing at a gigabyte per second".
      while (mantissa < 100000000000) {
        let word = load<u64>(p) ^ 0x3030303030303030;
        const digits = i32(ctz((word | (word + 0x7676767676767676)) & 0x8080808080808080) >> 3);
        if (!digits) break;
        word <<= 64 - 8 * digits;
        word = word * 10 + (word >> 8);
        word = ((word & 0xff000000ff) * 0xf424000000064 + ((word >> 16) & 0xff000000ff) * 0x271000000001) >> 32;
        mantissa = mantissa * load<u64>(WHOLE_POWERS + (digits << 3)) + word;
        exponent -= digits;
        p += digits;
        if (digits < 8) break;
      }
      for (; (c = u32(load<u8>(p)) - ZERO) < 10; ++p) {
        if (mantissa >= 1000000000000000000) continue;
        mantissa = mantissa * 10 + c;
        --exponent;
      }
    }

    if ((load<u8>(p) | 32) == 101) {
      const sign: u32 = load<u8>(++p);
      p += usize(sign == MINUS) | usize(sign == PLUS);
      const start = p;
      let power = 0;
      for (; (c = u32(load<u8>(p)) - ZERO) < 10; ++p) power = power * 10 + c;
      if (p == start || p - start > 3) break;
      exponent += select(-power, power, sign == MINUS);
    }
    if (exponent < -44 || exponent > 22) break;

    const end = p;
    c = load<u8>(p);
    while (c == SPACE || (c == TAB && delimiter == SPACE)) c = load<u8>(++p);
    const last = c == LF || c == CR;
    if (!last && (delimiter == SPACE ? p == end : c != delimiter)) break;

    let value = f64(mantissa);
    if (mantissa >> 53 || exponent < -22) {
      if (exponent > 0) break;
      value = divideFinely(mantissa, -exponent);
    } else if (exponent > 0) value *= load<f64>(POWERS + (exponent << 3));
    else value /= load<f64>(POWERS + (-exponent << 3));
    store<u64>(out, reinterpret<u64>(value) | (u64(negative) << 63));
    out += 8;
    at = p + usize(!last && delimiter != SPACE);
    if (last) break;
  }
  stop = at;
  return out;
}

/** A mantissa over a power of ten in twice a double's precision (Dekker 1971), so that it is rounded only once. */
function divideFinely(mantissa: u64, power: i32): f64 {
  let high = f64(mantissa);
  let low = f64(i64(mantissa - u64(high)));
  for (; power > 0; power -= 22) {
    const divisor = load<f64>(POWERS + (min(power, 22) << 3));
    const quotient = high / divisor;
    const product = quotient * divisor;
    const q = upperHalf(quotient);
    const d = upperHalf(divisor);
    const lost = q * d - product + q * (divisor - d) + (quotient - q) * d + (quotient - q) * (divisor - d);
    low = (high - product - lost + low) / divisor;
    high = quotient;
  }
  return high + low;
}

function upperHalf(value: f64): f64 {
  const scaled = value * 134217729;
  return scaled - (scaled - value);
}

/** The dot products of `n` rows of `length` doubles, as a full matrix's lower half. Both counts are multiples of 4. */
export function dotProducts(rows: usize, n: usize, length: usize, out: usize): void {
  const stride = length << 3;
  for (let i: usize = 0; i < n; i += 2) {
    for (let j: usize = 0; j <= i; j += 4) {
      const a = rows + i * stride;
      const b = rows + j * stride;
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let t0 = s0;
      let t1 = s0;
      let t2 = s0;
      let t3 = s0;
      for (let k: usize = 0; k < stride; k += 16) {
        const x = v128.load(a + k);
        const y = v128.load(a + stride + k);
        let z = v128.load(b + k);
        s0 = f64x2.add(s0, f64x2.mul(x, z));
        t0 = f64x2.add(t0, f64x2.mul(y, z));
        z = v128.load(b + stride + k);
        s1 = f64x2.add(s1, f64x2.mul(x, z));
        t1 = f64x2.add(t1, f64x2.mul(y, z));
        z = v128.load(b + 2 * stride + k);
        s2 = f64x2.add(s2, f64x2.mul(x, z));
        t2 = f64x2.add(t2, f64x2.mul(y, z));
        z = v128.load(b + 3 * stride + k);
        s3 = f64x2.add(s3, f64x2.mul(x, z));
        t3 = f64x2.add(t3, f64x2.mul(y, z));
      }
      const target = out + ((i * n + j) << 3);
      storeSums(target, s0, s1);
      storeSums(target + 16, s2, s3);
      storeSums(target + (n << 3), t0, t1);
      storeSums(target + (n << 3) + 16, t2, t3);
    }
  }
}

function storeSums(at: usize, a: v128, b: v128): void {
  v128.store(at, f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3)));
}
