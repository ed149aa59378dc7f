import type {Files} from "../../files.js";
import type {Notice} from "../../notice.js";
import {isMissing} from "../../formats/numbers.js";
import {limitNodes} from "../../limits.js";
import {areDistinct, ascend} from "../networks/labels.js";
import {count, mergeProblems, quoted} from "../../problems.js";
import type {AtlasNode} from "./node.js";
import type {Labeling} from "../networks/scan.js";
import {type Table, findColumn, readTable, requireColumn} from "../sheets/table.js";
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
  notices: Notice[];
}

export const UNASSIGNED = "Unassigned";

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
  ["r", "a", "s"]
];

export async function readAtlas(files: Files, path: string, system?: string): Promise<Atlas> {
  const table = await readTable(files, path, [...NAMES, ...CODES, ...SYSTEMS, "x", ...(system ? [system] : [])]);
  const notices: Notice[] = table.repairs.map((repair) => ({level: "repair", text: `The atlas table ${repair}.`}));
  const column = (j: number) => table.rows.map(({cells}) => cells[j]);
  const isCodes = (j: number) => column(j).every((cell) => /^\d+([.,]0+)?$/.test(cell));
  const isWords = (j: number) => column(j).some((cell) => !isMissing(cell) && isNaN(+cell.replace(",", ".")));
  const every = [...table.columns.keys()];
  const among = (names: string[]) => (table.headed ? names.flatMap((name) => findColumn(table, [name]) ?? []) : every);

  const nameColumn = among(NAMES).find(isWords);
  if (nameColumn !== undefined && /^(background|unknown|\?\?\?)$/i.test(table.rows[0].cells[nameColumn])) {
    if (among(CODES).some((j) => table.rows[0].cells[j] === "0") || /^b/i.test(table.rows[0].cells[nameColumn])) {
      table.rows.shift();
      notices.push({level: "repair", text: "The atlas table's first row is the background, and was skipped."});
    }
  }
  limitNodes(table.rows.length);
  const codeColumn = among(CODES).find((j) => isCodes(j) && areDistinct(column(j)));
  const codes = codeColumn === undefined ? undefined : column(codeColumn).map((cell) => parseInt(cell));
  const names = nameColumn === undefined ? undefined : column(nameColumn);

  let systemColumn = system ? requireColumn(table, system, "system") : findColumn(table, SYSTEMS);
  // A bare list in which entries repeat gives each node's system.
  if (!table.headed && every.length === 1 && new Set(column(0)).size <= table.rows.length / 3) systemColumn ??= 0;
  const systems =
    systemColumn === undefined ? undefined : column(systemColumn).map((cell) => (isMissing(cell) ? UNASSIGNED : cell));
  const unassigned = systemColumn === undefined ? 0 : column(systemColumn).filter(isMissing).length;
  if (unassigned) {
    notices.push({
      level: "info",
      text: `The system ${UNASSIGNED} holds ${count(unassigned, "node")} for which the atlas table gives none.`
    });
  }
  if (systems && new Set(unifySpelling(systems)).size < new Set(systems).size) {
    notices.push({
      level: "repair",
      text: "Systems whose names differ only in letter case or a full stop were taken as one."
    });
  }

  const aliases = every.filter((j) => j !== nameColumn && isWords(j) && areDistinct(column(j))).map(column);
  const labelings: Labeling[] = [...(names ? [names] : []), ...aliases].map((labels) => ({kind: "name", labels}));
  if (codes) labelings.push({kind: "code", labels: codes.map(String)});
  const bare = !table.headed && every.length === 3 && !every.some(isWords) ? every : undefined;
  const axes =
    AXES.map((axes) => axes.flatMap((axis) => findColumn(table, [axis]) ?? [])).find((axes) => axes.length === 3) ??
    bare;
  return {
    table,
    labelings,
    names,
    codes,
    // pandas and R keep each row's number, under no heading, when they sort a table.
    unsorted: !ascend(codes ?? (!table.columns[0] && isCodes(0) ? column(0).map(Number) : [])),
    systems: systems && unifySpelling(systems),
    systemColumn: systemColumn === undefined ? undefined : table.columns[systemColumn],
    positions: axes && readPositions(table, axes),
    notices
  };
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
