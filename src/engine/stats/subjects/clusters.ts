// The CR2 standard error and its degrees of freedom (Bell and McCaffrey 2002), in the space of weighted rows.

/** A fitted design, whose hat matrix is Σ qqᵀ over its `basis`, plus uuᵀ within each run for the intercepts' `units`. */
export interface Hat {
  basis: Float64Array[];
  units: Float64Array;
  /** Each row's run. */
  runOf: Int32Array;
}

const NEGLIGIBLE = 1e-11;

// Enough for a cluster with a leverage of 0.995.
const MOST_TERMS = 5000;

/** The rows of each cluster. */
export function clusterRows(clusters: readonly number[]): number[][] {
  const rows: number[][] = [];
  clusters.forEach((cluster, row) => (rows[cluster] ??= []).push(row));
  return rows;
}

/**
 * Writes (I − H_gg)^−½ q for each cluster g into `out`, by the binomial series, which needs no decomposition and costs
 * in step with a cluster's size. False if q leans on a cluster that is fitted exactly, whose variance nothing can tell.
 */
export function correctForLeverage(out: Float64Array, q: Float64Array, hat: Hat, clusters: number[][]): boolean {
  const {basis, units, runOf} = hat;
  const alongRuns = new Float64Array(runOf.at(-1)! + 1);
  let [power, next] = [q.slice(), new Float64Array(q.length)];
  for (const rows of clusters) {
    for (const row of rows) out[row] = power[row] = q[row];
    for (let k = 1, coefficient = 1, size = 1; size > NEGLIGIBLE ** 2; ++k) {
      if (k > MOST_TERMS) return false;
      for (const row of rows) alongRuns[runOf[row]] = 0;
      for (const row of rows) alongRuns[runOf[row]] += units[row] * power[row];
      for (const row of rows) next[row] = units[row] * alongRuns[runOf[row]];
      for (const column of basis) {
        const along = productOver(rows, column, power);
        for (let i = 0; i < rows.length; ++i) next[rows[i]] += along * column[rows[i]];
      }
      [power, next] = [next, power];
      coefficient *= 1 - 0.5 / k;
      for (const row of rows) out[row] += coefficient * power[row];
      size = productOver(rows, power, power);
    }
  }
  return true;
}

/**
 * Satterthwaite's degrees of freedom of the variance Σ_g (a_g · e_g)², were the rows independent and equally variable.
 * Intercepts that are `nested` in clusters are orthogonal to a, and so play no part.
 */
export function clusterDf(a: Float64Array, {basis, units, runOf}: Hat, clusters: number[][], nested: boolean): number {
  // The variance's quadratic form has the entries δ a_g·a_g − z_g·z_h, where z_g is a_g in the design's coordinates.
  const size = basis.length + (nested ? 0 : runOf.at(-1)! + 1);
  const [products, z] = [new Float64Array(size * size), new Float64Array(size)];
  let [trace, squares] = [0, 0];
  for (const rows of clusters) {
    const used = [...basis.keys()];
    for (const k of used) z[k] = productOver(rows, basis[k], a);
    for (const row of nested ? [] : rows) {
      const k = basis.length + runOf[row];
      if (used.at(-1) !== k) z[used[used.push(k) - 1]] = 0;
      z[k] += units[row] * a[row];
    }
    for (const j of used) for (const k of used) products[j * size + k] += z[j] * z[k];
    const [own, fitted] = [productOver(rows, a, a), productOver(used, z, z)];
    trace += own - fitted;
    squares += own * (own - 2 * fitted);
  }
  return trace ** 2 / products.reduce((sum, product) => sum + product * product, squares);
}

function productOver(rows: readonly number[], x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < rows.length; ++i) sum += x[rows[i]] * y[rows[i]];
  return sum;
}
