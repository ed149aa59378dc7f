import type {Files} from "../../files.js";
import {parseCommaNumber, parseNumber} from "../../formats/numbers.js";
import {inFile} from "../../problems.js";
import {levelsOf} from "../people/groups.js";
import {ID_COLUMNS} from "../people/participants.js";
import {type Table, readTable} from "../sheets/table.js";
import {isBlank, levelKey} from "../sheets/values.js";

/** What a table's column holds. */
export interface Column {
  name: string;
  /** `codes` are a few whole numbers, which may be categories or amounts. `text` has too many levels for categories. */
  kind: "categories" | "codes" | "numbers" | "text" | "empty";
  /** Of categories and codes, with one that names a control group first. */
  levels: {level: string; rows: number}[];
  /** How many different values it has, and how many rows have none. */
  distinct: number;
  blanks: number;
}

const MOST_LEVELS = 100;
const MOST_CODES = 30;

export const cellsOf = ({rows}: Pick<Table, "rows">, column: number): string[] => rows.map(({cells}) => cells[column]);

/** The headers by which a participants or atlas table is told from the title above it. */
export const USUAL_COLUMNS = [...ID_COLUMNS, "index", "name", "label"];

/** The named columns of the participants or atlas table at `path`. */
export async function listColumns(files: Files, path: string): Promise<Column[]> {
  const table = await inFile(path, () => readTable(files, path, USUAL_COLUMNS));
  return table.columns.flatMap((name, j) => (name ? describeColumn(name, cellsOf(table, j)) : []));
}

export function describeColumn(name: string, cells: string[]): Column {
  const filled = cells.filter((cell) => !isBlank(cell));
  const sizes = new Map<string, number>();
  for (const key of filled.map(levelKey)) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  const kind = kindOf([...sizes.keys()], filled.length);
  const levels = kind === "categories" || kind === "codes" ? levelsOf(filled) : [];
  return {
    name,
    kind,
    levels: levels.map((level) => ({level, rows: sizes.get(levelKey(level))!})),
    distinct: sizes.size,
    blanks: cells.length - filled.length
  };
}

function kindOf(values: string[], rows: number): Column["kind"] {
  if (!rows) return "empty";
  const few = (most: number) => values.length <= most && values.length < rows;
  const numbers = values.map((value) => parseNumber(value) ?? parseCommaNumber(value));
  if (numbers.includes(undefined)) return few(MOST_LEVELS) ? "categories" : "text";
  return numbers.every(Number.isInteger) && few(Math.min(MOST_CODES, Math.max(2, rows / 3))) ? "codes" : "numbers";
}
