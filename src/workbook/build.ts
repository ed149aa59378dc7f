import {join} from "node:path";
import type {Results} from "../engine/analysis/interface.js";
import {InputError} from "../engine/errors.js";
import {readFolder} from "../host/node/output/read-report.js";
import type {Site} from "../publish/report-files.js";
import {observable} from "./observable.js";
import {checkOwnPage, explainFailure} from "./own-pages.js";
import {type StageOptions, withStage} from "./stage.js";

/**
 * The report of the study at `path`, in memory. While Framework reads the pages, the study is analysed here, where its
 * progress and its mistakes can be told. The loaders wait their turn, and then find their tables in the cache.
 */
export function buildSite(path: string, options: StageOptions): Promise<{site: Site; results: Results}> {
  return withStage(path, options, async (stage) => {
    const own = await stage.lay();
    const framework = observable(stage.folder, ["build"], stage.env);
    try {
      const results = await stage.analyze();
      options.progress?.("Writing pages", 0, 1);
      const {succeeded, log} = await framework.ended;
      options.progress?.("Writing pages", 1, 1);
      if (!succeeded) {
        const problem = explainFailure(log, own);
        throw problem ? new InputError(problem) : new Error(`Observable Framework failed:\n${log.slice(-4000)}`);
      }
      const site = readSite(stage.folder);
      const problems = [...own.pages].flatMap(([name, file]) => checkOwnPage(site.get(`${name}.html`), file));
      if (problems.length > 0) throw new InputError(problems);
      return {site, results};
    } finally {
      await framework.stop();
    }
  });
}

/** What Framework built in a stage, with the manifest where `verify` looks for it. */
export function readSite(stage: string): Site {
  const site = readFolder(join(stage, "site"));
  // KaTeX's fonts are there in three formats, of which two are empty stand-ins.
  for (const path of site.keys()) if (/^_npm\/.*\.(ttf|woff)$/.test(path)) site.delete(path);
  const [, manifest] = [...site].find(([path]) => /^_file\/data\/(results\/)?manifest\./.test(path))!;
  return site.set("manifest.json", manifest).set(".nojekyll", new Uint8Array());
}
