import {cpSync, existsSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {packageRoot} from "../host/node/package.js";
import libraries from "./libraries.json" with {type: "json"};
import {LOADER_CACHE} from "./settings.js";

/** The browser libraries that come with netcohort, so that a report builds with no network. */
export const LIBRARIES: readonly string[] = libraries;

const bundled = (name: string) => join(packageRoot, "dist", "site", name);

/** The versions that a report records. */
export function libraryVersions(): Record<string, string> {
  return JSON.parse(readFileSync(bundled("versions.json"), "utf8"));
}

/** Puts the libraries where Framework keeps those that it has fetched. Any other is fetched as usual. */
export function supplyLibraries(): void {
  const cache = join(LOADER_CACHE, "_npm");
  const stamp = `${cache}.stamp`;
  if (existsSync(cache) && existsSync(stamp) && readFileSync(stamp).equals(readFileSync(bundled("libraries.stamp"))))
    return;
  cpSync(bundled("libraries"), cache, {recursive: true});
  cpSync(bundled("libraries.stamp"), stamp);
}

/**
 * Turns `"d3-array"` into `"npm:d3-array"` in imports. Code that also runs in Node needs the first form, for which
 * Framework would look in node_modules, and bundle a second copy.
 */
export function importFromNpm(code: string): string {
  return code.replace(/(\bfrom\s*|\bimport\s*\(?\s*)(["'])([^"'\n]+)\2/g, (whole, keyword, quote, name) =>
    LIBRARIES.includes(name) || name === "@observablehq/inputs" ? `${keyword}${quote}npm:${name}${quote}` : whole
  );
}
