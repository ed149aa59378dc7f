import type {Host} from "../host.js";
import {problemsOf} from "../problems.js";
import {describeCohort} from "../study/describe.js";
import {readStudy} from "../study/study-file.js";
import {checkCohort} from "./check.js";
import {enrol, keepUsable} from "./open.js";
import type {Pool} from "./pool.js";
import {readScans} from "./scans/read.js";
import type {StudyCheck} from "./interface.js";

/** Goes the way of an analysis as far as the cohort, but decomposes nothing. */
export async function check(host: Host, pool: Pool, path: string): Promise<StudyCheck> {
  try {
    const enrolled = await enrol(host, pool, await readStudy(host.files, path));
    const {cohort, readings} = keepUsable(enrolled, await readScans(host, pool, enrolled, {maxRank: 0}));
    const summaries = readings.map(({summary}) => summary);
    const notices = [...cohort.notices, ...checkCohort(cohort, summaries)];
    return {facts: describeCohort(cohort, summaries), notices, problems: []};
  } catch (error) {
    return {facts: [], notices: [], problems: problemsOf(error)};
  }
}
