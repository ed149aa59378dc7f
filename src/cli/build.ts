import {mkdirSync, writeFileSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {InputError} from "../engine/errors.js";
import {
  checkFileReplaceable,
  checkReplaceable,
  isWithin,
  replaceFile,
  replaceFolder
} from "../host/node/output/replace.js";
import {KEY_HEADER, withNeutralLabels} from "../publish/neutral-labels.js";
import {buildSite} from "../workbook/build.js";
import type {Site} from "../publish/report-files.js";
import {SIGNATURE} from "../publish/single-file/format.js";
import {printNotices, say} from "../host/node/messages.js";
import type {ComputeOptions} from "./options.js";
import {showProgress} from "../host/node/progress.js";

export interface BuildOptions extends ComputeOptions {
  out: string;
  singleFile?: boolean;
  identify?: boolean;
  key?: string;
}

export async function build(path: string, options: BuildOptions): Promise<void> {
  const {out, singleFile, identify = false, jobs, cache} = options;
  if (singleFile) checkFileReplaceable(out, SIGNATURE);
  else checkReplaceable(out, "report");
  const keyFile = identify ? undefined : placeKey(options);

  const {site, results} = await buildSite(path, {jobs, cache, identify, progress: showProgress()});
  printNotices(results.manifest.notices);
  if (singleFile) {
    const {toSingleFile} = await import("../workbook/single-file.js");
    await replaceFile(out, await toSingleFile(site, results.manifest.title), SIGNATURE);
  } else await replaceFolder(out, (folder) => writeSite(site, folder), "report");
  if (keyFile)
    await replaceFile(
      keyFile,
      withNeutralLabels({...results, tables: {subjects: results.tables.subjects}}).key,
      KEY_HEADER
    );

  say(`Wrote the report to ${out}. ${singleFile ? "Open it in a browser." : "Any static web server can host it."}`);
  if (singleFile && !/\.html?$/i.test(out)) say("A browser will show it only once its name ends in .html.");
  say(keyFile ? `The key to its neutral labels is ${keyFile}. Do not publish it.` : "It shows participant ids.");
}

/** The key lies beside the report, never in it. */
function placeKey({out, key}: BuildOptions): string {
  const named = /(^|[\\/])\.\.?[\\/]*$/.test(out) ? resolve(out) : out.replace(/[\\/]+$/, "");
  const file = key ?? `${named}.key.tsv`;
  if (isWithin(file, out)) {
    throw new InputError({file, cause: "The key would be published with the report.", remedy: "Put it outside --out."});
  }
  checkFileReplaceable(file, KEY_HEADER);
  return file;
}

function writeSite(site: Site, folder: string): void {
  for (const [path, bytes] of site) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    writeFileSync(join(folder, path), bytes);
  }
}
