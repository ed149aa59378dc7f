import {createHash} from "node:crypto";
import {statSync} from "node:fs";
import {resolve} from "node:path";
import type {Problem} from "../errors.js";
import type {Notice} from "../notice.js";
import {findFiles} from "./files/pattern.js";
import {type Candidate, type Entry, makeRoster} from "./files/roster.js";
import {planFiles, planFrom} from "./plan.js";
import {attempt, count, inFile, mergeProblems, refuse} from "./problems.js";
import {surveyStack} from "./stacks/survey.js";
import {type Atlas, readAtlas} from "./tables/atlas.js";
import {assignGroups} from "./tables/groups.js";
import {type Participants, readParticipants} from "./tables/participants.js";
import {describePeople} from "./tables/people.js";
import {systemsInNames} from "./tables/systems.js";
import type {Cohort, ReadingPlan, ReadingSettings, Study} from "./types.js";

/** Reads a study's tables, finds its scans and plans how to read them. */
export async function openCohort(study: Study): Promise<Cohort> {
  const problems: Problem[] = [];
  const step = <T>(path: string | undefined, read: (path: string) => T | Promise<T>) => {
    const absolute = path && resolve(study.folder, path);
    return absolute ? attempt(problems, () => inFile(absolute, () => read(absolute))) : undefined;
  };
  const participants = await step(study.participants, (path) => readParticipants(path, study));
  const atlas = await step(study.nodes, (path) => readAtlas(path, study.system));
  const files = await step(study.file, () => findScans(study));
  if (!files || problems.length) throw mergeProblems(problems);

  const settings = settingsOf(study);
  const expected = {nodes: atlas?.table.rows.length, people: participants?.table.rows.length};
  const {path} = files[0].source;
  const stack = isStacked(study) ? await inFile(path, () => surveyStack(path, settings, expected)) : undefined;
  const notices = [participants, atlas, stack].flatMap((part) => part?.notices ?? []);
  const roster = await inFile(study.file, () => makeRoster(study, stack?.scans ?? files, participants, notices));
  const enrolment = await step(study.participants ?? study.file, () => enrol(study, roster, participants, notices));
  // The plan rests on everyone with a scan, so that it stays the same when the groups change.
  const plan = await step(study.file, () =>
    stack
      ? {...planFrom(settings, stack.shape, atlas), ...stack.layout}
      : planFiles(
          settings,
          roster.map(({source}) => source),
          atlas
        )
  );
  if (!enrolment || !plan) throw mergeProblems(problems);

  const tablesDigest = createHash("sha256")
    .update(`${participants?.table.digest}\n${atlas?.table.digest}`)
    .digest("hex");
  return {study, ...enrolment, ...describeNodes(plan, atlas, notices), plan, tablesDigest, notices};
}

function settingsOf({input, variable, order, transform, diagonal, symmetrize}: Study): ReadingSettings {
  return {input, variable, order, transform, diagonal, symmetrize};
}

function isStacked({input}: Study): boolean {
  return input === "stack" || input === "vectors";
}

function findScans(study: Study): Candidate[] {
  const {folder, networks, input} = study;
  const found = findFiles(folder, networks);
  if (!found.length) {
    const remedy = statSync(resolve(folder, networks), {throwIfNoEntry: false})?.isDirectory()
      ? `That is a folder. Name its files with a pattern, such as "${networks.replace(/\/$/, "")}/{id}.csv".`
      : "Check it, letter case included. It is relative to the study file. In a DataLad dataset, run datalad get first.";
    refuse(`No file matches ${networks}.`, remedy, "key networks");
  }
  if (isStacked(study) && found.length > 1) {
    const cause = `input: ${input} reads one file that holds everyone, but ${count(found.length)} files match.`;
    refuse(cause, "Name one file. For a matrix in each file, set input: matrix.", "key networks");
  }
  return found.map(({path, ids}) => ({source: {path}, ids}));
}

function enrol(
  study: Study,
  roster: Entry[],
  participants: Participants | undefined,
  notices: Notice[]
): Pick<Cohort, "people" | "sources" | "groups"> {
  if (!participants) {
    return {
      people: roster.map(({id}) => ({id, group: null, covariates: {}})),
      sources: roster.map(({source}) => source),
      groups: []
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
          notices
        );
  const enrolled = roster.flatMap(({id, source, row}, i) =>
    assigned[i] === undefined ? [] : {id, source, row: row!, group: assigned[i]}
  );
  return {
    people: describePeople(study, participants, enrolled, notices),
    sources: enrolled.map(({source}) => source),
    groups
  };
}

function describeNodes(
  plan: ReadingPlan,
  atlas: Atlas | undefined,
  notices: Notice[]
): Pick<Cohort, "nodes" | "systemsFrom"> {
  const own = plan.labelings.find(({kind}) => kind === "scan")?.labels;
  const given = atlas?.names ?? own ?? atlas?.codes?.map(String);
  const names = Array.from({length: plan.nodeCount}, (_, i) => given?.[i] || String(i + (plan.ends === 0 ? 0 : 1)));
  const systems = atlas?.systems ?? systemsInNames(names) ?? (own && systemsInNames(own));
  const systemsFrom = atlas?.systems ? "atlas" : systems ? "names" : "communities";
  const source = {
    atlas: `the atlas table's column ${atlas?.systemColumn}`,
    names: "the names of the nodes",
    communities: "the communities of the pooled network, which use no group labels"
  };
  notices.push({level: "info", text: `Systems come from ${source[systemsFrom]}.`});
  const nodes = names.map((name, i) => {
    const position = atlas?.positions?.[i];
    return {name, system: systems?.[i] ?? null, ...(position && {position})};
  });
  return {nodes, systemsFrom};
}
