import {closeSync, mkdirSync, openSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {packedIndex} from "../../../engine/linalg/packed.js";
import {safeFileName} from "../../../engine/tables/file-names.js";
import {toArrow} from "../../../engine/tables/arrow.js";
import {
  POOLED,
  type Row,
  type RowOf,
  type TableName,
  type TableSchema,
  schemas
} from "../../../engine/tables/schema.js";
import {tsvField, tsvParts} from "../../../engine/tables/tsv.js";
import type {Results} from "../../../engine/analysis/interface.js";

/** Each table as NAME.arrow and NAME.tsv, and the manifest. People get `networks` as a folder of square matrices instead. */
export function writeResults(folder: string, {manifest, tables, nodeNames}: Results): void {
  for (const [name, rows] of Object.entries(tables) as [TableName, RowOf<TableSchema>[]][]) {
    writeFileSync(join(folder, `${name}.arrow`), toArrow<TableSchema>(schemas[name], rows));
    if (name !== "networks") writeParts(join(folder, `${name}.tsv`), tsvParts<TableSchema>(schemas[name], rows));
  }
  if (tables.networks) writeMatrices(join(folder, "networks"), tables.networks, nodeNames);
  writeFileSync(join(folder, "manifest.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

function writeMatrices(folder: string, rows: Row<"networks">[], nodeNames: string[]): void {
  mkdirSync(folder);
  const taken = new Set<string>();
  const populations = new Set([POOLED, ...rows.map(({population}) => population)]);
  const stems = new Map(Array.from(populations, (population) => [population, safeFileName(population, taken)]));
  const labels = nodeNames.map(tsvField);
  for (const {population, estimator, values} of rows) {
    writeParts(join(folder, `${stems.get(population)}_${estimator}.tsv`), matrixLines(values, labels));
  }
}

function* matrixLines(values: ArrayLike<number>, labels: string[]): Generator<string> {
  yield `node\t${labels.join("\t")}\n`;
  for (const [i, label] of labels.entries())
    yield `${label}\t${labels.map((_, j) => values[packedIndex(i, j)]).join("\t")}\n`;
}

function writeParts(path: string, parts: Iterable<string>): void {
  const file = openSync(path, "w");
  try {
    for (const part of parts) writeFileSync(file, part);
  } finally {
    closeSync(file);
  }
}
