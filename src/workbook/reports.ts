import {readFileSync, statSync} from "node:fs";
import {join} from "node:path";
import {InputError} from "../engine/errors.js";
import {listFiles} from "../host/node/output/replace.js";
import type {Manifest} from "../engine/tables/manifest.js";
import type {Site} from "./render.js";
import {unpackFiles} from "../publish/single-file/format.js";

/** Something that netcohort wrote, read back. */
export interface Report {
  form: "site" | "single-file" | "tables";
  files: Site;
  manifest: Manifest;
}

export function readReport(path: string): Report {
  const stats = statSync(path, {throwIfNoEntry: false});
  if (!stats) throw new InputError({file: path, cause: "There is no such report.", remedy: "Check the path."});
  const isOurs = stats.isFile() || statSync(join(path, "manifest.json"), {throwIfNoEntry: false});
  const files: Site = !isOurs
    ? new Map()
    : stats.isFile()
      ? readSingleFile(readFileSync(path, "utf8"))
      : readFolder(path);
  const manifest = parseManifest(files.get("manifest.json"));
  if (!manifest) {
    throw new InputError({
      file: path,
      cause: "This is not a netcohort report, or its manifest.json is lost or damaged.",
      remedy: "Name what build or analyze wrote, and after it the study."
    });
  }
  const hasPages = [...files.keys()].some((file) => file.startsWith("_observablehq/"));
  return {form: stats.isFile() ? "single-file" : hasPages ? "site" : "tables", files, manifest};
}

export function readFolder(folder: string): Site {
  const paths = listFiles(folder).filter((path) => !path.startsWith("."));
  const files = paths.filter((path) => statSync(join(folder, path), {throwIfNoEntry: false})?.isFile());
  return new Map(files.map((path) => [path, readFileSync(join(folder, path))]));
}

/** The files that it holds, and the document around them, which decides what is shown. */
export function readSingleFile(html: string): Site {
  const {files, rest} = unpackFiles(html);
  return files.set("the document itself", Buffer.from(rest));
}

function parseManifest(bytes?: Buffer): Manifest | undefined {
  try {
    const manifest = JSON.parse(String(bytes));
    return manifest.generator === "netcohort" && Object.keys(manifest.tables) ? manifest : undefined;
  } catch {
    return undefined;
  }
}
