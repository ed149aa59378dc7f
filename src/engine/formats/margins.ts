import {greatest, range} from "d3-array";
import type {Cells, Row} from "./cells.js";

const MOST_COLUMNS = 4;

/**
 * Takes off the columns of text that stand to the right of the numbers, or to their left where there are several, and
 * gives the rows' labels from among them. A single column on the left is no margin: it may be numbers, or have no heading.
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

  const [top] = full;
  const headed = range(left + 1, right).filter((j) => isWord(top, j)).length > 1 || full.length > right - left - 1;
  const body =
    headed && kind === "matrix"
      ? full.slice(1)
      : full.filter((row) => row !== top || !isWord(row, Math.max(left + 1, 1)));
  const heading = new Set(cells.fields(top));
  const columns = [...range(Math.max(left + 1, Number(isText(0)))), ...range(right, width)].filter(isText);
  const lists = columns.map((j) => body.map((row) => cells.words.get(row.start + j) ?? cells.fields(row)[j] ?? ""));
  // The column that the header repeats, or else the one with most names.
  const labels = greatest(lists, (list) => new Set(list).size + list.filter((label) => heading.has(label)).length)!;
  // Only a series that has a row for each node can have labels there, and those are distinct.
  if (kind !== "matrix" && new Set(labels).size < labels.length) return {cells, rows};

  const kept = right - left - 1;
  // A header may name the nodes alone, or leave out the corner as R's does.
  const skipOf = (row: Row) =>
    row !== top || body[0] === top ? left + 1 : top.filled === kept ? 0 : Math.max(0, left + 1 - (width - top.filled));
  const keptOf = (row: Row) => (row === top && left < 0 && top.filled !== kept ? kept - (width - top.filled) : kept);
  const skips = new Map<Row, number>();
  const inner = rows.map((row) => {
    const [skip, most] = [skipOf(row), keptOf(row)];
    const within = (length: number) => Math.max(0, Math.min(length - skip, row.filled > width ? Infinity : most));
    const own = {...row, start: row.start + skip, length: within(row.length), filled: within(row.filled)};
    skips.set(own, skip);
    return own;
  });
  const fields = (row: Row, most = row.length) => cells.fields(row).slice(skips.get(row)).slice(0, most);
  return {cells: {...cells, fields}, rows: inner, labels};
}
