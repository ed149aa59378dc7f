// Sizes of t, in f32 and under 1024. Positive floats sort as their bits do, so a size's leading bits name its bin.

export const SIZE_BITS = 0x7fffffff;

/** Bins span the 14 octaves from 1/16, and the first also holds everything smaller. */
export const OCTAVES = 14;
const FIRST_OCTAVE = 127 - 4;

/** The bin of a size's bits, where each octave has 2^`digits`. */
export function binOf(size: i32, digits: i32): i32 {
  return max((size >> (23 - digits)) - (FIRST_OCTAVE << digits), 0);
}

/** The bits of the smallest size in a bin other than the first. */
export function floorOf(bin: i32, digits: i32): i32 {
  return (bin + (FIRST_OCTAVE << digits)) << (23 - digits);
}

/** Writes the largest |t| as f64. `count` is a multiple of 8. */
export function findLargest(t: usize, count: i32, out: usize): void {
  let even = f32x4.splat(0);
  let odd = even;
  for (const end = t + (count << 2); t < end; t += 32) {
    even = f32x4.pmax(even, f32x4.abs(v128.load(t)));
    odd = f32x4.pmax(odd, f32x4.abs(v128.load(t, 16)));
  }
  const lanes = f32x4.pmax(even, odd);
  const low = max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1));
  store<f64>(out, max(low, max(f32x4.extract_lane(lanes, 2), f32x4.extract_lane(lanes, 3))));
}

/** Adds 1 to the count (f64) of each |t|'s bin, with 1024 to the octave. */
export function countSizes(t: usize, count: i32, counts: usize): void {
  for (const end = t + (count << 2); t < end; t += 4) {
    const total = counts + (binOf(load<i32>(t) & SIZE_BITS, 10) << 3);
    store<f64>(total, load<f64>(total) + 1);
  }
}
