import type {Problem} from "../errors.js";
import {packedLength} from "../linalg/packed.js";
import type {Progress} from "../notice.js";
import {openCohort} from "./cohort.js";
import {attempt, mergeProblems} from "./problems.js";
import {openScan} from "./scan.js";
import {settleCohort} from "./settle.js";
import type {Cohort, ScanSummary, Study} from "./types.js";

const WITHOUT_DESIGN = {
  covariates: [],
  categorical: [],
  continuous: [],
  predictor: undefined,
  pair: undefined,
  motion: undefined
};
const WITHOUT_GROUPS = {...WITHOUT_DESIGN, group: undefined, compare: undefined};
const WITHOUT_TABLES = {...WITHOUT_GROUPS, participants: undefined, nodes: undefined, system: undefined};

/** Reads every scan of a study. Returns the settled cohort and its summaries, or throws every problem at once. */
export async function inspectStudy(
  study: Study,
  progress?: Progress
): Promise<{cohort: Cohort; summaries: ScanSummary[]}> {
  const problems: Problem[] = [];
  let opened = await attempt(problems, () => openCohort(study));
  // A mistake in a table should not hide those in the scans, so they are read without the part that is wrong.
  for (const without of [WITHOUT_DESIGN, WITHOUT_GROUPS, WITHOUT_TABLES]) {
    opened ??= await attempt([], () => openCohort({...study, ...without}));
  }
  if (!opened) throw mergeProblems(problems);

  const {sources, plan} = opened;
  const packed = new Float64Array(packedLength(plan.nodeCount));
  const summaries: ScanSummary[] = [];
  for (const [done, source] of sources.entries()) {
    progress?.("Reading scans", done, sources.length);
    await attempt(problems, async () => summaries.push(await (await openScan(source, plan)).decode(packed)));
  }
  progress?.("Reading scans", sources.length, sources.length);
  if (problems.length) throw mergeProblems(problems);
  const {cohort, keptPeople} = settleCohort(opened, summaries);
  return {cohort, summaries: keptPeople.map((s) => summaries[s])};
}
