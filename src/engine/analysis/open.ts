// The one way from a study file to a cohort, for checking and for analysing alike:
// read the study file, enrol its people, read their scans, and keep what is usable.
import {type Problem, formatProblem} from "../errors.js";
import type {Host} from "../host.js";
import {packedLength} from "../linalg/packed.js";
import {attempt, mergeProblems} from "../problems.js";
import type {Cohort} from "../study/cohort.js";
import {enrolCohort} from "../study/enrol.js";
import {usableCohort} from "../study/keep-usable.js";
import type {Study} from "../study/settings.js";
import {refuseScans} from "../study/unreadable.js";
import {highestRank, studyQuestions} from "./check.js";
import type {Pool} from "./pool.js";
import type {Reading} from "./scans/loader.js";
import {type Scans, readScans} from "./scans/read.js";
import {ScanStore, isResident, shelfFor} from "./scans/store.js";

const ATLAS_KEYS = ["nodes", "system", "atlas"] as const;

/** Throws an InputError if a cohort's design cannot be analysed. */
type Vet = (cohort: Cohort) => unknown;

/** How many edges are read in search of more mistakes, once a study is known to have one. */
const SEARCHED_EDGES = 5e7;

/** The study's people and where their scans lie. If that fails, the error tells what is wrong in the scans as well. */
export async function enrol(host: Host, pool: Pool, study: Study, vet: Vet = studyQuestions): Promise<Cohort> {
  const problems: Problem[] = [];
  let cohort = await enrolCohort(study, problems);
  // A design that cannot be estimated is refused before the long read, and again if scans turn out to be absent.
  if (cohort && !problems.length) await attempt(problems, () => vet(cohort!));
  if (cohort && !problems.length) return cohort;

  cohort ??= await enrolWithoutTables(study, problems);
  if (cohort) {
    const sources = cohort.sources.slice(0, Math.ceil(SEARCHED_EDGES / packedLength(cohort.plan.nodeCount)));
    problems.push(...(await readScans(host, pool, {...cohort, sources}, {maxRank: 0})).problems);
  }
  const distinct = [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()];
  throw cohort ? refuseScans(cohort, distinct) : mergeProblems(distinct);
}

/** A table that cannot be read should not hide what else is wrong. */
async function enrolWithoutTables(study: Study, problems: Problem[]): Promise<Cohort | undefined> {
  let cohort = study.system ? await enrolCohort({...study, system: undefined}, problems) : undefined;
  // Without its tables a study can fail in ways that it would not with them, and those are no news to the user.
  for (const keys of [ATLAS_KEYS, ["participants"], [...ATLAS_KEYS, "participants"]] as const) {
    const without = Object.fromEntries(keys.map((key) => [key, undefined]));
    if (keys.some((key) => study[key])) cohort ??= await enrolCohort({...study, ...without}, []);
  }
  return cohort;
}

interface Usable extends Pick<Scans, "readings" | "handles"> {
  cohort: Cohort;
  /** The nodes that are left, if some were dropped. */
  keep: number[] | undefined;
}

interface OpenCohort {
  cohort: Cohort;
  readings: Reading[];
  store: ScanStore;
  /** A reading for each scan, whether it was kept or not. */
  found: Reading[];
}

/** The cohort without absent people and dropped nodes, with a reading for each who is left. */
export function keepUsable(enrolled: Cohort, {readings, handles, problems}: Scans): Usable {
  if (problems.length > 0) throw refuseScans(enrolled, problems);
  const {cohort, keptPeople, keptNodes} = usableCohort(
    enrolled,
    readings.map(({summary}) => summary)
  );
  const places = new Map(keptNodes.map((node, place) => [node, place]));
  const renumbered = ({summary, ...reading}: Reading): Reading => ({
    ...reading,
    summary: {...summary, missingNodes: summary.missingNodes.flatMap((node) => places.get(node) ?? [])}
  });
  return {
    cohort,
    readings: keptPeople.map((scan) => renumbered(readings[scan])),
    handles: keptPeople.map((scan) => handles[scan]),
    keep: keptNodes.length < enrolled.nodes.length ? keptNodes : undefined
  };
}

/** Reads and decomposes the scans, and keeps what is usable. */
export async function readCohort(host: Host, pool: Pool, enrolled: Cohort, windowBytes?: number): Promise<OpenCohort> {
  const spill = isResident(enrolled, windowBytes)
    ? undefined
    : pool.openSpill(enrolled.people.length, packedLength(enrolled.nodes.length));
  const read = async (cohort: Cohort, keep?: number[]) => {
    const [shelf, maxRank] = [shelfFor(cohort, windowBytes), highestRank(cohort.study, cohort.nodes.length)];
    return {shelf, ...(await readScans(host, pool, cohort, {maxRank, keep, shelf, spill}))};
  };
  const found = await read(enrolled);
  const {cohort, keep, ...usable} = keepUsable(enrolled, found);
  // A scan's variance must not depend on nodes that are dropped.
  const {readings, handles, shelf, problems} = keep ? await read(cohort, keep) : {...found, ...usable};
  if (problems.length > 0) throw refuseScans(cohort, problems);

  const summaries = usable.readings.map(({summary}) => summary);
  const whole = summaries.map(({missingNodes, missingEdges}) => missingNodes.length + missingEdges === 0);
  return {
    cohort,
    readings: readings.map((reading, scan) => ({...reading, summary: summaries[scan]})),
    store: new ScanStore(pool, handles, shelf, whole),
    found: found.readings
  };
}
