import {readFileSync, statSync} from "node:fs";
import {join} from "node:path";
import {InputError} from "../../../engine/errors.js";
import type {Manifest} from "../../../engine/tables/manifest.js";
import {bytesOf, textOf} from "../../../publish/html.js";
import type {Site} from "../../../publish/report-files.js";
import {MADE_IN_BROWSER, unpackFiles} from "../../../publish/single-file/format.js";
import {listFiles} from "./replace.js";

const DOCUMENT = "the document itself";

/** Something that netcohort wrote, read back. */
export interface Report {
  form: "site" | "single-file" | "app" | "tables";
  files: Site;
  manifest: Manifest;
}

export async function readReport(path: string): Promise<Report> {
  const stats = statSync(path, {throwIfNoEntry: false});
  if (!stats) throw new InputError({file: path, cause: "There is no such report.", remedy: "Check the path."});
  const isOurs = stats.isFile() || statSync(join(path, "manifest.json"), {throwIfNoEntry: false});
  const files: Site = !isOurs
    ? new Map()
    : stats.isFile()
      ? await readSingleFile(readFileSync(path, "utf8"))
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
  const single = textOf(files.get(DOCUMENT)).includes(MADE_IN_BROWSER) ? "app" : "single-file";
  return {form: stats.isFile() ? single : hasPages ? "site" : "tables", files, manifest};
}

export function readFolder(folder: string): Site {
  const paths = listFiles(folder).filter((path) => !path.startsWith("."));
  const files = paths.filter((path) => statSync(join(folder, path), {throwIfNoEntry: false})?.isFile());
  return new Map(files.map((path) => [path, readFileSync(join(folder, path))]));
}

/** The files that it holds, and the document around them, which decides what is shown. */
export async function readSingleFile(html: string): Promise<Site> {
  const {files, rest} = await unpackFiles(html);
  return files.set(DOCUMENT, bytesOf(rest));
}

function parseManifest(bytes?: Uint8Array): Manifest | undefined {
  try {
    const manifest = JSON.parse(textOf(bytes));
    return manifest.generator === "netcohort" && Object.keys(manifest.tables) ? manifest : undefined;
  } catch {
    return undefined;
  }
}
