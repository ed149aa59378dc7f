import {closeSync, mkdirSync, openSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import type {Results} from "../../../engine/analysis/interface.js";
import {resultFiles} from "../../../publish/result-files.js";

/** Writes what `analyze` gives. */
export function writeResults(folder: string, results: Results): void {
  for (const [path, parts] of resultFiles(results)) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    const file = openSync(join(folder, path), "w");
    try {
      for (const part of parts) writeFileSync(file, part);
    } finally {
      closeSync(file);
    }
  }
}
