import {disjoint, greatest, group} from "d3-array";
import type {Files} from "../../files.js";
import type {Notice} from "../../notice.js";
import {isMissing} from "../../formats/numbers.js";
import {limitNodes} from "../../limits.js";
import {areDistinct, ascend} from "../networks/labels.js";
import {count, mergeProblems, quoted} from "../../problems.js";
import {hemispheresIn} from "./hemispheres.js";
import {type AtlasNode, MOST_SYSTEMS, UNASSIGNED} from "./node.js";
import {isBackground} from "../networks/background.js";
import type {Labeling} from "../networks/scan.js";
import {type Table, type TableRow, columnKey, findColumn, readTable, requireColumn} from "../sheets/table.js";
import {withoutSummaries} from "../sheets/summaries.js";
import {numbersIn, unifySpelling} from "../sheets/values.js";

export interface Atlas {
  table: Table;
  labelings: Labeling[];
  names?: string[];
  codes?: number[];
  unsorted: boolean;
  systems?: string[];
  systemColumn?: string;
  positions?: AtlasNode["position"][];
  hemispheres?: AtlasNode["hemisphere"][];
  /** How many nodes come before the row of the background, which was skipped. */
  background?: number;
  /** Where rows that share a code were taken for one node: the table with a node for each of them. */
  unmerged?: Atlas;
  notices: Notice[];
}

const NAMES = [
  "name",
  "label",
  "roi_name",
  "region_name",
  "node_name",
  "label_name",
  "region",
  "parcel",
  "node",
  "roi"
];
const CODES = ["index", "id", "code", "roi_label", "roi_id", "node_id", "number", "label", "roi", "node", "parcel"];
const SYSTEMS = [
  "network_label",
  "community_yeo",
  "system",
  "network",
  "suggested_system",
  "network_name",
  "community",
  "module"
];
const AXES = [
  ["x", "y", "z"],
  ["mni_x", "mni_y", "mni_z"],
  ["x_mni", "y_mni", "z_mni"],
  ["x_coord", "y_coord", "z_coord"],
  ["r", "a", "s"]
];

const HEMISPHERES = ["hemisphere", "hemi", "side"];

/** What `system` may name though no table has it, because the nodes' names can give it. */
export const INFERRED_COLUMNS = ["lobe", "hemisphere", "lobe_hemisphere"] as const;

export function inferredColumn(name: string): (typeof INFERRED_COLUMNS)[number] | undefined {
  return INFERRED_COLUMNS.find((column) => columnKey(column) === columnKey(name));
}

export async function readAtlas(files: Files, path: string, system?: string): Promise<Atlas> {
  const table = await readTable(files, path, [...NAMES, ...CODES, ...SYSTEMS, "x", ...(system ? [system] : [])]);
  const repair = (text: string): Notice => ({level: "repair", text: `The atlas table ${text}.`});
  // Among names, Median Cingulate would pass for a summary.
  const numbered = cellsOf(table, 0).filter((cell) => /^\d+$/.test(cell)).length > 0.8 * table.rows.length;
  if (numbered) table.rows = withoutSummaries(table, 0);
  const notices = table.repairs.map(repair);
  const background = findBackground(table);
  if (background) notices.push(repair("has a row for the background, which was skipped"));
  const rows = table.rows.filter((row) => row !== background);
  const read = (rows: TableRow[], more: Notice[]) => {
    const atlas = interpret({...table, rows}, system, [...notices, ...more]);
    return {...atlas, background: background && rows.filter(({line}) => line < background.line).length};
  };

  const whole = read(rows, []);
  const synonyms = whole.codes ? undefined : findSynonyms({...table, rows});
  if (!synonyms) return whole;
  const repeated = synonyms.filter(({length}) => length > 1);
  const told = repair(
    `gives ${count(repeated.length, "code")} several rows, and the first of each was taken for the node`
  );
  const [first, last] = [0, -1].map((k) =>
    read(
      synonyms.map((rows) => rows.at(k)!),
      [told]
    )
  );
  return {...first, labelings: [...first.labelings, ...last.labelings], unmerged: whole};
}

/** The reading of a table that suits networks of this size. Only they can tell a repeated code from a mistyped one. */
export function readingOf(atlas: Atlas, size: number): Atlas {
  const fits = (one: Atlas) => size === one.table.rows.length;
  return !fits(atlas) && atlas.unmerged && fits(atlas.unmerged) ? atlas.unmerged : atlas;
}

const cellsOf = ({rows}: Table, j: number) => rows.map(({cells}) => cells[j]);
const holdsCodes = (table: Table, j: number) => cellsOf(table, j).every((cell) => /^\d+([.,]0+)?$/.test(cell));
const holdsWords = (table: Table, j: number) =>
  cellsOf(table, j).some((cell) => !isMissing(cell) && isNaN(+cell.replace(",", ".")));

/** The columns with these headings. In a table that has none, any column may be one. */
function among(table: Table, names: string[]): number[] {
  return table.headed ? names.flatMap((name) => findColumn(table, [name]) ?? []) : [...table.columns.keys()];
}

/** Where nothing is headed, the fullest: MRtrix's lookup tables put abbreviations before the names. */
function findNames(table: Table): number | undefined {
  const columns = among(table, NAMES).filter((j) => holdsWords(table, j));
  if (table.headed) return columns[0];
  return greatest(columns, (j) => [...new Set(cellsOf(table, j))].join("").length);
}

/** A row that is named Background, or that has the code 0 and a name such as Unknown. */
function findBackground(table: Table): TableRow | undefined {
  const [names, codes] = [findNames(table), among(table, CODES).slice(0, table.headed ? undefined : 1)];
  if (names === undefined) return;
  const rows = table.rows.filter(
    ({cells}) => isBackground(cells[names]) && (/^b/i.test(cells[names]) || codes.some((j) => cells[j] === "0"))
  );
  if (rows.length === 1 && table.rows.length > 1) return rows[0];
}

/** Each code's rows, in a lookup table that lists the several names of a few regions one under the other. */
function findSynonyms(table: Table): TableRow[][] | undefined {
  const j = among(table, CODES).find((j) => holdsCodes(table, j));
  if (j === undefined) return;
  const byCode = Array.from(group(table.rows, ({cells}) => parseInt(cells[j])).values());
  if (byCode.length > table.rows.length / 2) return byCode;
}

function interpret(table: Table, system: string | undefined, notices: Notice[]): Atlas {
  limitNodes(table.rows.length);
  const column = (j: number) => cellsOf(table, j);
  const every = [...table.columns.keys()];
  const nameColumn = findNames(table);
  const names = nameColumn === undefined ? undefined : column(nameColumn);
  const aliases = every.filter((j) => j !== nameColumn && holdsWords(table, j) && areDistinct(column(j))).map(column);
  const [codes, ...otherCodes] = among(table, CODES)
    .filter((j) => holdsCodes(table, j) && areDistinct(column(j)))
    .map((j) => column(j).map((cell) => parseInt(cell))) as (number[] | undefined)[];
  // AAL's own list numbers its regions from 1, and has their codes beside.
  const codings = codes ? [codes, ...otherCodes.filter((other) => disjoint(codes, other!))] : [];
  const bare = !table.headed && every.length === 3 && !every.some((j) => holdsWords(table, j)) ? every : undefined;
  const axes =
    AXES.map((axes) => axes.flatMap((axis) => findColumn(table, [axis]) ?? [])).find((axes) => axes.length === 3) ??
    bare;
  const sides = findColumn(table, HEMISPHERES);
  return {
    table,
    labelings: [
      ...[...(names ? [names] : []), ...aliases].map((labels): Labeling => ({kind: "name", labels})),
      ...codings.map((codes): Labeling => ({kind: "code", labels: codes!.map(String)}))
    ],
    names,
    codes,
    // pandas and R keep each row's number, under no heading, when they sort a table.
    unsorted: !ascend(codes ?? (!table.columns[0] && holdsCodes(table, 0) ? column(0).map(Number) : [])),
    ...readSystems(table, system, notices),
    hemispheres: sides === undefined ? undefined : hemispheresIn(column(sides)),
    positions: axes && readPositions(table, axes),
    notices
  };
}

function readSystems(
  table: Table,
  system: string | undefined,
  notices: Notice[]
): Pick<Atlas, "systems" | "systemColumn"> {
  let j = findColumn(table, system ? [system] : SYSTEMS);
  if (system && !inferredColumn(system)) j ??= requireColumn(table, system, "system");
  // A bare list of a few entries, repeated, gives each node's system. Regions' names repeat too, but less.
  const isList = !table.headed && table.columns.length === 1;
  const entries = new Set(cellsOf(table, 0)).size;
  if (isList && entries <= table.rows.length / (entries > MOST_SYSTEMS ? 8 : 3)) j ??= 0;
  if (j === undefined) return {};
  const unassigned = cellsOf(table, j).filter(isMissing).length;
  if (unassigned) {
    const text = `The system ${UNASSIGNED} holds ${count(unassigned, "node")} for which the atlas table gives none.`;
    notices.push({level: "info", text});
  }
  const spelt = cellsOf(table, j).map((cell) => (isMissing(cell) ? UNASSIGNED : cell));
  const systems = unifySpelling(spelt);
  if (new Set(systems).size < new Set(spelt).size) {
    const text = "Systems whose names differ only in letter case or a full stop were taken as one.";
    notices.push({level: "repair", text});
  }
  return {systems, systemColumn: table.columns[j]};
}

function readPositions(table: Table, axes: number[]): AtlasNode["position"][] {
  const [x, y, z] = axes.map((j) => {
    const numbers = numbersIn(table, table.rows, j);
    const problems = table.rows
      .filter((_, i) => numbers[i] === undefined)
      .map(({line, cells}) => ({
        place: `line ${line}, column ${table.columns[j]}`,
        cause: `${quoted(cells[j])} is not a number.`,
        remedy: "Put the coordinate there, or n/a."
      }));
    if (problems.length) throw mergeProblems(problems);
    return numbers as number[];
  });
  return x.map((_, i) => (isNaN(x[i] + y[i] + z[i]) ? undefined : [x[i], y[i], z[i]]));
}
