import {resolve} from "pathe";
import {InputError, type Problem} from "../../errors.js";
import {isMissing} from "../../formats/numbers.js";
import {limitPeople} from "../../limits.js";
import type {Notice} from "../../notice.js";
import {append, attempt, count, listed, quoted} from "../../problems.js";
import type {Labels} from "../../tables/labels.js";
import type {Study} from "../settings.js";
import {withoutSummaries} from "../sheets/summaries.js";
import {type Table, columnKey, findColumn, readTable, requireColumn} from "../sheets/table.js";
import {levelKey} from "../sheets/values.js";
import {tieOf} from "./dependence.js";
import {readDictionary} from "./dictionary.js";
import {resolveLabels} from "./labels.js";
import {roleOf} from "./traits.js";

/** The keys of the study file that name columns of the design, in the order in which Table 1 lists them. */
const COLUMN_KEYS = ["group", "predictor", "moderator", "covariates", "site", "motion", "pair", "family"] as const;

export const ID_COLUMNS = ["participant_id", "subject_id", "sub_id", "subj_id", "subject", "participant", "id", "eid"];

/** A column that the study names, and the table has. */
export interface NamedColumn {
  key: (typeof COLUMN_KEYS)[number];
  /** As the study spells it. */
  name: string;
  index: number;
}

export interface Participants {
  /** Without its rows of totals, and with the codes that `missing` lists made blank. */
  table: Table;
  /** One for each row. Undefined when the table has no ids, and its rows go with the scans by position. */
  ids?: string[];
  named: NamedColumn[];
  /** The columns that the study does not name, but that look like age, sex, site, motion, a person or a family. */
  others: Omit<NamedColumn, "key">[];
  labels: Labels;
  notices: Notice[];
}

export async function readParticipants(path: string, study: Study, problems: Problem[]): Promise<Participants> {
  const wanted = COLUMN_KEYS.flatMap((key) => [study[key] ?? []].flat().map((name) => ({key, name})));
  const expected = [study.id, ...ID_COLUMNS, ...wanted.map(({name}) => name)];
  const isTelling = (heading: string) => Boolean(roleOf(heading) ?? tieOf(heading));
  // In one wide table nearly every column is an edge, whose heading joins two names.
  const isWide = path === resolve(study.folder, study.networks);
  const keep = (heading: string) => isTelling(heading) && !(isWide && /[-–~|:>]|__| to /.test(heading));
  const table = await readTable(study.files, path, expected, isWide ? keep : undefined);
  limitPeople(table.rows.length);

  const notices: Notice[] = [];
  const named: NamedColumn[] = [];
  for (const {key, name} of wanted)
    await attempt(problems, () => named.push({key, name, index: requireColumn(table, name, key)}));
  const idColumn = findIds(table, study);
  table.rows = withoutSummaries(table, idColumn);
  const ids = idColumn === undefined ? undefined : readIds(table, idColumn, notices, problems);
  for (const repair of table.repairs)
    notices.push({level: "repair", key: "participants", text: `The participants table ${repair}.`});

  const used = new Set([idColumn, ...named.map(({index}) => index)]);
  const others = table.columns.flatMap((name, index) => (!used.has(index) && keep(name) ? {name, index} : []));
  const columns = [...named, ...others];
  for (const {index} of columns.filter(({index}) => index !== idColumn)) blankCodes(table, index, study);
  const labels = resolveLabels(study, table, columns, readDictionary(study.files, path, notices), notices);
  return {table, ids, named, others, labels, notices};
}

/** pandas and R write row names under no heading. Numbers there may be mere positions, so only words are ids. */
export function rowNames({columns, rows}: Table): 0 | undefined {
  if (!columns[0] && rows.every(({cells}) => isNaN(+cells[0]))) return 0;
}

function findIds(table: Table, {id, networks, pair}: Study): number | undefined {
  if (id !== ID_COLUMNS[0]) return requireColumn(table, id, "id");
  const names = ID_COLUMNS.filter((name) => columnKey(name) !== columnKey(pair ?? ""));
  const usual = findColumn(table, names) ?? rowNames(table);
  return usual ?? (networks.includes("{id}") ? requireColumn(table, id, "id") : undefined);
}

function readIds(table: Table, column: number, notices: Notice[], problems: Problem[]): string[] {
  // Spreadsheets have rows of units and notes.
  const nameless = table.rows.filter(({cells}) => isMissing(cells[column])).map(({line}) => String(line));
  if (nameless.length === table.rows.length) {
    const cause = `The column ${quoted(table.columns[column])} has no ids.`;
    throw new InputError({key: "id", cause, remedy: "Fill it in, or name another column in id."});
  }
  if (nameless.length) {
    const text = `The participants table has ${count(nameless.length, "row")} without an id, skipped at line ${listed(nameless)}.`;
    notices.push({level: "warning", key: "participants", text});
    table.rows = table.rows.filter(({cells}) => !isMissing(cells[column]));
  }
  const lines = new Map<string, number[]>();
  for (const {line, cells} of table.rows) append(lines, cells[column], line);
  for (const [id, where] of lines) {
    if (where.length === 1) continue;
    problems.push({
      place: `lines ${listed(where.map(String))}`,
      key: "id",
      cause: `The id ${quoted(id)} is on ${where.length} rows.`,
      remedy: "Keep one row for each scan. Give repeated scans ids of their own, and name the person's column in pair."
    });
  }
  return table.rows.map(({cells}) => cells[column]);
}

/** Empties the cells that hold a code for no value. Among a thousand numbered families, though, 777 is a family. */
function blankCodes({columns, rows}: Table, index: number, {missing, pair, family}: Study): void {
  const codes = new Set(missing.map(levelKey));
  const coded = rows.filter(({cells}) => codes.has(levelKey(cells[index])));
  const isId =
    tieOf(columns[index]) || [pair, family].some((name) => name && columnKey(name) === columnKey(columns[index]));
  const highest = isId
    ? rows.reduce(
        (most, {cells}) => (+cells[index] > most && !codes.has(levelKey(cells[index])) ? +cells[index] : most),
        0
      )
    : 0;
  for (const {cells} of coded) if (!(+cells[index] > 0 && +cells[index] < highest)) cells[index] = "";
}
