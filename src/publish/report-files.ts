import {toArrow} from "../engine/tables/arrow.js";
import {cellColumns, cellColumnsSchema} from "../engine/tables/cell-columns.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {groupNetworks, openingSchemas, residualWeights} from "../engine/tables/opening-tables.js";
import {type RowOf, type TableName, type TableSchema, type Tables, schemas} from "../engine/tables/schema.js";

/** What of the results goes into a report. */
export interface Published {
  manifest: Manifest;
  tables: Partial<Tables>;
}

/** Files, by their paths. */
export type Site = Map<string, Uint8Array>;

/** A table or the manifest: in a site, where Framework adds a hash to its name, or among the files of `analyze`. */
const RESULT = /^(?:_file\/data\/(?:\w+\/)?(\w+)\.\w+(\.arrow|\.json)|((?:networks\/)?[^/]+\.(?:arrow|tsv|json)))$/;

/** The name that `tableFiles` or `analyze` gives the file at this path, if it holds results. */
export function resultName(path: string): string | undefined {
  const [, stem, extension, plain] = RESULT.exec(path) ?? [];
  return stem ? stem + extension : plain;
}

/** The files in which pages find these tables, by name. */
export function tableFiles(tables: Partial<Tables>, manifest?: Manifest): Record<string, Uint8Array> {
  const files: Record<string, Uint8Array> = {};
  for (const [name, rows] of Object.entries(shipped(tables)) as [TableName, RowOf<TableSchema>[]][]) {
    const options = {compact: true, single: name === "connection_tests"};
    files[`${name}.arrow`] = toArrow<TableSchema>(schemas[name], rows, options);
  }
  // Pages open on these smaller forms, and so load little even for the largest cohorts.
  const add = <S extends TableSchema>(name: string, schema: S, rows: RowOf<S>[]) =>
    (files[`${name}.arrow`] = toArrow(schema, rows, {compact: true}));
  if (tables.subjects && tables.cell_values) add("cell_columns", cellColumnsSchema, cellColumns(tables));
  if (tables.subjects && tables.weights)
    add("residual_weights", openingSchemas.residual_weights, residualWeights(tables));
  if (tables.networks && tables.held_out) add("group_networks", openingSchemas.group_networks, groupNetworks(tables));
  if (manifest) files["manifest.json"] = new TextEncoder().encode(manifestText(manifest));
  return files;
}

/** The manifest as a report holds it: counting the rows that it has, and naming the libraries behind its pages. */
export function reportManifest({manifest, tables}: Published, libraries: Record<string, string>): Manifest {
  const counts = Object.entries(shipped(tables)).map(([name, rows]) => [name, rows.length]);
  return {...manifest, tables: Object.fromEntries(counts), libraries};
}

export const manifestText = (manifest: Manifest): string => `${JSON.stringify(manifest, null, 2)}\n`;

/** Pages draw the truncations from the eigenvectors, at any rank. */
function shipped(tables: Partial<Tables>): Partial<Tables> {
  const networks = tables.networks?.filter(({estimator}) => !estimator.endsWith("-lowrank"));
  return networks ? {...tables, networks} : tables;
}
