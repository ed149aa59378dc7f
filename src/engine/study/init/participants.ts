import {greatest} from "d3-array";
import {basename} from "pathe";
import {isMissing} from "../../formats/numbers.js";
import {attempt, count, listed} from "../../problems.js";
import {findFiles} from "../file-pattern.js";
import {labelKey} from "../networks/labels.js";
import {readDictionary} from "../people/dictionary.js";
import {idKey, matchIds} from "../people/ids.js";
import type {Table} from "../sheets/table.js";
import {cellsOf, describeColumn} from "./columns.js";
import {draftDesign} from "./design.js";
import type {Choice, Draft} from "./draft.js";
import type {NetworksOption} from "./networks.js";
import {type Folder, type FoundTable, isAboutPeople, isUsualId, openTable} from "./tables.js";

/** One way in which a table's rows go with the scans. */
interface Fit extends FoundTable {
  idColumn?: number;
  /** The rows that have a scan. */
  rows: Table["rows"];
  /** The scans of each row. Undefined when only their order pairs them. */
  pairing?: string;
}

/** Writes the participants table and the keys that come from its columns. Returns the table's file, if it is settled. */
export async function draftParticipants(
  draft: Draft,
  folder: Folder,
  networks?: NetworksOption
): Promise<string | undefined> {
  draft.explain("A table with a row for each person, and its column of ids.");
  const {likely, others} = networks ? sortOut(await findFits(folder, networks)) : {likely: [], others: []};
  if (!networks || !likely.length) {
    if (networks) draft.doubt("No table was found that matches the scans, so the study has no groups.");
    draft.offer("participants", undefined, "participants.tsv").offer("group", undefined);
    return;
  }
  const byPosition = likely.some(({pairing}) => !pairing);
  if (byPosition && networks.pattern.includes("{id}"))
    draft.amend("networks", networks.pattern.replaceAll("{id}", "*"));
  if (byPosition) draft.doubt("Only their order pairs the scans with the table's rows. Make sure that it is the same.");
  const fit = await draft.choose({
    key: "participants",
    question: "Which table describes the people?",
    likely,
    others,
    toChoice: (fit) => describeFit(fit, networks)
  });
  if (!fit) return void draft.mark("participants").offer("id", undefined).offer("group", undefined);

  draft.set("participants", fit.file);
  if (idOf(fit)) draft.set("id", idOf(fit)!);
  const columns = columnsOfPeople(fit, networks).map((j) => describeColumn(fit.table.columns[j], cellsOf(fit, j)));
  await draftDesign(draft, columns, fit.rows.length, readDictionary(folder.files, fit.table.path, []));
  return fit.file;
}

function idOf({table, idColumn}: Fit): string | undefined {
  return (idColumn !== undefined && table.columns[idColumn]) || undefined;
}

function describeFit(fit: Fit, networks: NetworksOption): Choice {
  const {file, table, rows, pairing} = fit;
  const how = pairing
    ? `${count(rows.length)} matched by ${idOf(fit) ?? "row name"}`
    : `by order, from ${listed(cellsOf(fit, fit.idColumn ?? 0), 3)}`;
  const columns = columnsOfPeople(fit, networks).map((j) => table.columns[j]);
  return {
    keys: {participants: file, id: idOf(fit)},
    description: `${file} (${how}${columns.length ? `; has ${listed(columns, 5)}` : ""})`
  };
}

/** The named columns besides the ids and, in a table that holds the networks too, the edges. */
function columnsOfPeople({file, table: {columns}, idColumn}: Fit, {pattern, labels}: NetworksOption): number[] {
  const keys = labels?.map(labelKey);
  const isEdge = (j: number) =>
    keys
      ? keys.some((key) => labelKey(columns[j]).startsWith(key)) &&
        keys.some((key) => labelKey(columns[j]).endsWith(key))
      : /\d$/.test(columns[j]);
  return [...columns.keys()].filter((j) => columns[j] && j !== idColumn && !(file === pattern && isEdge(j)));
}

async function findFits(folder: Folder, networks: NetworksOption): Promise<Fit[]> {
  const {files, path, tables} = folder;
  const {pattern, paths, input, people} = networks;
  const scans = pattern.includes("{id}") ? findFiles(files, path, pattern).map(({ids}) => ids) : (networks.ids ?? []);
  const scanFiles = new Set(paths);
  const candidates = tables.filter(({file}) => !scanFiles.has(file));
  const wide =
    input === "vectors" &&
    paths.length === 1 &&
    (tables.find(({file}) => file === pattern) ?? (await openTable(files, path, pattern, Infinity)));
  const fits: Fit[] = [];
  if (wide && wide.table.headed) {
    // Its own rows are the scans, so nothing can pair them wrongly.
    const fit = {...wide, idColumn: wide.idColumns.at(0), rows: wide.table.rows, pairing: "own"};
    if (columnsOfPeople(fit, networks).length) fits.push(fit);
  }
  for (const found of scans.length ? candidates : []) {
    for (const idColumn of found.idColumns) {
      const matches = await attempt([], () => matchIds(cellsOf(found.table, idColumn), scans));
      const rows = found.table.rows.filter((_, i) => matches?.items[i].length);
      if (rows.length > 1) fits.push({...found, idColumn, rows, pairing: matches!.items.join(";")});
    }
  }
  if (fits.length) return fits;

  // Only a stack, or NBS's design matrix, goes by position.
  const mayBePeople = (found: FoundTable) =>
    scans.length ? /design/i.test(basename(found.file)) : found.idColumns.length > 0 || isAboutPeople(found);
  return candidates.filter(mayBePeople).flatMap((found) => {
    const idColumn = scans.length ? undefined : found.idColumns.at(0);
    const rows = found.table.rows.filter(({cells}) => idColumn === undefined || !isMissing(cells[idColumn]));
    return rows.length === people ? {...found, idColumn, rows} : [];
  });
}

/** Sets aside a fit only for a reason that cannot be wrong. A table's name or its width is no such reason. */
function sortOut(fits: Fit[]): {likely: Fit[]; others: Fit[]} {
  const most = greatest(fits, ({rows}) => rows.length)?.rows.length ?? 0;
  const order = (fit: Fit) =>
    cellsOf(fit, fit.idColumn ?? 0)
      .map(idKey)
      .join();
  const isUsual = (fit: Fit) => isUsualId(idOf(fit) ?? "");
  const yields = (fit: Fit, other: Fit, earlier: boolean) => {
    if (areAlike(other.table, fit.table)) {
      if (other.rows.length !== fit.rows.length) return other.rows.length > fit.rows.length;
      return other.pairing === fit.pairing ? earlier : isUsual(other) && !isUsual(fit);
    }
    // A bare list of ids says nothing of anyone, unless it is the scans' order and differs from the table's.
    const isList = fit.table.columns.length === 1 && other.table.columns.length > 1;
    return isList && (Boolean(fit.pairing) || order(fit) === order(other));
  };
  const standing = fits.filter((fit, k) => !fits.some((other, j) => j !== k && yields(fit, other, j < k)));
  return {
    likely: standing.filter(({rows}) => rows.length > most / 2),
    others: standing.filter(({rows}) => rows.length <= most / 2)
  };
}

function areAlike(a: Table, b: Table): boolean {
  const textOf = ({columns, rows}: Table) => JSON.stringify([columns, rows.map(({cells}) => cells)]);
  return a.digest === b.digest || (a.rows.length === b.rows.length && textOf(a) === textOf(b));
}
