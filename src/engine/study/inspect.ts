import {type Problem, formatProblem} from "../errors.js";
import {packedLength} from "../linalg/packed.js";
import type {Progress} from "../notice.js";
import {gatherCohort} from "./enrol.js";
import {attempt, mergeProblems} from "../problems.js";
import {openScan} from "./networks/open-scan.js";
import {settleCohort} from "./keep-usable.js";
import type {Cohort} from "./cohort.js";
import type {ScanSummary} from "./networks/scan.js";
import type {Study} from "./settings.js";

/** Throws an InputError if a cohort's design cannot be analysed. */
type Vet = (cohort: Cohort) => unknown;

/** How many edges are read in search of more mistakes, once a study is known to have one. */
const SEARCHED_EDGES = 5e7;

/** Opens a study and vets its design. If either fails, the error tells what is wrong in the scans as well. */
export async function openVetted(study: Study, vet?: Vet): Promise<Cohort> {
  const problems: Problem[] = [];
  let cohort = await gatherCohort(study, problems);
  if (cohort && !problems.length) await attempt(problems, () => vet?.(cohort!));
  if (cohort && !problems.length) return cohort;

  // A table that cannot be read should not hide what else is wrong, so the study is opened again without it.
  if (study.system) cohort ??= await gatherCohort({...study, system: undefined}, problems);
  // Without its tables a study can fail in ways that it would not with them, and those are no news to the user.
  for (const keys of [["nodes"], ["participants"], ["nodes", "participants"]] as const) {
    const without = Object.fromEntries(keys.map((key) => [key, undefined]));
    if (keys.every((key) => study[key])) cohort ??= await gatherCohort({...study, ...without}, []);
  }
  if (cohort) {
    const sources = cohort.sources.slice(0, Math.ceil(SEARCHED_EDGES / packedLength(cohort.plan.nodeCount)));
    await summarize({...cohort, sources}, problems);
  }
  throw mergeProblems([...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()]);
}

/** Reads every scan of a study. Returns the settled cohort and its summaries, or throws every problem at once. */
export async function inspectStudy(
  study: Study,
  {vet, progress}: {vet?: Vet; progress?: Progress} = {}
): Promise<{cohort: Cohort; summaries: ScanSummary[]}> {
  const opened = await openVetted(study, vet);
  const problems: Problem[] = [];
  const summaries = await summarize(opened, problems, progress);
  if (problems.length) throw mergeProblems(problems);
  const {cohort, keptPeople, keptNodes} = settleCohort(opened, summaries);
  const places = new Map(keptNodes.map((node, k) => [node, k]));
  const restrict = (summary: ScanSummary) => ({
    ...summary,
    missingNodes: summary.missingNodes.flatMap((node) => places.get(node) ?? [])
  });
  return {cohort, summaries: keptPeople.map((s) => restrict(summaries[s]))};
}

async function summarize(
  {study, sources, plan}: Cohort,
  problems: Problem[],
  progress?: Progress
): Promise<ScanSummary[]> {
  const packed = new Float64Array(packedLength(plan.nodeCount));
  const summaries: ScanSummary[] = [];
  for (const [done, source] of sources.entries()) {
    progress?.("Reading scans", done, sources.length);
    await attempt(problems, async () =>
      summaries.push(await (await openScan(study.files, source, plan)).decode(packed))
    );
  }
  progress?.("Reading scans", sources.length, sources.length);
  return summaries;
}
