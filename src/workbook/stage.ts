import {mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {pathToFileURL} from "node:url";
import {listFiles} from "../host/node/output/replace.js";
import {packageRoot} from "../host/node/package.js";
import libraries from "./libraries.json" with {type: "json"};

const compiled = (...path: string[]) => join(packageRoot, "dist", ...path);

/** The files that every report starts from, by their paths in Framework's root. */
export function builtInFiles(): Map<string, string> {
  const root = compiled("site", "root");
  return new Map(listFiles(root).map((path) => [path, join(root, path)]));
}

export function libraryVersions(): Record<string, string> {
  return JSON.parse(readFileSync(compiled("site", "versions.json"), "utf8"));
}

/**
 * Lays out Framework's root in `stage`. A fresh root for each run lets the package be read-only, lets builds run side
 * by side, and keeps Framework from reusing another study's results.
 */
export function stageSite(stage: string, files: Map<string, string>, archive?: Uint8Array): void {
  const write = (path: string, contents: string | Uint8Array) => {
    mkdirSync(dirname(join(stage, path)), {recursive: true});
    writeFileSync(join(stage, path), contents);
  };
  for (const [path, source] of files) {
    const isCode = /\.(md|js|ts)$/.test(path);
    write(`src/${path}`, isCode ? shareLibraries(readFileSync(source, "utf8")) : readFileSync(source));
  }
  write("package.json", `{"type": "module"}`);
  if (archive) write("src/data/results.zip", archive);
  else write("src/data/results.zip.js", `import ${JSON.stringify(pathToFileURL(compiled("results-loader.js")))};`);
  const cache = compiled("site", "libraries");
  for (const path of listFiles(cache).filter((path) => !/(^clients\.json|\/code\.js)$/.test(path))) {
    write(`src/.observablehq/cache/_npm/${path}`, readFileSync(join(cache, path)));
  }
}

/** Framework was shown only each library's imports (see scripts/site.js). This gives the code, with its new names for them. */
export function restoreLibrary(path: string, imports: string): string {
  let code = readFileSync(compiled("site", "libraries", dirname(path.slice("_npm/".length)), "code.js"), "utf8");
  for (const [renamed, folder] of imports.matchAll(/"(.+)\/\w+\.js"/g)) {
    code = code.replaceAll(`"${folder}/_esm.js"`, () => renamed);
  }
  return code;
}

/**
 * Turns `"d3"` into `"npm:d3"` in imports. TypeScript and Node know only the first form, and Framework would bundle a
 * second copy for it, apart from the one behind its implicit `d3` and `Plot`.
 */
export function shareLibraries(code: string): string {
  return code.replace(/(\bfrom\s*|\bimport\s*\(?\s*)(["'])([^"'\n]+)\2/g, (whole, keyword, quote, name) =>
    libraries.includes(name) || name === "@observablehq/inputs" ? `${keyword}${quote}npm:${name}${quote}` : whole
  );
}
