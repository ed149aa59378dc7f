import {InputError} from "../errors.js";
import type {Notice} from "../notice.js";
import {matchingNotices} from "./atlas/matching.js";
import {TURNED} from "./networks/time-series.js";
import {append, count, listed, quoted, shown} from "../problems.js";
import type {Cohort, UsableCohort} from "./cohort.js";
import type {ScanSummary} from "./networks/scan.js";

export {mergeProblems} from "../problems.js";

/** Leaves out absent people and the nodes that a whole group lacks, and tells what reading the scans took. */
export function usableCohort(cohort: Cohort, summaries: readonly ScanSummary[]): UsableCohort {
  const everyone = [...cohort.people.keys()];
  const keptPeople = everyone.filter((s) => !summaries[s].absent);
  const populations = (cohort.groups.length ? cohort.groups : [null]).map((group) => {
    const members = keptPeople.filter((s) => cohort.people[s].group === group);
    if (members.length) return members;
    const cause = `Every scan${group === null ? "" : ` in the group ${quoted(group)}`} is empty: all of its edges are missing.`;
    throw new InputError({
      file: shown(cohort.study.file),
      key: "networks",
      cause,
      remedy: "Check networks, input and variable."
    });
  });
  const dropped = new Set(populations.flatMap((members) => lackedByAll(members.map((s) => summaries[s]))));
  const keptNodes = [...cohort.nodes.keys()].filter((i) => !dropped.has(i));
  const lacks = (s: number) => summaries[s].missingNodes.filter((i) => !dropped.has(i)).length;
  const bare = keptPeople.filter((s) => keptNodes.length - lacks(s) < 3);
  if (bare.length) {
    throw new InputError({
      file: shown(cohort.study.file),
      key: "exclude",
      cause: `Fewer than 3 nodes have data in ${listed(bare.map((s) => cohort.people[s].id))}, among those that every group has.`,
      remedy: "Check these scans, or list them under exclude."
    });
  }

  rejectMixedLayouts(cohort, summaries, keptPeople);

  const notices = [
    ...cohort.notices,
    ...matchingNotices(
      cohort,
      keptPeople.map((s) => summaries[s])
    )
  ];
  const tell = (level: Notice["level"], who: number[], text: (scans: string) => string) => {
    if (!who.length) return;
    const {absent} = summaries[who[0]];
    const all = who.length === keptPeople.length && who.length > 1 && !absent;
    const scans = `${all ? "all " : ""}${count(who.length, "scan")}`;
    const people = who.map((s) => cohort.people[s].id);
    notices.push({
      level,
      key: "networks",
      text: text(scans),
      ...(!all && {people}),
      ...(absent && {leftOut: who.length})
    });
  };
  const those = (test: (summary: ScanSummary, s: number) => unknown) => keptPeople.filter((s) => test(summaries[s], s));
  tell(
    "warning",
    everyone.filter((s) => summaries[s].absent),
    (n) => `Left out because every edge is missing: ${n}.`
  );
  if (dropped.size) {
    const names = listed(
      [...dropped].sort((a, b) => a - b).map((i) => cohort.nodes[i].name),
      20
    );
    const who = cohort.groups.length ? "a whole group lacks" : "everyone lacks";
    notices.push({
      level: "warning",
      key: "networks",
      text: `Dropped ${count(dropped.size, "node")} that ${who}: ${names}.`
    });
  }
  const averaged = "Each edge is averaged over the people who have it.";
  tell(
    "info",
    those((_, s) => lacks(s)),
    (n) => `Some nodes are missing from ${n}. ${averaged}`
  );
  tell(
    "info",
    those(({missingEdges}) => missingEdges),
    (n) => `Single edges are missing from ${n}. ${averaged}`
  );
  for (const [level, key] of [
    ["repair", "repairs"],
    ["warning", "warnings"]
  ] as const) {
    const byText = new Map<string, number[]>();
    for (const s of keptPeople) for (const text of summaries[s][key] ?? []) append(byText, text, s);
    for (const [text, who] of byText) tell(level, who, (n) => `In ${n}: ${text[0].toLowerCase()}${text.slice(1)}`);
  }
  const [r, z] = ["r", "z"].map((kind) => those(({scale}) => scale === kind));
  if (r.length && z.length) {
    const [few, many] = r.length < z.length ? ["correlations", "Fisher z"] : ["Fisher z", "correlations"];
    tell(
      "warning",
      r.length < z.length ? r : z,
      (n) => `By their diagonals, the values are ${few} in ${n} but ${many} in others.`
    );
  }

  const pick = <T>(items: T[], kept: number[]) => kept.map((i) => items[i]);
  const {people, sources, traits, nodes} = cohort;
  const remaining = {
    people: pick(people, keptPeople),
    sources: pick(sources, keptPeople),
    traits: traits.map((trait) => ({...trait, values: pick(trait.values, keptPeople)})),
    nodes: pick(nodes, keptNodes)
  };
  return {cohort: {...cohort, ...remaining, notices}, keptPeople, keptNodes};
}

/** A series with as many time points as the atlas has nodes fits it either way round, and only the others can tell. */
function rejectMixedLayouts({study, people}: Cohort, summaries: readonly ScanSummary[], scans: number[]): void {
  const turned = scans.filter((s) => summaries[s].repairs.includes(TURNED));
  if (!turned.length || turned.length === scans.length) return;
  const upright = scans.filter((s) => !summaries[s].repairs.includes(TURNED));
  const [odd, own, usual] = turned.length < upright.length ? [turned, "row", "column"] : [upright, "column", "row"];
  throw new InputError({
    file: shown(study.file),
    key: "networks",
    cause: `By its size, the time series of ${listed(odd.map((s) => people[s].id))} has a ${own} for each node, but the others have a ${usual}.`,
    remedy: "Check that it has every node. Save everyone's series with time down the rows, or list it under exclude."
  });
}

function lackedByAll(summaries: ScanSummary[]): number[] {
  return summaries.reduce((common, {missingNodes}) => {
    const missing = new Set(common.length ? missingNodes : []);
    return common.filter((i) => missing.has(i));
  }, summaries[0].missingNodes);
}
