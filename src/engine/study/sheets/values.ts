import {isMissing, mayMarkThousands, parseCommaNumber, parseNumber} from "../../formats/numbers.js";
import {quoted, refuse} from "../../problems.js";
import type {Table, TableRow} from "./table.js";

/** Public phenotype tables, ABIDE's among them, write -9999 for no value. */
export function isBlank(cell: string): boolean {
  return isMissing(cell) || /^-9999?([.,]0+)?$/.test(cell);
}

/** A column's numbers: NaN for a blank, and undefined for anything else. */
export function numbersIn(table: Table, rows: TableRow[], column: number): (number | undefined)[] {
  const commas = table.rows.filter(({cells}) => parseCommaNumber(cells[column]) !== undefined);
  if (commas.length && table.delimiter !== ";" && commas.every(({cells}) => mayMarkThousands(cells[column]))) {
    refuse(
      `It is unclear whether the comma in ${quoted(commas[0].cells[column])} marks decimals or thousands.`,
      "Save the column with decimal points and no thousands marks.",
      `line ${commas[0].line}, column ${table.columns[column]}`
    );
  }
  const point = commas.length && table.rows.find(({cells}) => /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(cells[column]));
  if (point) {
    refuse(
      `It is unclear whether the point in ${quoted(point.cells[column])} marks decimals or thousands, in a column that has decimal commas.`,
      "Save the column with decimal points and no thousands marks.",
      `line ${point.line}, column ${table.columns[column]}`
    );
  }
  return rows.map(({cells}) => {
    if (isBlank(cells[column])) return NaN;
    const value = parseNumber(cells[column]) ?? parseCommaNumber(cells[column]);
    return Number.isFinite(value) ? value : undefined;
  });
}

/** Levels are the same whatever their letter case or a stray full stop, and a spreadsheet's 1.0 is 1. */
export function levelKey(level: string): string {
  return level
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, "")
    .replace(/^(-?\d+)[.,]0+$/, "$1");
}

/** Gives each level its most common spelling. */
export function unifySpelling(values: string[]): string[] {
  const times = new Map<string, number>();
  for (const value of values) times.set(value, (times.get(value) ?? 0) + 1);
  const spelling = new Map<string, string>();
  for (const [value] of [...times].sort((a, b) => b[1] - a[1])) {
    if (!spelling.has(levelKey(value))) spelling.set(levelKey(value), value);
  }
  return values.map((value) => spelling.get(levelKey(value))!);
}

/** Sorts 2 before 10, and alike in every locale. */
export function naturalSort(values: Iterable<string>): string[] {
  const order = (a: string, b: string) => Number(a > b) - Number(a < b);
  return Array.from(values, (value) => [
    value.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0")),
    value
  ])
    .sort((a, b) => order(a[0], b[0]) || order(a[1], b[1]))
    .map(([, value]) => value);
}
