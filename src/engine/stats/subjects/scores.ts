// The robust score test, and sign flips of its scores (Hemerik, Goeman and Finos 2020). Nothing here is refitted.
import {range} from "d3-array";
import {allocate, doubles, floats, integers, kernels, padded, scoped} from "../../linalg/workspace.js";
import {independentUnits} from "./model.js";
import {type Regression, innerProduct, subtract} from "./regression.js";
import {sumSkewness, unskewed} from "./skewness.js";

/** One cell's scores along one tested term, scaled so that the terms' are orthonormal. */
export interface Scores {
  /** Their sum, but for the correction for leverage. Under the null hypothesis it is standard normal. */
  total: number;
  /** The skewness of that sum. */
  skewness: number;
  /** One for each independent unit. */
  units: Float64Array;
  /** For each set of rows that was asked for, its own part of its unit's score. */
  parts: Float64Array;
}

/** Visits each cell that can be tested. Its scores hold only until the next. */
export function forEachScores(
  regression: Regression,
  visit: (cell: number, scores: Scores[]) => void,
  rowSets: readonly number[][] = []
): void {
  const {columns, tested, rows} = regression.model;
  const {unitOf, unitCount} = regression;
  const count = padded(unitCount);
  const parts = range(tested).map(() => new Float64Array(rowSets.length));
  for (const cells of regression.patterns) {
    if (!regression.open(cells) || !regression.adjust(columns.length - tested)) continue;
    const adjusted = range(tested).map((term) => regression.column(regression.adjusted, term));
    const skewnesses = adjusted.map((a) => sumSkewness(a, independentUnits(regression.model), unitCount));
    for (const cell of cells) {
      const e = regression.column(regression.outcomes, cell);
      const hasEffect = regression.showsEffect(cell);
      const scores: Scores[] = [];
      for (let term = 0; term < tested; ++term) {
        const [a, sums] = [adjusted[term], regression.sums + term * count * 8];
        kernels.sumClusters(sums, count, a.byteOffset, e.byteOffset, unitOf, rows.length);
        rowSets.forEach((set, k) => (parts[term][k] = set.reduce((sum, row) => sum + a[row] * e[row], 0)));
        const [total, units] = [hasEffect ? regression.along(cell, term) : 0, doubles(sums, count)];
        scores.push(whiten({total, skewness: skewnesses[term](units), units, parts: parts[term]}, scores));
      }
      visit(cell, scores);
    }
  }
}

/** Gram–Schmidt on the units' scores, which the total and the parts follow. A term that adds nothing is left as zeros. */
function whiten(own: Scores, earlier: readonly Scores[]): Scores {
  const squares = () => kernels.dot(own.units.byteOffset, own.units.byteOffset, own.units.length);
  const before = squares();
  for (const other of earlier) {
    const along = innerProduct(own.units, other.units);
    own.total -= along * other.total;
    subtract(own.units, along, other.units);
    subtract(own.parts, along, other.parts);
  }
  const after = earlier.length > 0 ? squares() : before;
  const factor = after > before * 1e-20 ? 1 / Math.sqrt(after) : 0;
  own.total *= factor;
  multiply(own.units, factor);
  multiply(own.parts, factor);
  return own;
}

function multiply(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; ++i) values[i] *= factor;
}

/** χ² under the null hypothesis, with a degree of freedom for each term. */
export function scoreStatistic(scores: readonly Scores[]): number {
  return scores.reduce((sum, {total, skewness}) => sum + unskewed(total ** 2, skewness), 0);
}

/** The statistic once the k-th set of rows, which lies in `unit`, has its part taken out of the sums. */
export function statisticWithout(scores: readonly Scores[], k: number, unit: number): number {
  let [squares, variance] = [0, 0];
  for (const {total, skewness, units, parts} of scores) {
    squares += unskewed((total - parts[k]) ** 2, skewness);
    variance += (1 - units[unit] ** 2 + (units[unit] - parts[k]) ** 2) / scores.length;
  }
  return variance > 1e-12 ? squares / variance : 0;
}

// The kernel flips this many columns of scores at once.
const LANES = 16;

/** Tells `listen` each cell's statistic under each of `resamples` flips, which are the same for every cell. */
export function flipScores(
  regression: Regression,
  resamples: number,
  state: Int32Array,
  listen: (cell: number, statistics: Float64Array) => void
): void {
  scoped(() => {
    const count = Math.ceil(regression.unitCount / 32) * 32;
    const [columns, sums, tables] = [count, resamples, 1024].map((rows) => allocate((rows * LANES) / 2));
    const generator = allocate(2);
    const [stored, flipped] = [floats(columns, count * LANES).fill(0), floats(sums, resamples * LANES)];
    const statistics = new Float64Array(resamples);
    const waiting: {cell: number; isLast: boolean}[] = [];

    const flush = () => {
      integers(generator, 4).set(state);
      flipped.fill(0);
      kernels.sumFlipped(sums, resamples, columns, count, tables, generator);
      waiting.splice(0).forEach(({cell, isLast}, lane) => {
        for (let b = 0; b < resamples; ++b) statistics[b] += flipped[b * LANES + lane] ** 2;
        if (!isLast) return;
        listen(cell, statistics);
        statistics.fill(0);
      });
    };
    forEachScores(regression, (cell, scores) =>
      scores.forEach(({units}, term) => {
        for (let unit = 0; unit < regression.unitCount; ++unit) stored[unit * LANES + waiting.length] = units[unit];
        if (waiting.push({cell, isLast: term === scores.length - 1}) === LANES) flush();
      })
    );
    if (waiting.length > 0) flush();
  });
}
