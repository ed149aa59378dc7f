import {zipSync} from "fflate";
import type {Results} from "../engine/analysis/types.js";
import {toArrow} from "../engine/tables/arrow.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {type RowOf, type TableSchema, schemas, tableNames} from "../engine/tables/schema.js";
import {libraryVersions} from "../workbook/stage.js";

/** What of the results goes into a report. */
export type Published = Pick<Results, "manifest" | "tables">;

/** The files that pages find in data/results, by name. */
export function reportFiles({manifest, tables}: Published): Record<string, Uint8Array> {
  // Pages draw the truncations from the eigenvectors, at any rank.
  const shipped = {...tables, networks: tables.networks?.filter(({estimator}) => !estimator.endsWith("-lowrank"))};
  const files: Record<string, Uint8Array> = {};
  const counts: Manifest["tables"] = {};
  for (const name of tableNames) {
    const rows = (shipped[name] ?? []) as RowOf<TableSchema>[];
    files[`${name}.arrow`] = toArrow<TableSchema>(schemas[name], rows, {compact: true});
    counts[name] = rows.length;
  }
  const described: Manifest = {...manifest, tables: counts, libraries: libraryVersions()};
  files["manifest.json"] = Buffer.from(`${JSON.stringify(described, null, 2)}\n`);
  return files;
}

/** Uncompressed, because Framework unpacks it at once. */
export function toArchive(published: Published): Uint8Array {
  return zipSync(reportFiles(published), {level: 0});
}
