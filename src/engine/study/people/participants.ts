import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {isMissing} from "../../formats/numbers.js";
import {limitPeople} from "../../limits.js";
import {append, attempt, count, listed, quoted, refuse} from "../../problems.js";
import type {Study} from "../settings.js";
import {type Table, findColumn, readTable, requireColumn} from "../sheets/table.js";

export interface Participants {
  table: Table;
  /** One for each row. Undefined when the table has no ids, and its rows go with the scans by position. */
  ids?: string[];
  /** Where each column that the study names lies. */
  columns: Map<string, number>;
  notices: Notice[];
}

export const ID_COLUMNS = ["participant_id", "subject_id", "sub_id", "subj_id", "subject", "participant", "id", "eid"];

export async function readParticipants(path: string, study: Study, problems: Problem[]): Promise<Participants> {
  const named = (
    ["group", "covariates", "predictor", "pair", "motion", "site", "family", "moderator"] as const
  ).flatMap((key) => [study[key] ?? []].flat().map((name) => ({key, name})));
  const table = await readTable(study.files, path, [study.id, ...ID_COLUMNS, ...named.map(({name}) => name)]);
  limitPeople(table.rows.length);
  const notices: Notice[] = table.repairs.map((repair) => ({
    level: "repair",
    text: `The participants table ${repair}.`
  }));
  const columns = new Map<string, number>();
  for (const {key, name} of named) await attempt(problems, () => columns.set(name, requireColumn(table, name, key)));
  return {table, ids: readIds(table, study, notices, problems), columns, notices};
}

/** pandas and R write row names under no heading. Numbers there may be mere positions, so only words are ids. */
export function rowNames({columns, rows}: Table): 0 | undefined {
  if (!columns[0] && rows.every(({cells}) => isNaN(+cells[0]))) return 0;
}

function readIds(
  table: Table,
  {id, networks, pair}: Study,
  notices: Notice[],
  problems: Problem[]
): string[] | undefined {
  const names = ID_COLUMNS.filter((name) => name !== pair);
  const usual = id === ID_COLUMNS[0] ? (findColumn(table, names) ?? rowNames(table)) : undefined;
  if (usual === undefined && id === ID_COLUMNS[0] && !networks.includes("{id}")) return;
  const column = usual ?? requireColumn(table, id, "id");
  const lines = new Map<string, number[]>();
  // Spreadsheets have rows of units, totals and notes.
  const nameless = table.rows.filter(({cells}) => isMissing(cells[column])).map(({line}) => String(line));
  if (nameless.length === table.rows.length)
    refuse(`The column ${quoted(table.columns[column])} has no ids.`, "Fill it in, or name another column in id.");
  if (nameless.length) {
    const text = `The participants table has ${count(nameless.length, "row")} without an id, skipped at line ${listed(nameless)}.`;
    notices.push({level: "warning", text});
    table.rows = table.rows.filter(({cells}) => !isMissing(cells[column]));
  }
  for (const {line, cells} of table.rows) append(lines, cells[column], line);
  for (const [id, where] of lines) {
    if (where.length === 1) continue;
    problems.push({
      place: `lines ${listed(where.map(String))}`,
      cause: `The id ${quoted(id)} is on ${where.length} rows.`,
      remedy: "Keep one row for each scan. Give repeated scans ids of their own, and name the person's column in pair."
    });
  }
  return table.rows.map(({cells}) => cells[column]);
}
