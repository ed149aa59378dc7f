import {resolve} from "pathe";
import type {Problem} from "../errors.js";
import {attempt, inFile, mergeProblems, shown} from "../problems.js";
import {describeNodes} from "./atlas/describe-nodes.js";
import {readAtlas} from "./atlas/table.js";
import type {Cohort} from "./cohort.js";
import type {Key} from "./key-rules.js";
import {findScanFiles, findScans} from "./networks/find-scans.js";
import {readParticipants} from "./people/participants.js";
import {enrolPeople} from "./people/people.js";
import {makeRoster} from "./people/roster.js";
import type {Study} from "./settings.js";

/**
 * Reads a study's tables, finds its scans and plans how to read them. It goes on past a mistake wherever it can, so
 * that all are told at once: a cohort that comes with problems serves only to look for more.
 */
export async function enrolCohort(study: Study, problems: Problem[]): Promise<Cohort | undefined> {
  /** A step about one key, and about its table if it names one. It may add problems and go on, or throw them. */
  async function step<T>(key: Key, run: (path: string, found: Problem[]) => T) {
    const path = resolve(study.folder, ((key === "participants" || key === "nodes") && study[key]) || study.file);
    const found: Problem[] = [];
    const result = await attempt(found, () => inFile(path, async () => run(path, found)));
    for (const problem of found) problems.push({file: shown(path), key, ...problem});
    return result as Awaited<T> | undefined;
  }

  // Read the tables, and find the files.
  const participants = study.participants
    ? await step("participants", (path, found) => readParticipants(path, study, found))
    : undefined;
  const atlas = study.nodes ? await step("nodes", (path) => readAtlas(study.files, path, study.system)) : undefined;
  const files = await step("networks", () => findScanFiles(study));
  if (!files || (study.participants && !participants) || (study.nodes && !atlas)) return;

  // Find the scans in those files, and whose each is.
  const scans = await step("networks", () => findScans(study, files, participants, atlas));
  if (!scans) return;
  const notices = [participants, scans].flatMap((part) => part?.notices ?? []);
  const roster = await step("networks", (_, found) => makeRoster(study, scans.scans, participants, notices, found));
  if (!roster) return;

  // Choose who is in the analysis. The plan rests on everyone with a scan, so that it outlasts a change of groups.
  const enrolment = await step("participants", (_, found) => enrolPeople(study, roster, participants, notices, found));
  const sources = roster.map(({source}) => source);
  const plan = await step("networks", () => scans.plan(sources, notices));
  const described = plan && (await step("system", () => describeNodes(study, plan, atlas, notices)));
  if (!enrolment || !described) return;

  const {imageDigest = "", ...nodes} = described;
  const tablesDigest = study.files.digest(`${participants?.table.digest}\n${atlas?.table.digest}${imageDigest}`);
  return {study, ...enrolment, ...nodes, plan, tablesDigest, notices};
}

/** A study's cohort, or an error with every mistake that shows before its scans are read. */
export async function openCohort(study: Study): Promise<Cohort> {
  const problems: Problem[] = [];
  const cohort = await enrolCohort(study, problems);
  if (!cohort || problems.length) throw mergeProblems(problems);
  return cohort;
}
