/** 1 + 1/2 + … + 1/m: the price that Benjamini–Yekutieli pays for allowing any dependence. */
export function harmonic(m: number): number {
  let sum = 0;
  for (let k = 1; k <= m; ++k) sum += 1 / k;
  return sum;
}

/** Benjamini–Hochberg and Benjamini–Yekutieli adjusted p-values: reject where one is at most the level. */
export function adjust(p: ArrayLike<number>): {bh: Float64Array; by: Float64Array} {
  const m = p.length;
  const order = Array.from({length: m}, (_, i) => i).sort((a, b) => p[a] - p[b]);
  const bh = new Float64Array(m);
  for (let k = m - 1, least = 1; k >= 0; --k) bh[order[k]] = least = Math.min(least, (p[order[k]] * m) / (k + 1));
  const price = harmonic(m);
  return {bh, by: bh.map((q) => Math.min(1, q * price))};
}
