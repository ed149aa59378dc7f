import {tmpdir} from "node:os";
import {tableNames} from "../engine/tables/schema.js";
import {analyzeStudy} from "../host/node/index.js";
import {type Report, readFolder, readReport, readSingleFile} from "../host/node/output/read-report.js";
import {withScratch} from "../host/node/output/scratch.js";
import {version} from "../host/node/package.js";
import {compareFiles} from "../publish/compare.js";
import type {Site} from "../publish/report-files.js";
import {say} from "../host/node/messages.js";
import {showProgress} from "../host/node/progress.js";

/** How far a browser's numbers may lie from Node's, as a share of their size. Some tables hold only seven digits. */
const BROWSER_TOLERANCE = 1e-6;

/** Makes the report again in the same form, and compares every byte. */
export async function verify(path: string, study: string, {jobs}: {jobs?: number}): Promise<void> {
  const report = await readReport(path);
  const maker = report.manifest.version;
  if (maker !== version) {
    say(`Another version wrote ${path}: netcohort ${maker}, while this is ${version}. Only ${maker} can verify it.`);
  }
  const expected = await remake(report, study, jobs);
  const exact = compareFiles(report.files, expected);
  if (exact.length === 0) return say(`${path} follows from ${study}: recomputing gives the same bytes.`);
  const differences = report.form === "app" ? compareFiles(report.files, expected, BROWSER_TOLERANCE) : exact;
  if (differences.length === 0) {
    const how = `its pages have the same bytes, and its numbers agree to a relative tolerance of ${BROWSER_TOLERANCE.toExponential()}`;
    return say(
      `${path} follows from ${study}. A browser made it, whose arithmetic differs in the last digits: ${how}.`
    );
  }
  say([`${path} differs from what ${maker === version ? study : `this version`} gives:`, ...differences].join("\n  "));
  if (maker !== version) say(`Differences between versions are no sign of a fault. Verify it with netcohort ${maker}.`);
  process.exitCode = 1;
}

async function remake({form, manifest}: Report, study: string, jobs?: number): Promise<Site> {
  // A check should not rest on what an earlier run left behind.
  const options = {jobs, cache: false, progress: showProgress()};
  if (form === "tables") {
    const {writeResults} = await import("../host/node/output/tables.js");
    const listed = tableNames.filter((name) => name in manifest.tables);
    const results = await analyzeStudy(study, {...options, only: listed.length > 0 ? listed : undefined});
    return withScratch(
      tmpdir(),
      "netcohort-tables-",
      async (folder) => (writeResults(folder, results), readFolder(folder))
    );
  }
  if (form === "app") {
    const [{buildTemplate}, {libraryVersions}, {reportFromTemplate}] = await Promise.all([
      import("../workbook/template.js"),
      import("../workbook/libraries.js"),
      import("../publish/template.js")
    ]);
    const [template, results] = await Promise.all([buildTemplate(), analyzeStudy(study, options)]);
    return readSingleFile((await reportFromTemplate(template, results, libraryVersions())).html);
  }
  const {buildSite} = await import("../workbook/build.js");
  const {site, results} = await buildSite(study, {...options, identify: manifest.identified});
  site.delete(".nojekyll"); // Hosts often drop it.
  if (form === "site") return site;
  const {toSingleFile} = await import("../workbook/single-file.js");
  return readSingleFile(await toSingleFile(site, results.manifest.title));
}
