import {sort} from "d3-array";
import {fromArrow} from "../engine/tables/arrow.js";
import {textOf} from "./html.js";
import {type Site, resultName} from "./report-files.js";

type AnyRow = Record<string, unknown>;

type Same = (found: unknown, expected: unknown) => boolean;

const MOST_NAMED = 6;

/**
 * What differs between a report's files and those just made, a line each. Files that the report has besides are its
 * owner's business: when every expected file is equal, no page can load another. Numbers may differ by a `tolerance`,
 * as a share of their size.
 */
export function compareFiles(found: Site, expected: Site, tolerance = 0): string[] {
  const unequal = [...expected.keys()].filter((path) => !haveSameBytes(found.get(path), expected.get(path)!));
  // The manifest comes first, since it usually holds the cause.
  const results = sort(unequal.filter(resultName), (path) => resultName(path) !== "manifest.json");
  const lines = results.flatMap((path) => {
    const name = resultName(path)!;
    const counterpart = found.has(path) ? path : [...found.keys()].find((other) => isRenamed(path, other));
    if (!counterpart) return `${name} is missing.`;
    return compareResult(name, found.get(counterpart)!, expected.get(path)!, tolerance);
  });
  // Pages name their tables by hash, so they differ whenever a table does.
  const others = tolerance > 0 ? unequal.filter((path) => !resultName(path)) : unequal;
  if (lines.length > 0 || others.length === 0) return [...new Set(lines)];
  return [`The tables are equal, but these files are changed or missing: ${some(others)}.`];
}

function isRenamed(path: string, other: string): boolean {
  return path.startsWith("_file/") && other.startsWith("_file/") && resultName(other) === resultName(path);
}

function compareResult(name: string, found: Uint8Array, expected: Uint8Array, tolerance: number): string[] {
  if (haveSameBytes(found, expected)) return [];
  const same = agreeingTo(tolerance);
  let lines: string[];
  try {
    if (name.endsWith(".json"))
      lines = compareValues("", JSON.parse(textOf(found)), JSON.parse(textOf(expected)), same);
    else lines = compareRows(readRows(name, found), readRows(name, expected), same);
  } catch {
    lines = ["it is damaged, and cannot be read"];
  }
  return (lines.length > 0 || tolerance > 0 ? lines : ["its values are equal, but its bytes are not"]).map(
    (line) => `${name}: ${line}.`
  );
}

function compareValues(key: string, found: unknown, expected: unknown, same: Same): string[] {
  if (same(found, expected)) return [];
  if (key === "inputs") return ["the hash of the inputs differs, so it was made from other scans or tables"];
  if (key === "notices" || key === "systems") return [`the ${key} differ`];
  if (!isRecord(found) || !isRecord(expected)) return [`${key} is ${show(found)}, but should be ${show(expected)}`];
  return Object.keys({...expected, ...found})
    .filter((name) => key || name !== "tables" || same({...found, tables: 0}, {...expected, tables: 0}))
    .flatMap((name) => compareValues(key ? `${key}.${name}` : name, found[name], expected[name], same));
}

function readRows(name: string, bytes: Uint8Array): AnyRow[] {
  if (name.endsWith(".arrow")) return fromArrow(new Uint8Array(bytes));
  const [header, ...lines] = textOf(bytes)
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return lines.map((fields) => Object.fromEntries(fields.map((field, k) => [header[k], field])));
}

function compareRows(found: AnyRow[], expected: AnyRow[], same: Same): string[] {
  if (found.length !== expected.length) return [`it has ${found.length} rows, but should have ${expected.length}`];
  const names = Object.keys({...expected[0], ...found[0]});
  const differs = (row: number, name: string) => !same(found[row][name], expected[row][name]);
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

function haveSameBytes(a: Uint8Array | undefined, b: Uint8Array): boolean {
  if (a?.length !== b.length) return false;
  for (let i = 0; i < a.length; ++i) if (a[i] !== b[i]) return false;
  return true;
}

/** Deep equality, up to the tolerance. */
function agreeingTo(tolerance: number): Same {
  // What cancels to nearly 0 keeps no digits, so sizes count as a thousandth at least.
  const near = (a: number, b: number) => Math.abs(a - b) <= tolerance * Math.max(Math.abs(b), 1e-3);
  return function same(a, b): boolean {
    if (Object.is(a, b)) return true;
    if (typeof a === "number" && typeof b === "number") return Number.isFinite(b) && near(a, b);
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
    // A picture's pixel may round the other way.
    if (a instanceof Uint8Array && b instanceof Uint8Array)
      return a.length === b.length && a.every((pixel, i) => Math.abs(pixel - b[i]) <= Math.ceil(tolerance));
    if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) {
      const [own, other] = [a, b] as Float64Array[];
      return own.length === other.length && own.every((value, i) => same(value, other[i]));
    }
    return Object.keys({...a, ...b}).every((key) => same((a as AnyRow)[key], (b as AnyRow)[key]));
  };
}

function some(names: string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

const isRecord = (value: unknown): value is AnyRow => typeof value === "object" && !!value && !Array.isArray(value);

const show = (value: unknown) => (typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "absent"));
