import {analyzeStudy} from "../host/node/index.js";
import {checkReplaceable, replaceFolder} from "../host/node/output/replace.js";
import type {TableName} from "../engine/tables/schema.js";
import {printNotices, say} from "../host/node/messages.js";
import type {ComputeOptions} from "./options.js";
import {showProgress} from "../host/node/progress.js";

export async function analyze(
  study: string,
  {out, ...options}: ComputeOptions & {out: string; only?: TableName[]}
): Promise<void> {
  checkReplaceable(out);
  const results = await analyzeStudy(study, {...options, blocking: true, progress: showProgress()});
  const {writeResults} = await import("../host/node/output/tables.js");
  await replaceFolder(out, (folder) => writeResults(folder, results));
  printNotices(results.manifest.notices);
  const {scans, nodes, rank} = results.manifest;
  say(`Analysed ${scans} scans of ${nodes} nodes at rank ${rank}. The tables are in ${out}`);
}
