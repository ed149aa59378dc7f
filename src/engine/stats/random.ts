/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/**
 * An independent stream for each seed and purpose, so that a result depends neither on which thread computes it nor on
 * what else was computed. The generator is xoshiro128** (Blackman and Vigna), which the WebAssembly kernels share.
 */
export function seededRandom(seed: number, ...purpose: (string | number)[]): Random {
  const state = seededState(seed, ...purpose);
  return () => {
    const scaled = Math.imul(state[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return (result >>> 0) / 2 ** 32;
  };
}

/** The generator's four words, each a different hash of the seed and purpose. */
export function seededState(seed: number, ...purpose: (string | number)[]): Int32Array {
  const text = JSON.stringify([seed, ...purpose]);
  return Int32Array.of(1, 2, 3, 4).map((word) => {
    let hash = Math.imul(word, 0x9e3779b9);
    for (let i = 0; i < text.length; ++i) {
      hash = Math.imul(hash ^ text.charCodeAt(i), 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    return hash;
  });
}
