import {isDeepStrictEqual} from "node:util";
import {sort} from "d3-array";
import {fromArrow} from "../engine/tables/arrow.js";
import type {Site} from "../workbook/render.js";

type AnyRow = Record<string, unknown>;

/** A table or the manifest: in a site, where Framework adds a hash to its name, or among the files of `analyze`. */
const RESULT = /^(?:_file\/data\/results\/(\w+)\.\w+(\.\w+)|((?:networks\/)?[^/]+\.(?:arrow|tsv|json)))$/;

const MOST_NAMED = 6;

/**
 * What differs between a report's files and those just made, a line each. Files that the report has besides are its
 * owner's business: when every expected file is equal, no page can load another.
 */
export function compareFiles(found: Site, expected: Site): string[] {
  const unequal = [...expected.keys()].filter((path) => !found.get(path)?.equals(expected.get(path)!));
  // The manifest comes first, since it usually holds the cause.
  const results = sort(unequal.filter(resultName), (path) => resultName(path) !== "manifest.json");
  const lines = results.flatMap((path) => {
    const name = resultName(path)!;
    const counterpart = found.has(path) ? path : [...found.keys()].find((other) => isRenamed(path, other));
    if (!counterpart) return `${name} is missing.`;
    return compareResult(name, found.get(counterpart)!, expected.get(path)!);
  });
  // Pages name their tables by hash, so they differ whenever a table does.
  if (lines.length > 0 || unequal.length === 0) return [...new Set(lines)];
  return [`The tables are equal, but these files are changed or missing: ${some(unequal)}.`];
}

function resultName(path: string): string | undefined {
  const [, stem, extension, plain] = RESULT.exec(path) ?? [];
  return stem ? stem + extension : plain;
}

function isRenamed(path: string, other: string): boolean {
  return path.startsWith("_file/") && other.startsWith("_file/") && resultName(other) === resultName(path);
}

function compareResult(name: string, found: Buffer, expected: Buffer): string[] {
  if (found.equals(expected)) return [];
  let lines: string[];
  try {
    if (name.endsWith(".json")) lines = compareValues("", JSON.parse(String(found)), JSON.parse(String(expected)));
    else lines = compareRows(readRows(name, found), readRows(name, expected));
  } catch {
    lines = ["it is damaged, and cannot be read"];
  }
  return (lines.length > 0 ? lines : ["its values are equal, but its bytes are not"]).map(
    (line) => `${name}: ${line}.`
  );
}

function compareValues(key: string, found: unknown, expected: unknown): string[] {
  if (isDeepStrictEqual(found, expected)) return [];
  if (key === "inputs") return ["the hash of the inputs differs, so it was made from other scans or tables"];
  if (key === "notices" || key === "systems") return [`the ${key} differ`];
  if (!isRecord(found) || !isRecord(expected)) return [`${key} is ${show(found)}, but should be ${show(expected)}`];
  return Object.keys({...expected, ...found})
    .filter((name) => key || name !== "tables" || isDeepStrictEqual({...found, tables: 0}, {...expected, tables: 0}))
    .flatMap((name) => compareValues(key ? `${key}.${name}` : name, found[name], expected[name]));
}

function readRows(name: string, bytes: Buffer): AnyRow[] {
  if (name.endsWith(".arrow")) return fromArrow(new Uint8Array(bytes));
  const [header, ...lines] = String(bytes)
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return lines.map((fields) => Object.fromEntries(fields.map((field, k) => [header[k], field])));
}

function compareRows(found: AnyRow[], expected: AnyRow[]): string[] {
  if (found.length !== expected.length) return [`it has ${found.length} rows, but should have ${expected.length}`];
  const names = Object.keys({...expected[0], ...found[0]});
  const differs = (row: number, name: string) => !isDeepStrictEqual(found[row][name], expected[row][name]);
  const rows = [...found.keys()].filter((row) => names.some((name) => differs(row, name)));
  if (rows.length === 0) return [];
  const columns = names.filter((name) => rows.some((row) => differs(row, name)));
  const [first] = rows;
  const name = columns.find((name) => differs(first, name))!;
  const example = ArrayBuffer.isView(expected[first][name])
    ? `the first is row ${first + 1}`
    : `in row ${first + 1}, ${name} is ${show(found[first][name])}, but should be ${show(expected[first][name])}`;
  return [
    `${rows.length} of ${found.length} rows ${rows.length === 1 ? "differs" : "differ"}, in ${some(columns)}; ${example}`
  ];
}

function some(names: string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

const isRecord = (value: unknown): value is AnyRow => typeof value === "object" && !!value && !Array.isArray(value);

const show = (value: unknown) => (typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "absent"));
