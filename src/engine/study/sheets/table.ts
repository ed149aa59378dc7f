import {greatest} from "d3-array";
import {dsvFormat} from "d3-dsv";
import {InputError} from "../../errors.js";
import type {Files} from "../../files.js";
import {readWhole, requireText} from "../../formats/bytes.js";
import {decompressed} from "../../formats/compression.js";
import {decodeText, isUtf8, narrow} from "../../formats/encoding.js";
import {plainLabel} from "../../formats/labels.js";
import {isMissing, parseNumber} from "../../formats/numbers.js";
import {storedTable} from "../../formats/stored-table.js";
import {count, quoted, refuse} from "../../problems.js";
import {suggest} from "../suggest.js";
import {designRows} from "./fsl.js";
import {withoutEdges} from "./wide.js";

/** A participants or atlas table, all as trimmed text. */
export interface Table {
  path: string;
  digest: string;
  /** A table without a header has column1, column2 and so on. */
  columns: string[];
  headed: boolean;
  rows: TableRow[];
  delimiter?: string;
  /** What was done to read it, as the end of a sentence that starts with the table. */
  repairs: string[];
}

export interface TableRow {
  line: number;
  cells: string[];
}

type HeaderTest = (row: TableRow) => boolean;

/**
 * Reads a table. `expected` names columns that it may have, which tell its header from a title or from data. With
 * `isWanted`, it has a column for each edge, and others than the expected and the wanted may be dropped.
 */
export async function readTable(
  files: Files,
  path: string,
  expected: string[],
  isWanted?: (heading: string) => boolean
): Promise<Table> {
  const bytes = await decompressed(readWhole(files, path), files);
  const keys = new Set(expected.map(columnKey));
  const isExpected = (cell: string) => keys.has(columnKey(tidy(cell)));
  const isHeader = ({cells}: TableRow) => cells.some(isExpected);
  const repairs: string[] = [];
  const source = {path, digest: files.digest(bytes), repairs};
  const stored = await storedTable(files, path, bytes, isExpected, repairs);
  if (stored) return {...source, ...findHeader(numbered(stored), isHeader, repairs, false)};

  requireText(narrow(bytes));
  const cut = isWanted && withoutEdges(bytes, isExpected, isWanted);
  const {rows, delimiter} = cut ? {...cut, rows: split(cut.text, cut.delimiter)} : textRows(bytes, isHeader, repairs);
  return {...source, delimiter, ...findHeader(rows, isHeader, repairs, delimiter === " ")};
}

function numbered(rows: string[][]): TableRow[] {
  return rows.map((cells, i) => ({line: i + 1, cells: cells.map(tidy)}));
}

function textRows(bytes: Uint8Array, isHeader: HeaderTest, repairs: string[]): {rows: TableRow[]; delimiter: string} {
  if (!isUtf8(narrow(bytes)))
    repairs.push("is not Unicode, and was read as Windows-1252: if its letters look wrong, save it as UTF-8");
  const text = decodeText(bytes)
    .replace(/\r+\n|\r/g, "\n")
    .replaceAll("\x1a", "");
  const design = designRows(text);
  if (design) return {rows: design, delimiter: " "};
  const delimiter = /^sep=([\t ,;|:])\n/.exec(text)?.[1] ?? sniff(text, isHeader);
  const rows = split(text, delimiter);
  if (delimiter !== " ") rejectOpenQuote(text, delimiter);
  // A lookup table of FreeSurfer or MRtrix has comments, one of which is only roughly a header.
  const width = usualWidth(rows.filter(isEntry));
  return {
    rows: rows.filter((row) => delimiter !== " " || isEntry(row) || (row.cells.length === width && isHeader(row))),
    delimiter
  };
}

function isEntry({cells}: TableRow): boolean {
  return cells.some(Boolean) && !cells[0].startsWith("#");
}

/** A quote that is never closed would swallow the rows below it. */
function rejectOpenQuote(text: string, delimiter: string): void {
  const opening = new RegExp(`(?<=^|[${delimiter}]) *"([^"]*(?:""[^"]*)*)(" *(?=[${delimiter}]|$))?`, "gm");
  for (const {index, 1: inside, 2: closing} of text.matchAll(opening)) {
    if (closing) continue;
    const line = text.slice(0, index).split("\n").length;
    const cause = `The cell that starts with ${quoted(inside.split(delimiter)[0])} opens a quote, and does not end with one.`;
    refuse(cause, 'Remove the quote. Inside a quoted cell, write a quote as "".', `line ${line}`);
  }
}

function split(text: string, delimiter: string): TableRow[] {
  const paddedQuotes = new RegExp(`(?<=^|[${delimiter}]) *("[^"]*(?:""[^"]*)*") *`, "gm");
  const parsed =
    delimiter === " "
      ? text.split("\n").map((line) => Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([all, inner]) => inner ?? all))
      : dsvFormat(delimiter).parseRows(text.replace(paddedQuotes, "$1"));
  let line = 1;
  return parsed.map((cells) => {
    const row = {line, cells: cells.map(tidy)};
    line += cells.join("").split("\n").length;
    return row;
  });
}

/**
 * Trims a cell. It unwraps Python's b'007', and the ="007" with which people keep a spreadsheet from dropping zeros, and
 * shortens a code that NumPy or MATLAB wrote as 1.0000000e+00.
 */
function tidy(cell: string): string {
  return plainLabel(cell.replace(/[\u200b\ufeff]/g, "").trim())
    .replace(/^="(.*)"$/, "$1")
    .replace(/^-?\d\.\d{6,}e\+0\d$/, (number) => String(Number(number)))
    .replace(/\s+/g, " ")
    .normalize();
}

/** The delimiter that shows a header, and gives most lines as many cells. Spaces count only when nothing else does. */
function sniff(text: string, isHeader: HeaderTest): string {
  const sample = text
    .slice(0, 2 ** 17)
    .split("\n", 50)
    .join("\n")
    // The parser takes whatever follows a closing quote for a delimiter, so quoted cells would agree with any.
    .replace(/(?<=^|[\s;,|])"[^"]*(""[^"]*)*"/g, "0");
  const agreement = (delimiter: string) => {
    const rows = split(sample, delimiter).filter(isEntry);
    const width = usualWidth(rows);
    return width > 1 ? rows.filter(({cells}) => cells.length === width).length / rows.length : 0;
  };
  const marks = [..."\t;,|"].filter(agreement);
  const heading = marks.filter((mark) => split(sample, mark).some((row) => row.cells.length > 1 && isHeader(row)));
  // Decimal commas can look more regular than the true delimiter, but only by a little.
  const score = (mark: string) => agreement(mark) + Number("\t;".includes(mark) && agreement(mark) >= 0.6);
  if (marks.length) return greatest(heading.length ? heading : marks, score)!;
  // A list of names that are each two words long is not two columns: those have numbers, quotes or a header.
  const spaced = split(sample, " ");
  const tabular = spaced.some((row) => row.cells.some((cell) => !isNaN(+cell))) || isHeader(spaced[0]);
  return tabular && agreement(" ") >= 0.8 ? " " : "\t";
}

function usualWidth(rows: TableRow[]): number {
  const times = new Map<number, number>();
  for (const {cells} of rows.slice(0, 200)) times.set(cells.length, (times.get(cells.length) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

function findHeader(
  all: TableRow[],
  isHeader: HeaderTest,
  repairs: string[],
  spaced: boolean
): Pick<Table, "columns" | "headed" | "rows"> {
  const filled = ({cells}: TableRow) => cells.filter(Boolean).length;
  const lines = all.filter(
    (row, i) => filled(row) && (!/^(# |#$|sep=)/.test(row.cells[0]) || (i < 20 && filled(row) > 1 && isHeader(row)))
  );
  if (!lines.length) refuse("The table is empty.", "Give it a header, and a row for each entry.");
  const head = lines.slice(0, 20);
  const most = Math.max(...head.map(filled));
  const named = head.findIndex((row) => isHeader(row) && filled(row) > most / 2);
  const top = named >= 0 ? lowestTier(head, named, isHeader) : head.findIndex((row) => filled(row) > most / 2);
  if (top > 0) repairs.push("has lines above its header, which were skipped");

  const headed = named >= 0 || looksLikeHeader(lines[top], lines.slice(top + 1, top + 20));
  const columns = headed ? [...lines[top].cells] : lines[top].cells.map((_, j) => `column${j + 1}`);
  const heading = lines[top].cells.join("\t");
  const rows = lines.slice(top + Number(headed)).filter(({cells}) => !headed || cells.join("\t") !== heading);
  if (!rows.length) refuse("The table has a header but no rows.", "Give it a row for each entry.");
  // R's write.table gives the row names no heading.
  const longer = rows.every(({cells}) => cells.length === columns.length + 1);
  const valuesIn = (j: number) => new Set(rows.map(({cells}) => cells.at(j)).filter(Boolean)).size;
  if (longer && valuesIn(0) === rows.length && valuesIn(1) && valuesIn(-1)) {
    columns.unshift("");
    repairs.push("has a header that is one cell short, so its first column was taken for row names, as R writes them");
  }
  for (const {line, cells} of rows) {
    // Between spaces a blank cell leaves no trace, and the cells after it would move to the left.
    const short = spaced && cells.length < columns.length;
    if (short || cells.slice(columns.length).some(Boolean)) {
      refuse(
        `This row has ${count(cells.length, "cell")}, but the table has ${count(columns.length, "column")}.`,
        short
          ? "Write n/a in an empty cell."
          : "Put quotes around a cell that holds the separator, or remove the extra cell.",
        `line ${line}`
      );
    }
    while (cells.length < columns.length) cells.push("");
  }
  return {columns, headed, rows};
}

/**
 * In a header of two tiers the lower names the columns, and a heading that is merged down both stands in each. A person
 * whose value is its column's heading, as "patient" may be, has numbers beside it or others like it below.
 */
function lowestTier(rows: TableRow[], top: number, isHeader: HeaderTest): number {
  const [upper, lower, ...below] = rows.slice(top).map(({cells}) => cells);
  const isMerged = (cell: string, j: number) =>
    cell === upper[j] && isHeader({line: 0, cells: [cell]}) && below.every((cells) => cells[j] !== cell);
  return lower?.some(isMerged) && lower.every((cell) => parseNumber(cell) === undefined) ? top + 1 : top;
}

/** A header has no numbers. A lone column of words is a list, unless its heading is a known one. */
function looksLikeHeader({cells}: TableRow, below: TableRow[]): boolean {
  const isNumber = (cell = "") => parseNumber(cell) !== undefined;
  const numeric = cells.map(
    (_, j) => below.length > 0 && below.every((row) => isNumber(row.cells[j]) || isMissing(row.cells[j] ?? ""))
  );
  if (cells.some((cell, j) => numeric[j] && !isMissing(cell) && !isNumber(cell))) return true;
  return (
    cells.length > 1 &&
    !cells.some(isNumber) &&
    !below.some((row) => row.cells.some((cell, j) => cell && cell === cells[j]))
  );
}

export function columnKey(name: string): string {
  return name.toLowerCase().replace(/^#|[\s_.-]+/g, "");
}

/** The first of these columns that the table has, whatever its letter case and spacing. */
export function findColumn({columns, headed}: Table, names: readonly string[]): number | undefined {
  // FSL calls the columns of a design EV1, EV2 and so on.
  for (const name of names.map((name) => (headed ? name : name.replace(/^ev ?(?=\d+$)/i, "column")))) {
    const alike = columns.flatMap((column, j) => (columnKey(column) === columnKey(name) ? j : []));
    const exact = alike.filter((j) => columns[j] === name);
    if (exact.length === 1 || alike.length === 1) return exact[0] ?? alike[0];
    if (alike.length) refuse(`There are ${alike.length} columns named ${quoted(name)}.`, "Rename all but one.");
  }
}

export function requireColumn(table: Table, name: string, key: string): number {
  const column = findColumn(table, [name]);
  if (column !== undefined) return column;
  const cause = `There is no column ${quoted(name)}, which the study gives as ${key}.`;
  throw new InputError({key, cause, remedy: suggest(name, table.columns.filter(Boolean), "columns")});
}
