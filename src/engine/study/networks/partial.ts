import {range} from "d3-array";
import {refuse} from "../../problems.js";

/**
 * Turns the lower triangle of n × n correlations into partial correlations, in place, and returns how many nodes are
 * missing. Before they are inverted, the correlations are shrunk towards the identity by the weight of Ledoit and Wolf
 * (Journal of Multivariate Analysis 88, 2004). `series` gives each node's, centred and of unit length, or NaN.
 */
export function partialCorrelations(values: Float64Array, n: number, series: (node: number) => Float64Array): number {
  const nodes = range(n).filter((i) => !isNaN(values[i * n + i]));
  const rows = nodes.map((i, a) => Float64Array.from(nodes.slice(0, a + 1), (j) => values[i * n + j]));
  const weight = shrinkage(rows, nodes.map(series));
  rows.forEach((row, i) => row.forEach((r, j) => (row[j] = i === j ? 1 : (1 - weight) * r)));
  const precision = invert(rows);
  precision.forEach((row, i) =>
    row.forEach(
      (entry, j) => (values[nodes[i] * n + nodes[j]] = i === j ? 1 : -entry / Math.sqrt(row[i] * precision[j][j]))
    )
  );
  return n - nodes.length;
}

/** The sampling variance of the correlations, as a share of their squared distance from the identity. */
function shrinkage(correlations: Float64Array[], series: Float64Array[]): number {
  const times = series[0]?.length ?? 0;
  let distance = 0;
  for (const row of correlations) distance += 2 * dot(row, row, row.length - 1);
  const lengths = new Float64Array(times);
  for (const one of series) for (let t = 0; t < times; ++t) lengths[t] += one[t] * one[t];
  const variance = dot(lengths, lengths, times) - (distance + series.length) / times;
  return distance ? Math.max(0, Math.min(1, variance / distance)) : 0;
}

/** The lower triangle of the inverse, by Cholesky's factor L. ml-matrix takes several times as long, for each person. */
function invert(rows: Float64Array[]): Float64Array[] {
  const n = rows.length;
  for (const [i, row] of rows.entries()) {
    for (let j = 0; j < i; ++j) row[j] = (row[j] - dot(row, rows[j], j)) / rows[j][j];
    const rest = row[i] - dot(row, row, i);
    if (!(rest > 1e-10))
      refuse(
        "The series are too short or too alike for partial correlations.",
        "Check this scan, or remove measure: partial."
      );
    row[i] = Math.sqrt(rest);
  }
  // Column j of the inverse of L, which is zero above its diagonal.
  const columns = range(n).map((j) => {
    const column = new Float64Array(n);
    for (let i = j; i < n; ++i) column[i] = (Number(i === j) - dot(rows[i], column, i, j)) / rows[i][i];
    return column;
  });
  return rows.map((row, i) => row.map((_, j) => dot(columns[i], columns[j], n, i)));
}

function dot(a: Float64Array, b: Float64Array, to: number, from = 0): number {
  let sum = 0;
  for (let k = from; k < to; ++k) sum += a[k] * b[k];
  return sum;
}
