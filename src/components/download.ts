import {csvFormatRows} from "npm:d3";
import {safeFileName} from "../engine/tables/file-names.js";
import {spreadsheetText} from "../engine/tables/tsv.js";

/** Saves `content` under a name that is safe on any system, whatever text went into it. */
export function download(name: string, content: Blob | string | Uint8Array<ArrayBuffer>, type = "text/plain"): void {
  const link = document.createElement("a");
  link.download = name.replace(/^(.*?)(\.\w+)?$/s, (_, stem, extension = "") => safeFileName(stem) + extension);
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], {type}));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Numbers keep every digit, and no text can run as a formula. */
export function toCsv(rows: readonly object[]): string {
  const columns = new Set<string>();
  for (const row of rows) for (const name in row) columns.add(name);
  const names = [...columns];
  const lines = rows.map((row) => names.map((name) => field((row as Record<string, unknown>)[name])));
  return `${csvFormatRows([names.map(field)].concat(lines))}\n`;
}

function field(value: unknown): string {
  return typeof value === "string" ? spreadsheetText(value) : value == null || Number.isNaN(value) ? "" : String(value);
}
