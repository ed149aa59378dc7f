import {groups, range} from "d3-array";
import {type Address, allocate, allocateZeros, doubles, integers, kernels, padded} from "../../linalg/workspace.js";
import {scoped, storeIntegers, storeVectors} from "../../linalg/workspace.js";
import {type Hat, clusterRows, correctForLeverage} from "./clusters.js";
import {type Model, type Observations, independentUnits} from "./model.js";
import {relabel} from "./resample.js";

/** A row whose leverage is this near 1 is fitted exactly. */
export const NO_ROOM = 1e-10;

/**
 * A model and its observations in the kernels' memory; it lives as long as the enclosing `scoped` call.
 * Each outcome is held as its weighted residual from the model without the tested terms. That leaves the statistic as
 * it was, makes reordering the design's rows the permutation of Freedman and Lane (1983), and is what flips act on.
 */
export class Regression {
  readonly length: number;
  /** Sets of cells that the same rows have a value in, and so share one weighted design. */
  readonly patterns: number[][];
  /** Which row of the design each observation meets. */
  readonly order: Address;
  /** What each observation is multiplied by. */
  readonly signs: Address;
  readonly outcomes: Address;
  /** The square roots of the open pattern's weights, 0 for a row without a value. */
  readonly roots: Address;
  readonly basis: Address;
  /** For each pair of tested terms, what each squared residual adds to their covariance. */
  readonly meats: Address;
  /** With clusters, each tested column of the basis, corrected for leverage. */
  readonly adjusted: Address;
  /** 1 − leverage. */
  readonly room: Address;
  /** Each cell's Wald statistic, as of its last `test`. */
  readonly statistics: Address;
  /** The cells to test. */
  readonly picks: Address;
  /** Each row's independent unit, how many there are, and room for a sum over each for every tested term. */
  readonly unitOf: Address;
  readonly unitCount: number;
  readonly sums: Address;
  private readonly design: Address;
  private readonly intercepts: Address;
  private readonly ends: Address;
  private readonly scratch: Address;
  private readonly runOf: Int32Array;
  private readonly original: Model;
  private readonly residualized = new Set<number[]>();
  private rowsOfUnits?: number[][];

  constructor(
    public model: Model,
    private readonly observations: Observations
  ) {
    const {rows, columns, tested, runs} = (this.original = model);
    const {values} = observations;
    const length = (this.length = padded(rows.length));
    const units = independentUnits(model);
    this.unitCount = units.reduce((most, unit) => Math.max(most, unit + 1), 0);
    this.unitOf = storeIntegers(units);
    this.sums = allocate(tested * padded(this.unitCount));
    this.order = allocate(length / 2);
    this.signs = allocate(length);
    this.design = storeVectors(columns, length);
    this.outcomes = storeVectors(values, length);
    this.roots = allocateZeros(length);
    this.intercepts = allocateZeros(length);
    this.basis = allocateZeros(columns.length * length);
    this.meats = allocate(((tested * (tested + 1)) / 2) * length);
    this.adjusted = allocateZeros(tested * length);
    this.room = allocate(length);
    this.statistics = allocate(values.length);
    this.picks = allocate(values.length);
    this.ends = storeIntegers(runs);
    this.scratch = allocate(length + tested * (tested + 1));
    this.runOf = new Int32Array(rows.length);
    runs.forEach((end, run) => this.runOf.fill(run, runs[run - 1] ?? 0, end));
    this.patterns = groups(range(values.length), (cell) => missingRows(values[cell])).map(([, cells]) => cells);
  }

  /** Turns to a pattern's cells as they were observed, picks them all, and fits the design as `fit` does. */
  open(cells: number[]): number {
    const {values, weights} = this.observations;
    const [first, roots, units] = [values[cells[0]], this.column(this.roots), this.column(this.intercepts)];
    const order = integers(this.order, roots.length);
    for (let row = 0; row < roots.length; ++row) {
      roots[row] = Number.isNaN(first[row]) ? 0 : Math.sqrt(weights[row]);
      order[row] = row;
    }
    this.model.runs.forEach((end, run, runs) => {
      const norm = Math.sqrt(innerProduct(roots, roots, runs[run - 1] ?? 0, end)) || 1;
      for (let row = runs[run - 1] ?? 0; row < end; ++row) units[row] = roots[row] / norm;
    });
    doubles(this.signs, this.length).fill(1);
    integers(this.picks, cells.length).set(cells);
    const norm = this.fit();
    if (!this.residualized.has(cells)) for (const cell of cells) this.residualize(cell);
    this.residualized.add(cells);
    return norm;
  }

  /** Fits the design in its present order. Returns the last column's length, or 0 when it cannot be estimated. */
  fit(): number {
    const {design, length, order, roots, intercepts, ends, basis, meats, room} = this;
    const {columns, tested, runs, clusters, variance} = this.model;
    const terms = columns.length;
    const norm = kernels.fitDesign(
      design,
      terms,
      tested,
      length,
      order,
      roots,
      intercepts,
      ends,
      runs.length,
      basis,
      meats,
      room
    );
    if (norm > 0 && variance === "equal") this.pool();
    return norm > 0 && clusters && !this.adjust(terms) ? 0 : norm;
  }

  /** After `fit`, tests the first `count` cells of `picks`. */
  test(count: number): void {
    const {statistics, outcomes, picks, basis, length, meats, scratch} = this;
    const {columns, tested, runs, clusters} = this.model;
    if (!clusters) {
      kernels.testColumns(statistics, outcomes, picks, count, basis, columns.length, tested, length, meats, scratch);
      return;
    }
    const {signs, intercepts, ends, adjusted, unitOf, sums, unitCount} = this;
    const out = doubles(statistics, this.observations.values.length);
    for (const cell of integers(picks, count)) {
      const y = this.address(outcomes, cell);
      out[cell] = kernels.testClustered(
        y,
        signs,
        basis,
        columns.length,
        tested,
        length,
        intercepts,
        ends,
        runs.length,
        adjusted,
        unitOf,
        sums,
        padded(unitCount),
        scratch
      );
    }
  }

  /** After `open`, each of the pattern's Wald statistics: 0 for a cell with no effect at all. */
  observed(cells: number[]): number[] {
    this.test(cells.length);
    const statistics = doubles(this.statistics, this.observations.values.length);
    return cells.map((cell) => (this.showsEffect(cell) ? statistics[cell] : 0));
  }

  /** Puts the tested columns in another order. The outcomes do not depend on them, and so stand. */
  relabel(order: readonly number[]): void {
    const {columns, tested} = (this.model = relabel(this.original, order));
    for (let k = columns.length - tested; k < columns.length; ++k) this.column(this.design, k).set(columns[k]);
  }

  /**
   * Fills `adjusted`, for the leverages of the first `terms` columns: all of them for a standard error, or those that
   * are not tested for scores. False if a tested term leans on a unit that these fit exactly.
   */
  adjust(terms: number): boolean {
    const {columns, tested, rows} = this.model;
    const hat = this.hat(terms);
    const [room, beyond] = [this.column(this.room), this.hat().basis.slice(terms)];
    return range(tested).every((k) => {
      const [out, q] = [this.column(this.adjusted, k), this.column(this.basis, columns.length - tested + k)];
      if (this.unitCount < rows.length) return correctForLeverage(out, q, hat, this.unitRows());
      for (let row = 0; row < out.length; ++row) {
        let free = room[row];
        for (const column of beyond) free += column[row] ** 2;
        out[row] = free > NO_ROOM ? q[row] / Math.sqrt(free) : 0;
      }
      return true;
    });
  }

  /** Views of the fitted design's first `terms` columns. */
  hat(terms = this.model.columns.length): Hat {
    const basis = range(terms).map((term) => this.column(this.basis, term));
    return {basis, units: this.column(this.intercepts), runOf: this.runOf};
  }

  unitRows(): number[][] {
    return (this.rowsOfUnits ??= clusterRows(independentUnits(this.model)));
  }

  /** The rows that have weight, less the terms that they estimate. */
  freedom(): number {
    const [roots, room] = [this.column(this.roots), this.column(this.room)];
    let sum = 0;
    for (let row = 0; row < room.length; ++row) if (roots[row] > 0) sum += room[row];
    return sum;
  }

  /** A cell's coordinate along a tested column of the basis. */
  along(cell: number, term: number): number {
    const {columns, tested} = this.model;
    const q = this.address(this.basis, columns.length - tested + term);
    return kernels.dot(q, this.address(this.outcomes, cell), this.length);
  }

  /** Column k of an array of columns. */
  column(array: Address, k = 0): Float64Array {
    return doubles(this.address(array, k), this.model.rows.length);
  }

  address(array: Address, k: number): Address {
    return array + k * this.length * 8;
  }

  /** False where the tested effect is rounding error, as between two groups that are both all zeros. */
  showsEffect(cell: number): boolean {
    const y = this.address(this.outcomes, cell);
    const rounding = Math.sqrt(kernels.dot(y, y, this.length)) * 1e-12;
    for (let term = 0; term < this.model.tested; ++term) if (Math.abs(this.along(cell, term)) > rounding) return true;
    return false;
  }

  /** With one variance for all, the coordinates along an orthonormal basis are uncorrelated, and each has that variance. */
  private pool(): void {
    const share = 1 / this.freedom();
    for (let a = 0, pair = 0; a < this.model.tested; ++a)
      for (let b = 0; b <= a; ++b) this.column(this.meats, pair++).fill(a === b ? share : 0);
  }

  private residualize(cell: number): void {
    const {basis, length, intercepts, ends} = this;
    const {columns, tested, runs} = this.model;
    const [address, y, roots] = [
      this.address(this.outcomes, cell),
      this.column(this.outcomes, cell),
      this.column(this.roots)
    ];
    for (let row = 0; row < y.length; ++row) y[row] = roots[row] && y[row] * roots[row];
    const before = kernels.dot(address, address, length);
    kernels.removeFit(address, basis, columns.length - tested, length, intercepts, ends, runs.length);
    // What is left of a constant cell is rounding error.
    if (kernels.dot(address, address, length) <= before * 1e-24) y.fill(0);
  }
}

/** Works on a regression, and then frees it. */
export function withRegression<T>(model: Model, observations: Observations, work: (regression: Regression) => T): T {
  return scoped(() => work(new Regression(model, observations)));
}

function missingRows(values: Float64Array): string {
  let key = "";
  for (let row = 0; row < values.length; ++row) if (Number.isNaN(values[row])) key += `${row},`;
  return key;
}

export function innerProduct(x: Float64Array, y: Float64Array, start = 0, end = x.length): number {
  let sum = 0;
  for (let i = start; i < end; ++i) sum += x[i] * y[i];
  return sum;
}

/** y −= factor · x. */
export function subtract(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; ++i) y[i] -= factor * x[i];
}
