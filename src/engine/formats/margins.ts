import {greatest, range} from "d3-array";
import type {Cells, Row} from "./cells.js";

const MOST_COLUMNS = 4;

/**
 * Takes off the columns of text that stand to the right of the numbers, or to their left where there are several, and
 * gives a label for each filled row from among them. A single column on the left is no margin: it may be numbers, or have no heading.
 */
export function withoutMargins(
  cells: Cells,
  rows: Row[],
  kind: string
): {cells: Cells; rows: Row[]; labels?: string[]} {
  const full = rows.filter((row) => row.filled);
  const width = full.at(-1)?.filled ?? 0;
  const isWord = (row: Row, j: number) => j < row.filled && /^[^#]/.test(cells.words.get(row.start + j) ?? "");
  const isText = (j: number) => full.filter((row) => isWord(row, j)).length > Math.max(1, full.length / 2);
  const reach = cells.words.size < full.length / 2 ? 0 : Math.min(MOST_COLUMNS, (width - 2) >> 1);
  const left = range(reach).findLast((j) => j && isText(j)) ?? -1;
  const right = range(width - reach, width).find(isText) ?? width;
  if (left < 0 && right === width) return {cells, rows};

  const [top, ...below] = full;
  const heading = new Set(cells.fields(top));
  const columns = [...range(Math.max(left + 1, 1)), ...range(right, width)].filter(isText);
  const lists = columns.map((j) => full.map((row) => cells.words.get(row.start + j) ?? cells.fields(row)[j] ?? ""));
  // The column that the header repeats, or else the one with most names.
  const labels = greatest(lists, (list) => new Set(list).size + list.filter((label) => heading.has(label)).length)!;
  // Only a series that has a row for each node can have labels there, and those are distinct.
  if (kind !== "matrix" && new Set(labels.slice(1)).size < below.length) return {cells, rows};

  // A short header names the nodes alone, or leaves out the corner as R's does.
  const kept = right - left - 1;
  const bare = top.filled === kept && (kind !== "matrix" || below.length === kept);
  const shift = top.filled === width - 1 && !bare ? 1 : 0;
  const header = bare ? [0, kept] : [Math.max(0, left + 1 - shift), left < 0 ? kept - shift : kept];
  const skips = new Map<Row, number>();
  const inner = rows.map((row) => {
    const [skip, most] = row === top ? header : [left + 1, kept];
    const within = (length: number) => Math.max(0, Math.min(length - skip, row.filled > width ? Infinity : most));
    const own = {...row, start: row.start + skip, length: within(row.length), filled: within(row.filled)};
    skips.set(own, skip);
    return own;
  });
  const fields = (row: Row, most = row.length) => cells.fields(row).slice(skips.get(row)).slice(0, most);
  return {cells: {...cells, fields}, rows: inner, labels};
}
