import {analyzeStudy} from "../host/node/index.js";
import {replaceFolder} from "../host/node/output/replace.js";
import type {AnalysisOptions} from "../engine/analysis/interface.js";
import type {TableName} from "../engine/tables/schema.js";
import {printNotices, say} from "../host/node/messages.js";
import type {ComputeOptions} from "./options.js";
import {showProgress} from "../host/node/progress.js";

export async function analyze(
  study: string,
  {out, ...options}: ComputeOptions & {out: string; only?: TableName[]}
): Promise<void> {
  const manifest = await replaceFolder(out, async (folder) => {
    // Arrow takes long to load, so the threads start first.
    const writers = () => import("../host/node/output/tables.js");
    const take: AnalysisOptions["take"] = async (name, rows) => (await writers()).writeEarly(folder, name, rows);
    const results = await analyzeStudy(study, {...options, take, blocking: true, progress: showProgress()});
    (await writers()).writeResults(folder, results);
    return results.manifest;
  });
  printNotices(manifest.notices);
  const {scans, nodes, rank} = manifest;
  say(`Analysed ${scans} scans of ${nodes} nodes at rank ${rank}. The tables are in ${out}`);
}
