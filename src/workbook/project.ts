import {mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {globSync} from "tinyglobby";
import {packageRoot} from "../host/node/package.js";
import {importFromNpm} from "./libraries.js";
import {ROOT} from "./settings.js";

/** Of the engine, pages need only the mathematics and the tables. Loaders reach the rest through the package. */
const WORKBOOK = [
  ".nojekyll",
  "*.md",
  "*.css",
  "{components,data}/**",
  "engine/{errors,notice}.ts",
  "engine/{linalg,stats,tables}/**"
];

/** Source files, by their paths in Framework's root. */
export type Sources = Map<string, string>;

/** The pages, components and loaders that every workbook starts from. */
export function builtInSources(): Sources {
  const cwd = join(packageRoot, ROOT);
  const paths = globSync(WORKBOOK, {cwd, ignore: ["**/assembly/**", "**/*.d.ts"]});
  return new Map(paths.sort().map((path) => [path, join(cwd, path)]));
}

export const CONFIG: string = join(packageRoot, "observablehq.config.ts");

/** A source file as it goes into a workbook that may have no node_modules of its own. */
export function portable(path: string, source: string): string | Uint8Array {
  const runsInPage = /\.(md|js|ts)$/.test(path) && !isLoader(path);
  return runsInPage ? importFromNpm(readFileSync(source, "utf8")) : readFileSync(source);
}

export function isLoader(path: string): boolean {
  return /^data\/\w+\.(zip|json)\.ts$/.test(path);
}

export function writeFile(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), {recursive: true});
  writeFileSync(path, contents);
}
