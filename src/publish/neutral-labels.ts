import {ascending} from "d3-array";
import type {Results} from "../engine/analysis/interface.js";
import type {Notice} from "../engine/notice.js";
import {type TableName, type TableSchema, schemas} from "../engine/tables/schema.js";
import {tsvField} from "../engine/tables/tsv.js";
import type {Published} from "./report-files.js";

/** The first line of a key, by which a later build knows that it may replace the file. */
export const KEY_HEADER = "netcohort_label\tid\n";

type AnyRow = Record<string, unknown>;

/**
 * Swaps every id for a neutral label, and returns the key too. Labels follow the hashes of the scans, and rows follow
 * the labels, so that no order tells of the ids or of the participants table.
 */
export function withNeutralLabels({manifest, tables, digests}: Results): Published & {key: string} {
  const subjects = (tables.subjects ?? []).toSorted((a, b) => ascending(digests.get(a.id), digests.get(b.id)));
  const scans = label(
    "Scan",
    subjects.map(({id}) => id)
  );
  const relatives = (noun: string, column: "pair" | "family") =>
    label(noun, [...new Set(subjects.flatMap((scan) => scan[column] ?? []))]);
  const others: Record<string, Map<string, string>> = {
    pair: relatives("Person", "pair"),
    family: relatives("Family", "family")
  };

  const entries = Object.entries(tables).map(([name, rows]) => [
    name,
    relabel(schemas[name as TableName], rows as AnyRow[], (column) => others[column] ?? scans)
  ]);
  return {
    manifest: {...manifest, identified: false, notices: manifest.notices.map((notice) => redact(notice, scans))},
    tables: Object.fromEntries(entries),
    key:
      KEY_HEADER +
      [...scans, ...others.pair, ...others.family].map(([id, label]) => `${label}\t${tsvField(id)}\n`).join("")
  };
}

/** "Scan AA", "Scan AB" and so on. Letters cannot be taken for another person's number. */
function label(noun: string, ids: string[]): Map<string, string> {
  const width = Math.max(2, ids.length.toString(26).length);
  const toLetter = (digit: string) => String.fromCharCode(65 + parseInt(digit, 26));
  return new Map(ids.map((id, i) => [id, `${noun} ${i.toString(26).padStart(width, "0").replace(/./g, toLetter)}`]));
}

function relabel(schema: TableSchema, rows: AnyRow[], labelsOf: (column: string) => Map<string, string>): AnyRow[] {
  const columns = Object.keys(schema.columns).filter((column) => /^id\??$/.test(schema.columns[column][0]));
  if (columns.length === 0) return rows;
  const relabelled = rows.map((row) => {
    const copy = {...row};
    for (const column of columns) {
      if (row[column] === null) continue;
      copy[column] = labelsOf(column).get(row[column] as string);
      if (copy[column] === undefined) throw new Error(`The column ${column} names someone who is not in the cohort.`);
    }
    return copy;
  });
  if (!columns.includes("id")) return relabelled;
  return relabelled.sort((a, b) => ascending((a.id ?? "") as string, (b.id ?? "") as string));
}

function redact(notice: Notice, scans: Map<string, string>): Notice {
  const labels = (notice.people ?? []).flatMap((id) => scans.get(id) ?? []).sort();
  return {...notice, detail: undefined, people: labels.length > 0 ? labels : undefined};
}
