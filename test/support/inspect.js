import {enrol, keepUsable} from "../../src/engine/analysis/open.js";
import {Pool} from "../../src/engine/analysis/pool.js";
import {readScans} from "../../src/engine/analysis/scans/read.js";

/** Reads a study as `check` does, whatever its design. Returns its cohort and summaries, or throws all its problems. */
export async function inspectStudy(study) {
  const host = {files: study.files};
  const pool = new Pool(host, {});
  const enrolled = await enrol(host, pool, study, () => {});
  const {cohort, readings} = keepUsable(enrolled, await readScans(host, pool, enrolled, {maxRank: 0}));
  return {cohort, summaries: readings.map(({summary}) => summary)};
}
