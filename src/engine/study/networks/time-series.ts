import {range, sum} from "d3-array";
import {type Grid, transpose, upright} from "../../formats/grid.js";
import {type Kernels, createKernels, reserve} from "../../formats/kernels.js";
import {plainLabel} from "../../formats/labels.js";
import {limitNodes} from "../../limits.js";
import {refuse} from "../../problems.js";
import {arePositions, numbersOf} from "./labels.js";
import type {Square} from "./matrix.js";
import {partialCorrelations} from "./partial.js";
import type {ReadingPlan} from "./scan.js";

const FEW_TIME_POINTS = 20;
export const TURNED = "The time series had a row for each node, and was turned.";
let kernels: Kernels | undefined;

/** Puts time down the rows, which is how it is taken unless the labels or the number of nodes say otherwise. */
export function orient(stored: Grid, nodeCount?: number): Grid {
  const grid = upright(stored);
  const named = (labels?: string[]) => Boolean(labels?.some((label) => isNaN(+label)) && !arePositions(labels));
  const byLabels = named(grid.rowLabels) && !named(grid.columnLabels) && (nodeCount ?? grid.rows) === grid.rows;
  // Nobody labels time points with names or codes, so such columns are nodes even when they are not the atlas's.
  const headed = grid.columnLabels?.every((label) => isNaN(+label) || +label % 1 === 0) && !isEven(grid.columnLabels);
  const bySize = grid.rows === nodeCount && grid.columns !== nodeCount && (!headed || named(grid.rowLabels));
  return byLabels || bySize ? {...transpose(grid), repairs: [...grid.repairs, TURNED]} : grid;
}

/** Whether labels hold numbers that rise in equal steps, as times do. */
function isEven(labels: string[]): boolean {
  const numbers = numbersOf(labels);
  return Boolean(numbers?.every((number, k) => number - numbers[0] === k * (numbers[1] - numbers[0])));
}

/** Pearson or partial correlations of the columns. One that is constant or mostly missing is a missing node. */
export function fromTimeSeries(
  grid: Grid,
  {measure, background}: Pick<ReadingPlan, "measure" | "background"> = {}
): Square {
  const {columns: n, values} = grid;
  limitNodes(n);
  rejectMatrix(grid);
  const [repairs, warnings] = [[...grid.repairs], [...(grid.warnings ?? [])]];
  const measured = unscrubbed(grid, repairs, warnings);
  const {times, lacks} = usable(grid, measured);
  if (times.length < measured.length) repairs.push("Time points with missing values were left out.");
  if (times.length < FEW_TIME_POINTS) warnings.push(`Correlations rest on fewer than ${FEW_TIME_POINTS} time points.`);
  // The background is no node, and must not be partialled out of those that are.
  if (background && measure === "partial") lacks[background.position] = true;

  const wasm = (kernels ??= createKernels());
  const [width, length] = [n, times.length].map((size) => (size + 3) & ~3);
  const out = wasm.base() + 8 * width * length;
  const memory = reserve(wasm, out + 8 * width * width);
  const series = new Float64Array(memory, wasm.base(), width * length).fill(0);
  for (let j = 0; j < n; ++j) {
    const one = series.subarray(j * length, j * length + times.length);
    for (let t = 0; t < one.length; ++t) one[t] = values[times[t] * n + j];
    if (lacks[j]) one.fill(NaN);
    else standardize(one);
  }
  wasm.dotProducts(wasm.base(), width, length, out);

  const products = new Float64Array(memory, out, width * width);
  for (let i = 0; i < n; ++i) {
    for (let j = 0; j <= i; ++j) {
      // Round-off must not hide that two series are the same.
      const r = products[i * width + j];
      products[i * n + j] = Math.abs(r) > 1 - 1e-13 ? Math.sign(r) : r;
    }
  }
  if (measure === "partial") {
    const lacking = partialCorrelations(products, n, (j) => series.subarray(j * length, j * length + times.length));
    if (lacking > Number(Boolean(background)))
      warnings.push("Nodes are missing, so the partial correlations of the rest do not control for them.");
  }
  return {
    size: n,
    values: products.subarray(0, n * n),
    lowerOnly: true,
    labels: grid.columnLabels?.map(plainLabel),
    timePoints: times.length,
    repairs,
    warnings
  };
}

/**
 * The time points that were measured. Scrubbing tools keep a censored one as a row of zeros, or of some other filler,
 * which would correlate every node with every other. In counts of rare events such rows are data.
 */
function unscrubbed({rows, columns, values}: Grid, repairs: string[], warnings: string[]): number[] {
  const row = (t: number) => values.subarray(t * columns, (t + 1) * columns);
  const fillers = range(rows).map((t) => fillerOf(row(t)));
  const varied = range(rows).filter((t) => fillers[t] === undefined);
  if (
    varied.filter((t, k) => k && row(t).every((value, j) => Object.is(value, values[varied[k - 1] * columns + j])))
      .length > 2
  ) {
    warnings.push(
      "Some time points repeat the one before exactly, as scrubbed ones do once standardised, and were taken as measured."
    );
  }
  if (varied.length === rows || !varied.length) return range(rows);
  const live = range(columns).filter((j) => varied.some((t) => values[t * columns + j]));
  const usual = new Set(fillers);
  const alike = sum(varied, (t) => sum(live, (j) => Number(usual.has(values[t * columns + j]))));
  if (alike > 0.1 * varied.length * live.length) {
    warnings.push(
      "Some time points hold one value in every node, and were taken as measured. Scrubbed ones should be NaN."
    );
    return range(rows);
  }
  repairs.push("Time points that hold only zeros, or one other value, were taken for scrubbed and left out.");
  return varied;
}

/** The one value that all of a time point's nodes hold, but for those that are missing. */
function fillerOf(row: Float64Array): number | undefined {
  const first = row.find((value) => !isNaN(value));
  if (row.every((value) => value === first || isNaN(value)) && row.filter((value) => value === first).length > 2)
    return first;
}

function usable({columns, values}: Grid, measured: number[]): {times: number[]; lacks: boolean[]} {
  const seen = new Int32Array(columns);
  let most = 0;
  for (const t of measured) {
    for (let j = 0; j < columns; ++j) {
      const value = values[t * columns + j];
      if (Number.isFinite(value)) most = Math.max(most, ++seen[j]);
      else if (!Number.isNaN(value)) {
        refuse("A value is infinite.", "Put the value there, or NaN.", `time point ${t + 1}, node ${j + 1}`);
      }
    }
  }
  const lacks = Array.from(seen, (points) => points <= most / 2);
  const gappy = lacks.flatMap((lacking, j) => (lacking || seen[j] === measured.length ? [] : j));
  const times = measured.filter((t) => gappy.every((j) => !isNaN(values[t * columns + j])));
  if (times.length < 2) {
    refuse(
      "There are fewer than two complete time points.",
      "Give a row for each time point and a column for each node."
    );
  }
  return {times, lacks};
}

/** Centres a series and scales it to unit length; a constant one becomes NaN. */
function standardize(series: Float64Array): void {
  const first = series[0];
  let total = 0;
  let squares = 0;
  for (let t = 0; t < series.length; ++t) total += series[t] -= first;
  const mean = total / series.length;
  for (let t = 0; t < series.length; ++t) squares += (series[t] -= mean) * series[t];
  const scale = squares > 0 ? 1 / Math.sqrt(squares) : NaN;
  for (let t = 0; t < series.length; ++t) series[t] *= scale;
}

function rejectMatrix({rows, columns, values}: Grid): void {
  if (rows !== columns || rows < 3 || !values.some((value, k) => k % (rows + 1) && value)) return;
  for (let i = 0; i < rows; ++i) {
    for (let j = 0; j < i; ++j)
      if (Math.abs(values[i * rows + j] - values[j * rows + i]) > 1e-6 * Math.abs(values[i * rows + j])) return;
  }
  refuse("This is a symmetric matrix, not a time series.", "Set input: matrix.");
}
