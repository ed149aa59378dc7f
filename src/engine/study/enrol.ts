import {resolve} from "pathe";
import type {Problem} from "../errors.js";
import type {Notice} from "../notice.js";
import {type Entry, makeRoster} from "./people/roster.js";
import {findScanFiles, findScans} from "./networks/find-scans.js";
import {attempt, inFile, mergeProblems, shown} from "../problems.js";
import {readAtlas} from "./atlas/table.js";
import {readDictionary} from "./people/dictionary.js";
import {assignGroups, levelsOf} from "./people/groups.js";
import {type Nameable, resolveLabels} from "./people/labels.js";
import {type Participants, readParticipants} from "./people/participants.js";
import {describePeople} from "./people/people.js";
import {describeNodes} from "./atlas/describe-nodes.js";
import type {Cohort} from "./cohort.js";
import type {Study} from "./settings.js";

/**
 * Reads a study's tables, finds its scans and plans how to read them. It goes on past a mistake wherever it can, so
 * that all are told at once: a cohort that comes with problems serves only to look for more.
 */
export async function gatherCohort(study: Study, problems: Problem[]): Promise<Cohort | undefined> {
  /** Runs a step that is about one file. The step may add problems and go on, or throw them and give nothing. */
  async function step<T>(name: string, read: (path: string, found: Problem[]) => T | Promise<T>) {
    const path = resolve(study.folder, name);
    const found: Problem[] = [];
    const result = await attempt(found, () => inFile(path, () => read(path, found)));
    for (const problem of found) problems.push({file: shown(path), ...problem});
    return result;
  }
  const participants = study.participants
    ? await step(study.participants, (path, found) => readParticipants(path, study, found))
    : undefined;
  const atlas = study.nodes ? await step(study.nodes, (path) => readAtlas(study.files, path, study.system)) : undefined;
  const files = await step(study.file, () => findScanFiles(study));
  if (!files || (study.participants && !participants) || (study.nodes && !atlas)) return;
  const scans = await step(study.file, () => findScans(study, files, participants, atlas));
  if (!scans) return;
  const notices = [participants, scans].flatMap((part) => part?.notices ?? []);
  const roster = await step(study.file, (_, found) => makeRoster(study, scans.scans, participants, notices, found));
  if (!roster) return;
  const enrolment = await step(study.participants ?? study.file, (_, found) =>
    enrol(study, roster, participants, notices, found)
  );
  // The plan rests on everyone with a scan, so that it stays the same when the groups change.
  const sources = roster.map(({source}) => source);
  const plan = await step(study.file, () => scans.plan(sources, notices));
  const described = plan && (await step(study.file, () => describeNodes(study, plan, atlas, notices)));
  if (!enrolment || !described) return;

  const {imageDigest = "", ...nodes} = described;
  const tablesDigest = study.files.digest(`${participants?.table.digest}\n${atlas?.table.digest}${imageDigest}`);
  return {study, ...enrolment, ...nodes, plan, tablesDigest, notices};
}

/** A study's cohort, or an error with every mistake that shows before its scans are read. */
export async function openCohort(study: Study): Promise<Cohort> {
  const problems: Problem[] = [];
  const cohort = await gatherCohort(study, problems);
  if (!cohort || problems.length) throw mergeProblems(problems);
  return cohort;
}

function enrol(
  study: Study,
  roster: Entry[],
  participants: Participants | undefined,
  notices: Notice[],
  problems: Problem[]
): Pick<Cohort, "people" | "sources" | "groups" | "moderatorLevels" | "labels"> {
  if (!participants) {
    return {
      people: roster.map(({id}) => ({id, group: null, covariates: {}})),
      sources: roster.map(({source}) => source),
      groups: [],
      labels: {columns: {}, levels: {}}
    };
  }
  const column = study.group === undefined ? undefined : participants.columns.get(study.group);
  const {groups, assigned} =
    column === undefined
      ? {groups: [], assigned: roster.map(() => null)}
      : assignGroups(
          study,
          roster.map(({row}) => row!.cells[column]),
          roster.map(({id}) => id),
          notices,
          problems
        );
  const enrolled = roster.flatMap(({id, source, row}, i) =>
    assigned[i] === undefined ? [] : {id, source, row: row!, group: assigned[i]}
  );
  const people = describePeople(study, participants, enrolled, notices, problems);
  const levels = (values: unknown[]) => (typeof values[0] === "string" ? levelsOf(values as string[]) : []);
  const moderatorLevels = study.moderator_levels ?? levels(people.map(({moderator}) => moderator));
  const nameable = [
    {name: study.group, levels: groups},
    {name: study.moderator, levels: moderatorLevels},
    {name: study.site, levels: levels(people.map(({site}) => site))},
    ...study.covariates.map((name) => ({name, levels: levels(people.map(({covariates}) => covariates[name]))})),
    ...[study.predictor, study.motion, study.pair, study.family].map((name) => ({name, levels: []}))
  ].filter((column): column is Nameable => column.name !== undefined);
  const {table} = participants;
  const unused = {
    columns: table.columns,
    groups: column === undefined ? [] : table.rows.map(({cells}) => cells[column])
  };
  return {
    people,
    ...(moderatorLevels.length > 0 && {moderatorLevels}),
    labels: resolveLabels(study, nameable, unused, readDictionary(study.files, table.path, notices), notices),
    sources: enrolled.map(({source}) => source),
    groups
  };
}
