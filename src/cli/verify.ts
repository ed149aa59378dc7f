import {tmpdir} from "node:os";
import {withScratch} from "../host/node/output/scratch.js";
import {version} from "../host/node/package.js";
import {compareFiles} from "../publish/compare.js";
import type {Site} from "../workbook/render.js";
import {type Report, readFolder, readReport, readSingleFile} from "../workbook/reports.js";
import {tableNames} from "../engine/tables/schema.js";
import {say} from "./messages.js";
import {showProgress} from "./progress.js";

/** Makes the report again in the same form, and compares every byte. */
export async function verify(path: string, study: string, {jobs}: {jobs?: number}): Promise<void> {
  const report = readReport(path);
  const differences = compareFiles(report.files, await remake(report, study, jobs));
  if (differences.length === 0) return say(`${path} follows from ${study}: recomputing gives the same bytes.`);
  say([`${path} differs from what ${study} gives:`, ...differences].join("\n  "));
  const maker = report.manifest.version;
  if (maker !== version) say(`It was made by netcohort ${maker}, and this is ${version}. Verify it with that version.`);
  process.exitCode = 1;
}

async function remake({form, manifest}: Report, study: string, jobs?: number): Promise<Site> {
  // A check should not rest on what an earlier run left behind.
  const options = {jobs, cache: false, progress: showProgress()};
  if (form === "tables") {
    const {analyzeStudy} = await import("../engine/analysis/analyze.js");
    const {writeResults} = await import("../host/node/output/tables.js");
    const listed = tableNames.filter((name) => name in manifest.tables);
    const results = await analyzeStudy(study, {...options, only: listed.length > 0 ? listed : undefined});
    return withScratch(
      tmpdir(),
      "netcohort-tables-",
      async (folder) => (writeResults(folder, results), readFolder(folder))
    );
  }
  const {buildSite} = await import("../workbook/build.js");
  const {site, title} = await buildSite(study, {...options, identify: manifest.identified});
  site.delete(".nojekyll"); // Hosts often drop it.
  if (form === "site") return site;
  const {toSingleFile} = await import("../publish/single-file/pack.js");
  return readSingleFile(await toSingleFile(site, title));
}
