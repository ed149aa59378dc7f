import type {Files} from "../../files.js";
import {readWhole} from "../../formats/bytes.js";
import {decodeText} from "../../formats/encoding.js";
import type {Notice} from "../../notice.js";
import {shown} from "../../problems.js";
import {columnKey} from "../sheets/table.js";

/** What a BIDS participants.json says of each column, by `columnKey`. */
export type Dictionary = Map<string, {name?: string; units?: string; levels: [code: string, label: string][]}>;

/** Longer text describes a column or a level, and cannot name it in a sentence. */
const LONGEST_NAME = 40;

/** Reads the JSON file that lies beside a table under the same name, if there is one. */
export function readDictionary(files: Files, table: string, notices: Notice[]): Dictionary {
  const path = table.replace(/(\.[^./]+)?(\.gz)?$/, ".json");
  if (files.stat(path)?.isFolder !== false) return new Map();
  try {
    const columns = entriesOf(JSON.parse(decodeText(readWhole(files, path))));
    return new Map(columns.map(([column, entry]) => [columnKey(column), describeColumn(entry)]));
  } catch {
    const text = "The JSON file that describes the participants table cannot be read, so it gave no names.";
    notices.push({level: "warning", key: "participants", text, detail: shown(path)});
    return new Map();
  }
}

function describeColumn(entry: unknown) {
  const {LongName, Units, Levels} = Object.fromEntries(entriesOf(entry));
  const levels = entriesOf(Levels).map(([code, level]) => [
    code,
    asName(typeof level === "string" ? level : Object.fromEntries(entriesOf(level)).Description)
  ]);
  // Half of a column's levels in words and half in codes would read worse than either.
  const usable = levels.every(([, label]) => label) && new Set(levels.map(([, label]) => label)).size === levels.length;
  return {name: asName(LongName), units: asName(Units), levels: usable ? (levels as [string, string][]) : []};
}

function asName(value: unknown): string | undefined {
  const name = typeof value === "string" ? value.replace(/\s+/g, " ").trim().replace(/\.$/, "") : "";
  return name && name.length <= LONGEST_NAME && name !== "n/a" ? name : undefined;
}

function entriesOf(value: unknown): [string, unknown][] {
  return value && typeof value === "object" && !Array.isArray(value) ? Object.entries(value) : [];
}
