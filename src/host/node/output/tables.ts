import {closeSync, mkdirSync, openSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import type {Results} from "../../../engine/analysis/interface.js";
import type {TableName, Tables} from "../../../engine/tables/schema.js";
import {type ResultFile, filesOfTable, resultFiles} from "../../../publish/result-files.js";

/** Writes what `analyze` gives. */
export function writeResults(folder: string, results: Results): void {
  writeFiles(folder, resultFiles(results));
}

/** Writes a table ahead of the rest, and says so; but `networks` must wait for the nodes' names. */
export function writeEarly(folder: string, name: TableName, rows: Tables[TableName]): boolean {
  if (name !== "networks") writeFiles(folder, filesOfTable(name, rows));
  return name !== "networks";
}

function writeFiles(folder: string, files: Iterable<ResultFile>): void {
  for (const [path, parts] of files) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    const file = openSync(join(folder, path), "w");
    try {
      for (const part of parts) writeFileSync(file, part);
    } finally {
      closeSync(file);
    }
  }
}
