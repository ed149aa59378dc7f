import type {Resampling} from "./contrast.js";

/** How scans become the rows of a regression. */
export interface Rows {
  /** The scans that are averaged into each row. */
  rows: number[][];
  /**
   * Where each row is one person's change: the mean of its `rows` less that of its `from`, over its span. The span is 1
   * between two levels, and otherwise the change in the column of numbers.
   */
  changes?: {from: number[][]; spans: number[]};
}

/** One regression across people, asked of every cell. Plain data, so that it can cross to a worker thread. */
export interface Model extends Rows {
  /** Which individual each row belongs to, from 0. An individual's rows are next to each other. */
  individuals: number[];
  /** The design without its intercepts, with the `tested` columns last. */
  columns: Float64Array[];
  tested: number;
  /** Where each run of rows with an intercept of its own ends: one run in all, or one for each site or individual. */
  runs: number[];
  /** Sets of rows that may change places when the tested effect is absent. None reaches beyond a run. */
  blocks: number[][];
  /** For each row, the set within which the variance is taken to be equal when counting degrees of freedom. */
  strata: number[];
  /** Each row's cluster, from 0, where rows are dependent within them. The standard error is then CR2. */
  clusters?: number[];
  /** With `equal` the standard error is the pooled one, rather than HC2. */
  variance: "unequal" | "equal";
  resampling: Resampling;
}

/** The data of a model's rows: one array of values for each cell (NaN where missing), and the weights. */
export interface Observations {
  values: Float64Array[];
  weights: Float64Array;
}

/**
 * Gathers scans into the model's rows. Repeated scans give their weighted mean, and their mean weight: people differ
 * far more than one person's scans do, so a second scan does not make someone count twice.
 * A change has the weight that it would have in a model with an intercept for each person.
 */
export function observe(
  {rows, changes}: Rows,
  values: readonly ArrayLike<number>[],
  weights: ArrayLike<number>
): Observations {
  const meanOf = (cell: ArrayLike<number>, scans: number[]): number => {
    if (scans.length === 1) return cell[scans[0]];
    let [sum, total] = [0, 0];
    for (const scan of scans) {
      if (Number.isNaN(cell[scan])) continue;
      sum += weights[scan] * cell[scan];
      total += weights[scan];
    }
    return sum / total;
  };
  const weightOf = (scans: number[]) => scans.reduce((sum, scan) => sum + weights[scan], 0) / scans.length;
  return {
    values: values.map((cell) => {
      const own = new Float64Array(rows.length);
      for (let row = 0; row < own.length; ++row) {
        own[row] = meanOf(cell, rows[row]);
        if (changes) own[row] = (own[row] - meanOf(cell, changes.from[row])) / changes.spans[row];
      }
      return own;
    }),
    weights: Float64Array.from(rows, (scans, row) =>
      changes
        ? (2 * changes.spans[row] ** 2) / (1 / weightOf(scans) + 1 / weightOf(changes.from[row]))
        : weightOf(scans)
    )
  };
}

/** Every scan behind a row. */
export function scansOf({rows, changes}: Rows, row: number): number[] {
  return changes ? [...changes.from[row], ...rows[row]] : rows[row];
}

/** For each row, the independent unit that it belongs to, from 0: its cluster, or else its individual. */
export function independentUnits({clusters, individuals}: Model): number[] {
  return clusters ?? individuals;
}

/** The same observations with one individual left out. */
export function without({individuals}: Model, {values, weights}: Observations, individual: number): Observations {
  return {values, weights: weights.map((weight, row) => (individuals[row] === individual ? 0 : weight))};
}

/** The model of some of its rows, given in rising order, for estimates alone: it has no blocks to permute. */
export function restrict(model: Model, kept: readonly number[]): Model {
  const {rows, changes, individuals, columns, runs, strata, clusters} = model;
  const pick = <T>(values: ArrayLike<T>) => kept.map((row) => values[row]);
  let end = 0;
  const ends = runs.map((runEnd) => {
    while (kept[end] < runEnd) ++end;
    return end;
  });
  return {
    ...model,
    rows: pick(rows),
    changes: changes && {from: pick(changes.from), spans: pick(changes.spans)},
    individuals: renumber(pick(individuals)),
    columns: columns.map((column) => Float64Array.from(pick(column))),
    runs: [...new Set(ends)].filter((end) => end > 0),
    blocks: [],
    strata: pick(strata),
    clusters: clusters && renumber(pick(clusters))
  };
}

/** Keys as whole numbers from 0, in order of first appearance. */
export function renumber(keys: readonly unknown[]): number[] {
  const numbers = new Map<unknown, number>();
  return keys.map((key) => numbers.get(key) ?? (numbers.set(key, numbers.size), numbers.size - 1));
}
