import {createHash} from "node:crypto";
import {resolve} from "node:path";
import type {Problem} from "../errors.js";
import type {Notice} from "../notice.js";
import {findFiles, hasWildcards} from "./files/pattern.js";
import {type Candidate, type Entry, makeRoster} from "./files/roster.js";
import {planFiles} from "./plan.js";
import {attempt, inFile, mergeProblems, quoted, refuse} from "./problems.js";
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
  const scans = await step(study.file, () => findScans(study));
  if (!scans || problems.length) throw mergeProblems(problems);

  const notices = [...(participants?.notices ?? []), ...(atlas?.notices ?? [])];
  const roster = await step(study.file, () => makeRoster(study, scans, participants, notices));
  if (!roster) throw mergeProblems(problems);
  const enrolment = await step(study.participants ?? study.file, () => enrol(study, roster, participants, notices));
  const plan = await step(study.file, () =>
    planFiles(
      settingsOf(study),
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

function findScans({folder, networks}: Study): Candidate[] {
  const found = hasWildcards(networks) ? findFiles(folder, networks) : [];
  if (found.length) return found.map(({path, ids}) => ({source: {path}, ids}));
  refuse(
    `No file matches ${quoted(networks)}.`,
    "Check the pattern, which is relative to the study file.",
    "key networks"
  );
}

function enrol(
  study: Study,
  roster: Entry[],
  participants: Participants | undefined,
  notices: Notice[]
): Pick<Cohort, "people" | "sources" | "groups"> {
  if (!roster.length) refuse("Everyone who has a scan is excluded.", "Shorten the list under exclude.");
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
