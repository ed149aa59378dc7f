/** One regression across people, asked of every cell. Plain data, so that it can cross to a worker thread. */
export interface Model {
  /** The scans that are averaged into each row. */
  rows: number[][];
  /** Which individual each row belongs to, from 0. */
  individuals: number[];
  /** The design without its intercept, with the `tested` columns last. */
  columns: Float64Array[];
  tested: number;
  /** Where each run of rows with an intercept of its own ends: one run in all, or one for each individual. */
  runs: number[];
  /** Sets of rows that may change places when the tested effect is absent. */
  blocks: number[][];
  /** For each row, the set within which the variance is taken to be equal when counting degrees of freedom. */
  strata: number[];
}

/** The data of a model's rows: one array of values for each cell (NaN where missing), and the weights. */
export interface Observations {
  values: Float64Array[];
  weights: Float64Array;
}

/**
 * Gathers scans into the model's rows. Repeated scans give their weighted mean, and their mean weight: people differ
 * far more than one person's scans do, so a second scan does not make someone count twice.
 */
export function observe({rows}: Model, values: readonly ArrayLike<number>[], weights: ArrayLike<number>): Observations {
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
  return {
    values: values.map((cell) => new Float64Array(rows.length).map((_, row) => meanOf(cell, rows[row]))),
    weights: Float64Array.from(rows, (scans) => scans.reduce((sum, scan) => sum + weights[scan], 0) / scans.length)
  };
}

/** The same observations with one individual left out. */
export function without({individuals}: Model, {values, weights}: Observations, individual: number): Observations {
  return {values, weights: weights.map((weight, row) => (individuals[row] === individual ? 0 : weight))};
}
