import {basename, join} from "pathe";
import {sizeOf} from "../../formats/bytes.js";
import type {Files} from "../../files.js";
import {matchIds} from "../people/ids.js";
import {findFiles} from "../file-pattern.js";
import {isMissing} from "../../formats/numbers.js";
import {areDistinct, positionsIn} from "../networks/labels.js";
import {attempt, inFile} from "../../problems.js";
import {type Atlas, readAtlas} from "../atlas/table.js";
import {ID_COLUMNS, rowNames} from "../people/participants.js";
import {type Table, columnKey, readTable} from "../sheets/table.js";
import {isBlank} from "../sheets/values.js";
import {USUAL_COLUMNS, cellsOf} from "./columns.js";
import {type NetworksOption, byDepth} from "./networks.js";

export interface FoundTable {
  file: string;
  table: Table;
  /** The columns that could hold ids, likeliest first. */
  idColumns: number[];
}

export interface People extends FoundTable {
  /** Undefined when the rows go with the scans by position. */
  idColumn?: number;
  /** The rows that have a scan. */
  rows: Table["rows"];
}

const ATLAS_NAME = /atlas|node|roi|label|dseg|region|parcel|lut|cog|coord/i;
const PEOPLE_NAME = /particip|subject|pheno|demog|design|cohort|covar/i;

/** The files near the top of a folder that read as tables and are no one's own. */
export async function findTables(files: Files, folder: string, paths: string[]): Promise<FoundTable[]> {
  const promise = (file: string) => Number(PEOPLE_NAME.test(basename(file)) || ATLAS_NAME.test(basename(file)));
  const numbered = (file: string) => Number(/\d/.test(basename(file)));
  const candidates = paths
    .filter((file) => /\.(tsv|csv|txt|xlsx|1D)$/i.test(file) && !/(^|\/)sub-/.test(file))
    .sort((a, b) => numbered(a) - numbered(b) || promise(b) - promise(a) || byDepth(a, b));
  const tables = [];
  for (const file of new Set([
    ...candidates.slice(0, 20),
    ...candidates.filter((file) => /dseg|pheno/i.test(file)).slice(0, 30)
  ])) {
    const path = join(folder, file);
    // A large file with a number in its name is most likely someone's network.
    const largest = numbered(file) && !/dseg|pheno|particip|demog/i.test(file) ? 2 ** 17 : 2 ** 27;
    const table = await attempt([], () =>
      inFile(path, () => (sizeOf(files, path) < largest ? readTable(files, path, USUAL_COLUMNS) : undefined))
    );
    if (table) tables.push({file, table, idColumns: idColumnsOf(file, table)});
  }
  return tables;
}

function idColumnsOf(file: string, table: Table): number[] {
  const isAtlas = ATLAS_NAME.test(basename(file)) && !PEOPLE_NAME.test(basename(file));
  if (!table.headed || isAtlas) return [];
  const usual = (j: number) => (ID_COLUMNS.map(columnKey).indexOf(columnKey(table.columns[j])) + 100) % 100;
  return [...table.columns.keys()]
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

/** The tables that describe most of these scans' people. */
export async function peopleFor(
  files: Files,
  folder: string,
  networks: NetworksOption,
  tables: FoundTable[]
): Promise<People[]> {
  const own = new Set(networks.paths);
  const others = tables.filter(({file}) => !own.has(file));
  const scans = networks.pattern.includes("{id}")
    ? findFiles(files, folder, networks.pattern).map(({ids}) => ids)
    : (networks.ids ?? []);
  const options: People[] = [];
  for (const found of others) {
    for (const idColumn of scans.length ? found.idColumns : []) {
      const matches = await attempt([], () => matchIds(cellsOf(found.table, idColumn), scans));
      const rows = found.table.rows.filter((_, i) => matches?.items[i].length);
      if (rows.length > 1) options.push({...found, idColumn, rows});
    }
  }
  if (!options.length) {
    // Only a stack, or NBS's design matrix, goes by position.
    const likely = ({file, idColumns}: FoundTable) =>
      (!scans.length && idColumns.length > 0) || (scans.length ? /design/i : PEOPLE_NAME).test(basename(file));
    for (const found of others.filter(likely)) {
      const idColumn = scans.length ? undefined : found.idColumns.at(0);
      const rows = found.table.rows.filter(({cells}) => idColumn === undefined || !isMissing(cells[idColumn]));
      if (rows.length === networks.people) options.push({...found, idColumn, rows});
    }
  }
  const best = keepBest(
    options,
    ({rows, file, table}) => 4 * rows.length + 2 * Number(PEOPLE_NAME.test(file)) + Number(table.columns.length > 1)
  );
  return best.filter(({file}, k) => best.findIndex((other) => other.file === file) === k);
}

/** The tables with a row for each node that say most about them. */
export async function atlasesFor(
  files: Files,
  networks: NetworksOption,
  tables: FoundTable[],
  people?: string
): Promise<(Atlas & {file: string})[]> {
  const options = [];
  for (const {file, table} of tables) {
    if (file === people || networks.paths.includes(file) || table.columns.length >= networks.nodes) continue;
    const atlas = await attempt([], () => inFile(table.path, () => readAtlas(files, table.path)));
    // Edge lists may leave the last nodes out, and vectors may hold the diagonal.
    const spare = (atlas?.table.rows.length ?? NaN) - networks.nodes;
    const fits =
      spare === 0 ||
      (networks.input === "edgelist" && spare > 0 && spare < networks.nodes / 10) ||
      (networks.input === "vectors" && spare === -1);
    if (atlas && fits && (atlas.names || atlas.systems || atlas.positions || ATLAS_NAME.test(file)))
      options.push({...atlas, file});
  }
  const {labels} = networks;
  return keepBest(options, ({labelings, systems, names}) => {
    const matches = labels && labelings.some((labeling) => positionsIn(labeling.labels, labels));
    return 4 * Number(Boolean(matches)) + 2 * Number(Boolean(systems)) + Number(Boolean(names));
  });
}

function keepBest<T>(options: T[], score: (option: T) => number): T[] {
  const scores = options.map(score);
  return options.filter((_, k) => scores[k] === Math.max(...scores));
}
