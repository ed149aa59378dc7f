import {groups, range} from "d3-array";
import {type Address, allocate, allocateZeros, doubles, integers, kernels, padded} from "../../linalg/workspace.js";
import {scoped, storeDoubles, storeIntegers, storeVectors} from "../../linalg/workspace.js";
import type {Model, Observations} from "./model.js";

/** Cells that the same rows have a value in, and so share one weighted design. */
export interface Pattern {
  cells: number[];
  /** The square roots of the weights, 0 for a row without a value. */
  roots: Address;
  units: Address;
  /** Room for a list of its cells. */
  picks: Address;
}

/**
 * A model and its observations in the kernels' memory; it lives as long as the enclosing `scoped` call.
 * Each outcome is held as its weighted residual from the model without the tested terms, which leaves the statistic
 * as it was, and makes reordering the design's rows the permutation of Freedman and Lane (1983).
 */
export class Regression {
  readonly length: number;
  readonly patterns: Pattern[];
  /** Which row of the design each observation meets. */
  readonly order: Address;
  readonly design: Address;
  readonly outcomes: Address;
  readonly basis: Address;
  readonly meats: Address;
  /** 1 − leverage. */
  readonly room: Address;
  /** Each cell's Wald statistic, as of its last `test`. */
  readonly statistics: Address;
  private readonly ends: Address;
  private readonly scratch: Address;

  constructor(
    readonly model: Model,
    {values, weights}: Observations
  ) {
    const {rows, columns, tested, runs} = model;
    const length = (this.length = padded(rows.length));
    this.order = storeIntegers(range(rows.length));
    this.design = storeVectors(columns, length);
    this.outcomes = storeVectors(values, length);
    this.basis = allocateZeros(columns.length * length);
    this.meats = allocate(((tested * (tested + 1)) / 2) * length);
    this.room = allocate(length);
    this.statistics = allocate(values.length);
    this.ends = storeIntegers(runs);
    this.scratch = allocate(length + tested * (tested + 1));
    this.patterns = groups(range(values.length), (cell) => missingRows(values[cell])).map(([, cells]) => {
      const roots = weights.map((weight, row) => (Number.isNaN(values[cells[0]][row]) ? 0 : Math.sqrt(weight)));
      return {
        cells,
        roots: storeDoubles(roots),
        units: storeDoubles(unitIntercepts(roots, runs)),
        picks: storeIntegers(cells)
      };
    });
    for (const pattern of this.patterns) this.residualize(pattern);
  }

  /** Fits the design in its present order. Returns 0 when the tested terms cannot be estimated. */
  fit({roots, units}: Pattern, terms = this.model.columns.length, tested = this.model.tested): number {
    const {design, length, order, ends, basis, meats, room} = this;
    return kernels.fitDesign(
      design,
      terms,
      tested,
      length,
      order,
      roots,
      units,
      ends,
      this.model.runs.length,
      basis,
      meats,
      room
    );
  }

  /** After `fit`, tests the first `count` cells in the pattern's `picks`. */
  test({picks}: Pattern, count: number): void {
    const {statistics, outcomes, basis, length, meats, scratch, model} = this;
    kernels.testColumns(
      statistics,
      outcomes,
      picks,
      count,
      basis,
      model.columns.length,
      model.tested,
      length,
      meats,
      scratch
    );
  }

  /** Every cell's Wald statistic: 0 for a cell with no effect at all, and NaN for one that cannot be tested. */
  testAll(): Float64Array {
    const result = new Float64Array(this.patterns.reduce((count, {cells}) => count + cells.length, 0)).fill(NaN);
    for (const pattern of this.patterns) {
      if (!this.fit(pattern)) continue;
      integers(pattern.picks, pattern.cells.length).set(pattern.cells);
      this.test(pattern, pattern.cells.length);
      const statistics = doubles(this.statistics, result.length);
      for (const cell of pattern.cells) result[cell] = this.showsEffect(cell) ? statistics[cell] : 0;
    }
    return result;
  }

  /** Column k of an array of columns. */
  column(array: Address, k = 0): Float64Array {
    return doubles(array + k * this.length * 8, this.model.rows.length);
  }

  /** False where the tested effect is rounding error, as between two groups that are both all zeros. */
  private showsEffect(cell: number): boolean {
    const {columns, tested} = this.model;
    const product = (array: Address, k: number) =>
      kernels.dot(array + k * this.length * 8, this.outcomes + cell * this.length * 8, this.length);
    const rounding = Math.sqrt(product(this.outcomes, cell)) * 1e-12;
    return range(columns.length - tested, columns.length).some(
      (term) => Math.abs(product(this.basis, term)) > rounding
    );
  }

  private residualize(pattern: Pattern): void {
    const {columns, tested, runs} = this.model;
    const nuisance = columns.length - tested;
    this.fit(pattern, nuisance, 0);
    const [roots, units] = [this.column(pattern.roots), this.column(pattern.units)];
    for (const cell of pattern.cells) {
      const y = this.column(this.outcomes, cell);
      for (let row = 0; row < y.length; ++row) y[row] = roots[row] && y[row] * roots[row];
      const before = innerProduct(y, y);
      runs.forEach((end, run) => removeAlong(y, units, runs[run - 1] ?? 0, end));
      for (let term = 0; term < nuisance; ++term) removeAlong(y, this.column(this.basis, term));
      // What is left of a constant cell is rounding error.
      if (innerProduct(y, y) <= before * 1e-24) y.fill(0);
    }
  }
}

export function waldStatistics(model: Model, observations: Observations): Float64Array {
  return scoped(() => new Regression(model, observations).testAll());
}

function missingRows(values: Float64Array): string {
  let key = "";
  for (let row = 0; row < values.length; ++row) if (Number.isNaN(values[row])) key += `${row},`;
  return key;
}

function unitIntercepts(roots: Float64Array, runs: number[]): Float64Array {
  const units = roots.slice();
  runs.forEach((end, run) => {
    const start = runs[run - 1] ?? 0;
    const norm = Math.sqrt(innerProduct(roots, roots, start, end));
    if (norm > 0) for (let row = start; row < end; ++row) units[row] /= norm;
  });
  return units;
}

function innerProduct(x: Float64Array, y: Float64Array, start = 0, end = x.length): number {
  let sum = 0;
  for (let i = start; i < end; ++i) sum += x[i] * y[i];
  return sum;
}

/** Removes y's part along a unit vector, and returns its size. */
export function removeAlong(y: Float64Array, unit: Float64Array, start = 0, end = y.length): number {
  const along = innerProduct(y, unit, start, end);
  for (let i = start; i < end; ++i) y[i] -= along * unit[i];
  return along;
}
