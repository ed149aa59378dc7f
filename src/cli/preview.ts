import {existsSync} from "node:fs";
import {diskFiles} from "../host/node/files.js";
import {analyzeStudy} from "../engine/analysis/analyze.js";
import {InputError} from "../engine/errors.js";
import {toArchive} from "../publish/report-files.js";
import {servePreview} from "../workbook/preview/server.js";
import {type Fingerprint, changeFrom, fingerprint} from "../workbook/preview/watch.js";
import {type Render, type Site, withFramework} from "../workbook/render.js";
import {readStudy} from "../engine/study/study-file.js";
import {printNotices, reportFailure, say} from "./messages.js";
import type {ComputeOptions} from "./options.js";
import {showProgress} from "./progress.js";

/** Serves the report, and makes it again whenever a file of the study changes. It runs until it is interrupted. */
export async function preview(path: string, {port, ...options}: ComputeOptions & {port?: number}): Promise<never> {
  if (!existsSync(path)) await readStudy(diskFiles, path); // A mistyped path is nothing to wait for.
  const server = await servePreview(port);
  const remake = previewer(path, options);
  let state: Fingerprint | undefined;
  for (let first = true; ; first = false) {
    await withFramework(async (render) => {
      state = state ? await changeFrom(state, path) : await fingerprint(path);
      try {
        server.show(await remake(state, render));
        say(first ? `Serving the report at ${server.url} until you press Ctrl+C.` : "Updated the report.");
      } catch (error) {
        reportFailure(error);
        server.show(error instanceof InputError ? error.message : String(error));
        say(`Waiting for a change. The report will be at ${server.url}`);
      }
    });
  }
}

/** Keeps what spares the next run work: the hashes of the scans, and the tables for when only a page has changed. */
function previewer(path: string, options: ComputeOptions): (state: Fingerprint, render: Render) => Promise<Site> {
  const knownFiles = new Map<string, string>();
  let last: {inputs: string; archive: Uint8Array; tests: boolean} | undefined;
  return async ({inputs}, render) => {
    const progress = showProgress();
    const study = await readStudy(diskFiles, path);
    if (last?.inputs !== inputs) {
      const results = await analyzeStudy(path, {...options, knownFiles, progress});
      const {notices, scans, contrasts} = results.manifest;
      printNotices(notices);
      say(`Analysed ${scans} scans, of which ${results.decomposed} had to be read and decomposed.`);
      last = {inputs, archive: toArchive(results), tests: contrasts.length > 0};
    }
    return (await render({study, results: last.archive, tests: last.tests, identified: true, progress})).site;
  };
}
