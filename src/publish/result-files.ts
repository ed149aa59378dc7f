import type {Results} from "../engine/analysis/interface.js";
import {packedIndex} from "../engine/linalg/packed.js";
import {toArrow} from "../engine/tables/arrow.js";
import {safeFileName} from "../engine/tables/file-names.js";
import {POOLED, type Row, type RowOf, type TableName, type TableSchema, schemas} from "../engine/tables/schema.js";
import {tsvField, tsvParts} from "../engine/tables/tsv.js";

/** A file's path, and its contents in parts, since the whole can be longer than a string may be. */
export type ResultFile = [path: string, parts: Iterable<string | Uint8Array>];

/** How many numbers may be held as text at once. */
const MOST_TEXTS = 1e6;

/** Each table as NAME.arrow and NAME.tsv, and the manifest. People get `networks` as a folder of square matrices instead. */
export function* resultFiles({manifest, tables, nodeNames}: Results): Generator<ResultFile> {
  for (const [name, rows] of Object.entries(tables)) yield* filesOfTable(name as TableName, rows);
  if (tables.networks) yield* matrixFiles(tables.networks, nodeNames);
  yield ["manifest.json", [`${JSON.stringify(manifest, null, 2)}\n`]];
}

export function* filesOfTable(name: TableName, rows: RowOf<TableSchema>[]): Generator<ResultFile> {
  yield [`${name}.arrow`, [toArrow<TableSchema>(schemas[name], rows)]];
  if (name !== "networks") yield [`${name}.tsv`, tsvParts<TableSchema>(schemas[name], rows)];
}

function* matrixFiles(rows: Row<"networks">[], nodeNames: string[]): Generator<ResultFile> {
  const taken = new Set<string>();
  const populations = new Set([POOLED, ...rows.map(({population}) => population)]);
  const stems = new Map(Array.from(populations, (population) => [population, safeFileName(population, taken)]));
  const labels = nodeNames.map(tsvField);
  for (const {population, estimator, values} of rows) {
    yield [`networks/${stems.get(population)}_${estimator}.tsv`, matrixLines(values, labels)];
  }
}

function* matrixLines(values: ArrayLike<number>, labels: string[]): Generator<string> {
  // Printing a number is most of the work, and each is needed twice.
  const entries = values.length <= MOST_TEXTS ? Array.from(values, String) : values;
  yield `node\t${labels.join("\t")}\n`;
  for (const [i, label] of labels.entries())
    yield `${label}\t${labels.map((_, j) => entries[packedIndex(i, j)]).join("\t")}\n`;
}
