import {InputError} from "../errors.js";
import {limitNodes} from "../limits.js";
import {count, quoted, refuse} from "../problems.js";
import type {Cells, Row} from "./cells.js";
import type {Grid} from "./grid.js";
import {withoutMargins} from "./margins.js";

export const DECIMAL_COMMAS = "Commas in numbers were read as decimal marks.";

/** Finds the title, header and row labels around a matrix or a time series, and returns the numbers within. */
export function textGrid(cells: Cells, kind: "matrix" | "timeseries", nodeCount?: number): Grid {
  const repairs = cells.decimalCommas ? [DECIMAL_COMMAS] : [];
  const inner = withoutMargins(cells, withoutTitle(cells, repairs), kind);
  const grid = gridWithin(inner.cells, inner.rows, kind, repairs, nodeCount);
  return inner.labels && inner.labels.length >= grid.rows ? {...grid, rowLabels: inner.labels.slice(-grid.rows)} : grid;
}

function gridWithin(cells: Cells, lines: Row[], kind: string, repairs: string[], nodeCount?: number): Grid {
  let rows = lines;
  const width = rows.reduce((most, row) => Math.max(most, row.filled), 0);
  const full = rows.filter((row) => row.filled);
  const header = hasHeader(cells, full, kind, width) ? cells.fields(full[0]).slice(0, full[0].filled) : undefined;
  // A row of blanks is a missing node only where the matrix would be too short without it.
  if (header) rows = rows.slice(rows.indexOf(full[0]) + 1);
  const complete = full.length >= (header?.length ?? nodeCount ?? width) + Number(Boolean(header));
  if (kind === "timeseries" || complete || rows.some((row) => cells.words.has(row.start)) || header?.[0] === "") {
    rows = rows.filter((row) => row.filled);
  }
  if (!rows.length) refuse("There is a header but no numbers.", "Export the file again.");

  const labelled = hasRowLabels(cells, rows, kind, width, header);
  const timed = kind === "timeseries" && !labelled && width !== nodeCount && startsWithTimes(cells, rows);
  if (timed) repairs.push("The first column only rises, so it was taken for the time and skipped.");
  const skip = Number(labelled || timed);
  const rowLabels = skip ? rows.map((row) => cells.fields(row, 1)[0]) : undefined;
  rejectWords(cells, rows, (column) => column >= skip);
  const labels = header ?? commentLabels(cells, width);
  // R's write.table leaves out the corner cell.
  const cornered = skip && labels?.length === width;
  const columnLabels = cornered ? labels.slice(1) : labels;
  let columns = columnLabels?.length ?? width - skip;
  const lengths = rows.map((row) => row.length - skip);
  if (kind === "matrix") {
    const triangle = readTriangle(cells, rows, skip, columnLabels?.length ?? nodeCount);
    if (triangle) return {...triangle, rowLabels, columnLabels, repairs};
  }
  // pandas leaves a missing node blank, even when it is the last.
  const wanted = kind === "matrix" ? rows.length : (nodeCount ?? 0);
  if (!columnLabels && columns < wanted && lengths.every((length) => length >= wanted)) columns = wanted;
  rejectRagged(rows, skip, columns);

  // Closing the gaps in place is safe, because no row moves to a later position.
  const {values} = cells;
  rows.forEach(({start}, i) => {
    if (start + skip !== i * columns) values.copyWithin(i * columns, start + skip, start + skip + columns);
  });
  return {
    rows: rows.length,
    columns,
    values: values.subarray(0, rows.length * columns),
    rowLabels,
    columnLabels,
    repairs
  };
}

/** Leaves out lines of text that stand above the table and are much narrower than it. */
export function withoutTitle(cells: Cells, repairs: string[]): Row[] {
  const {rows, words} = cells;
  if (!rows.some((row) => row.filled)) refuse("The file holds no numbers.", "Export it again, or exclude this person.");
  const width = rows.slice(0, 20).reduce((most, row) => Math.max(most, row.filled), 0);
  const isTitle = (row: Row) => words.has(row.start) && row.filled <= Math.max(1, width / 2) && width > 2;
  let top = 0;
  for (let i = 0; i < Math.min(10, rows.length - 1); ++i) {
    const numbers = cells.values.subarray(rows[i].start, rows[i].start + rows[i].filled);
    if (isTitle(rows[i]) && (rows[i].filled === 1 || wordsIn(cells, rows[i]) > 1 || numbers.every(isNaN))) top = i + 1;
    else if (rows[i].filled) break;
  }
  if (top) repairs.push("Lines of text above the numbers were skipped.");
  return rows.slice(top);
}

function wordsIn({words}: Cells, {start, filled}: Row): number {
  let total = 0;
  for (let k = 0; k < filled && words.size; ++k) total += Number(words.has(start + k));
  return total;
}

function hasHeader(cells: Cells, full: Row[], kind: string, width: number): boolean {
  const [top] = full;
  const {values, words} = cells;
  const line = values.subarray(top.start, top.start + top.filled);
  const names = wordsIn(cells, top) - Number(words.has(top.start));
  if (names > 0 && names >= (top.filled - 1) / 2 && !cells.fields(top).some(isSpreadsheetError)) return true;
  if (full.length < 3 || top.filled < width - 1 || commentLabels(cells, width)) return false;

  // A header of numbers is told from data by being distinct whole numbers in a row that the data have no room for.
  const cornered = isNaN(line[0]);
  const codes = line.subarray(Number(cornered));
  if (codes.length < 2 || !areCodes(codes)) return false;
  if (kind === "timeseries") {
    // The first time points are often scrubbed, and then hold only zeros.
    const below = full.slice(1).map(({start, filled}) => values.subarray(start, start + filled));
    const next = below.find((row) => row.some((value) => value && value !== row[0])) ?? below[0];
    return counts(codes) || next.some((value) => value % 1);
  }
  if (full.length === codes.length + 1) return !words.has(top.start) || full.length === width;
  return width > 4 && counts(line.subarray(1)) && counts(full.slice(1).map((row) => values[row.start]));
}

function hasRowLabels({values, words}: Cells, rows: Row[], kind: string, width: number, header?: string[]): boolean {
  const named = rows.filter(({start}) => words.has(start) && !isSpreadsheetError(words.get(start)!));
  if (named.length > rows.length / 2) return true;
  const first = rows.map((row) => values[row.start]);
  if (header && (header[0] === "" || header.length === width - 1)) return first.every((value) => !isNaN(value));
  if (kind === "matrix") return width === rows.length + 1 && areCodes(first);
  return (rows.length > 4 && counts(first)) || /^(time|t|tr|frame|volume|index|timepoint)$/i.test(header?.[0] ?? "");
}

function startsWithTimes({values}: Cells, rows: Row[]): boolean {
  return rows.length >= 15 && rows.every(({start}, t) => !t || values[start] > values[rows[t - 1].start]);
}

/** AFNI writes labels as `#2001 #2002`, and NumPy writes its header after one `#`. */
function commentLabels({comment}: Cells, width: number): string[] | undefined {
  const labels = comment?.map((field) => field.replace(/^[#%]\s*/, "")).filter(Boolean);
  if (labels?.length === width && width > 2 && !labels.some((label) => label.endsWith(":"))) return labels;
}

function isSpreadsheetError(text: string): boolean {
  return /^#[A-Z/0]+[!?]$/.test(text);
}

function areCodes(values: Float64Array | number[]): boolean {
  return values.every((value) => Number.isInteger(value) && value >= 0) && new Set(values).size === values.length;
}

/** Whether these are 0, 1, 2, … or 1, 2, 3, … */
function counts(values: Float64Array | number[]): boolean {
  return (values[0] === 0 || values[0] === 1) && values.every((value, i) => value === values[0] + i);
}

/** Refuses text in those columns of these rows where numbers belong. */
export function rejectWords(
  {words}: Cells,
  rows: Row[],
  numeric: (column: number) => boolean,
  placeOf = (line: number, column: number) => `line ${line}, column ${column}`
): void {
  const problems = [];
  let i = 0;
  for (const [position, word] of words) {
    while (i + 1 < rows.length && rows[i + 1].start <= position) ++i;
    const column = position - rows[i].start;
    if (column < 0 || column >= rows[i].length || !numeric(column)) continue;
    problems.push({
      place: placeOf(rows[i].line, column + 1),
      cause: `${quoted(word)} is not a number.`,
      remedy: "Put the value there, or NaN if it is missing."
    });
    if (problems.length === 3) break;
  }
  if (problems.length) throw new InputError(problems);
}

function rejectRagged(rows: Row[], skip: number, columns: number): void {
  const odd = rows.filter(({length, filled}) => length - skip < columns || filled - skip > columns);
  if (!odd.length) return;
  // When one long row set the width, it is that row which is wrong.
  const long = odd.length === rows.length - 1 && rows.length > 2 ? rows.find((row) => !odd.includes(row)) : undefined;
  const [row, expected] = long ? [long, odd[0].length - skip] : [odd[0], columns];
  const cut = row === rows.at(-1) && row.length - skip < expected;
  refuse(
    `This line has ${count(row.length - skip, "value")} where ${count(expected)} are expected${cut ? ": the file seems cut short" : ""}.`,
    cut ? "Copy or export the file again." : "Give every line one value for each node, with NaN for a missing one.",
    `line ${row.line}`
  );
}

/** Reads rows that grow or shrink by one value each. The other triangle comes back as NaN. */
function readTriangle(
  cells: Cells,
  rows: Row[],
  skip: number,
  nodeCount?: number
): Pick<Grid, "rows" | "columns" | "values"> | undefined {
  const m = rows.length;
  const has = (row: Row, length: number) => row.filled - skip <= length && [0, 1].includes(row.length - skip - length);
  const lower = rows.every((row, i) => has(row, i + 1));
  if (m < 3 || !(lower || rows.every((row, i) => has(row, m - i)))) return;
  const ends = new Set(rows.map((row, i) => cells.values[row.start + skip + (lower ? i : 0)]));
  if (nodeCount === undefined && ends.size > 1) {
    refuse(
      "It is unclear whether this triangle includes the diagonal.",
      "Name an atlas table in nodes, to fix their number."
    );
  }
  const n = nodeCount === m + 1 && ends.size > 1 ? m + 1 : m;
  limitNodes(n);
  const values = new Float64Array(n * n).fill(NaN);
  rows.forEach(({start}, i) => {
    const row = cells.values.subarray(start + skip, start + skip + (lower ? i + 1 : m - i));
    values.set(row, lower ? (i + n - m) * n : i * n + i + n - m);
  });
  return {rows: n, columns: n, values};
}
