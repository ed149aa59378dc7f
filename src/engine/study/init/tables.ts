import {group} from "d3-array";
import {basename, join} from "pathe";
import type {Files} from "../../files.js";
import {sizeOf} from "../../formats/bytes.js";
import {attempt, inFile} from "../../problems.js";
import {areDistinct} from "../networks/labels.js";
import {ID_COLUMNS, rowNames} from "../people/participants.js";
import {type Table, columnKey, readTable} from "../sheets/table.js";
import {withoutSummaries} from "../sheets/summaries.js";
import {isBlank} from "../sheets/values.js";
import {USUAL_COLUMNS, cellsOf} from "./columns.js";
import {purposeOf} from "./design.js";

/** A folder of data, and what is in it. */
export interface Folder {
  files: Files;
  path: string;
  /** Its files, relative to it. */
  names: string[];
  tables: FoundTable[];
}

export interface FoundTable {
  file: string;
  table: Table;
  /** The columns that could hold ids, likeliest first. */
  idColumns: number[];
}

export const ATLAS_NAME = /atlas|node|roi|label|dseg|region|parcel|lut|cog|coord/i;
const PEOPLE_NAME = /particip|subject|pheno|demog|design|cohort|covar/i;
const PEOPLE_COLUMN = /^((participant|subject|subj?)(id)?|age|sex|gender|diagnosis|dx)$/;
/** Names that mark a table, though they have a number. */
const TABLE_NAME = /dseg|pheno|particip|demog/i;
const LARGEST_TABLE = 2 ** 27;
/** Of a larger table, only the first columns and those with telling headings are kept. */
const WIDE_TABLE = 2 ** 23;

const isTelling = (heading: string) => purposeOf(heading) !== undefined;

export function byDepth(a: string, b: string): number {
  return a.split("/").length - b.split("/").length;
}

export function hasColumnsOfPeople({columns}: Table): boolean {
  return columns.some((column) => PEOPLE_COLUMN.test(columnKey(column)));
}

export function isAboutPeople({file, table}: FoundTable): boolean {
  return hasColumnsOfPeople(table) || (PEOPLE_NAME.test(basename(file)) && !ATLAS_NAME.test(basename(file)));
}

export function isUsualId(column: string): boolean {
  return ID_COLUMNS.map(columnKey).includes(columnKey(column));
}

/** The files near the top of a folder that read as tables and are no one's own. */
export async function findTables(files: Files, folder: string, names: string[]): Promise<FoundTable[]> {
  const promise = (file: string) => Number(PEOPLE_NAME.test(basename(file)) || ATLAS_NAME.test(basename(file)));
  const numbered = (file: string) => Number(/\d/.test(basename(file)));
  const candidates = names
    .filter(
      (file) => /\.(tsv|csv|txt|xlsx|1D|rds|RData|rda)$|design[^/]*\.mat$/i.test(file) && !/(^|\/)sub-/.test(file)
    )
    .sort((a, b) => numbered(a) - numbered(b) || promise(b) - promise(a) || byDepth(a, b));
  // A file that is alone of its kind is no one's scan, however many scans come before it.
  const kinds = group(candidates, (file) => file.replace(/\d+/g, "0"));
  const lone = [...kinds.values()]
    .filter(({length}) => length < 3)
    .flat()
    .sort(byDepth);
  const tables = [];
  for (const file of new Set([
    ...candidates.slice(0, 20),
    ...lone.slice(0, 20),
    ...candidates.filter((file) => TABLE_NAME.test(file)).slice(0, 60)
  ])) {
    // A large file with a number in its name is most likely someone's network.
    const table = await openTable(files, folder, file, numbered(file) && !TABLE_NAME.test(file) ? 2 ** 17 : undefined);
    if (table) tables.push(table);
  }
  return tables;
}

/** A file as a table, if it is one and is smaller than `largest`. */
export function openTable(
  files: Files,
  folder: string,
  file: string,
  largest = LARGEST_TABLE
): Promise<FoundTable | undefined> {
  const path = join(folder, file);
  return attempt([], () =>
    inFile(path, async () => {
      const size = sizeOf(files, path);
      if (size >= largest) return;
      const table = await readTable(files, path, USUAL_COLUMNS, size > WIDE_TABLE ? isTelling : undefined);
      if (hasColumnsOfPeople(table)) table.rows = withoutSummaries(table);
      return {file, table, idColumns: idColumnsOf(file, table)};
    })
  );
}

function idColumnsOf(file: string, table: Table): number[] {
  const isAtlas = ATLAS_NAME.test(basename(file)) && !PEOPLE_NAME.test(basename(file)) && !hasColumnsOfPeople(table);
  if (!table.headed || isAtlas) return [];
  const usual = (j: number) => (ID_COLUMNS.map(columnKey).indexOf(columnKey(table.columns[j])) + 100) % 100;
  return [...table.columns.keys()]
    .filter((j) => purposeOf(table.columns[j]) !== "trait")
    .filter(
      (j) => (table.columns[j] || j === rowNames(table)) && (j < 2 || /id|sub|code|name|scan/i.test(table.columns[j]))
    )
    .filter(
      (j) =>
        usual(j) < 99 ||
        (!cellsOf(table, j).some((cell) => isBlank(cell) || /^-?\d*\.\d*[1-9]/.test(cell)) &&
          areDistinct(cellsOf(table, j)))
    )
    .sort((a, b) => usual(a) - usual(b))
    .slice(0, 3);
}
