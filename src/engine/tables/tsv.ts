import type {RowOf, TableSchema} from "./schema.js";

const ROWS_IN_PART = 1000;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. A plain number such as -1 needs none. */
export function spreadsheetText(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
}

/** One field of text, safe in a spreadsheet and quoted where it must be. */
export function tsvField(text: string): string {
  const safe = spreadsheetText(text);
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function toTsv<S extends TableSchema>(schema: S, rows: readonly RowOf<S>[]): string {
  return Array.from(tsvParts(schema, rows)).join("");
}

/**
 * A table's text in parts, because the whole can be longer than a string may be.
 * Numbers keep every digit, null is an empty field, and an array's entries are joined by spaces.
 */
export function* tsvParts<S extends TableSchema>(schema: S, rows: readonly RowOf<S>[]): Generator<string> {
  const names = Object.keys(schema.columns);
  // The same few texts recur in every row.
  const fields = new Map<string, string>();
  const format = (value: unknown): string => {
    if (typeof value === "number") return String(value);
    if (typeof value !== "string") return value === null ? "" : (value as Float64Array).join(" ");
    if (!fields.has(value)) fields.set(value, tsvField(value));
    return fields.get(value)!;
  };
  const line = (row: RowOf<S>) => `${names.map((name) => format(row[name])).join("\t")}\n`;
  yield `${names.join("\t")}\n`;
  for (let start = 0; start < rows.length; start += ROWS_IN_PART)
    yield rows
      .slice(start, start + ROWS_IN_PART)
      .map(line)
      .join("");
}
