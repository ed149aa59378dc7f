import {group} from "d3-array";
import {relative} from "pathe";
import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {limitPeople} from "../../limits.js";
import {count, listed, quoted, refuse} from "../../problems.js";
import type {Participants} from "./participants.js";
import type {TableRow} from "../sheets/table.js";
import {naturalSort} from "../sheets/values.js";
import type {ScanSource} from "../networks/scan.js";
import type {Study} from "../settings.js";
import {idsInNames} from "../file-pattern.js";
import {countRows} from "./columns.js";
import {type Matches, idKey, matchIds} from "./ids.js";
import {joinRuns, runNotices} from "./runs.js";

/** A scan that is waiting for its person. */
export interface Candidate {
  source: ScanSource;
  /** What its id could be, shortest first; empty when only its position tells whose it is. */
  ids: string[];
}

export interface Entry {
  id: string;
  source: ScanSource;
  row?: TableRow;
}

/**
 * Pairs people with scans, and leaves out those whom the study excludes. They come in the table's order, or in a
 * stack's own, because a compressed one can only be read forwards.
 */
export function makeRoster(
  study: Study,
  scans: Candidate[],
  participants: Participants | undefined,
  notices: Notice[],
  problems: Problem[]
): Entry[] {
  limitPeople(scans.length);
  const own = ownIds(scans);
  const nameOf = (k: number) =>
    scans[k].source.member === undefined ? relative(study.folder, scans[k].source.path) : (scans[k].ids[0] ?? own[k]);
  const {ids, items, loose} = matchScans(scans, own, participants, notices);

  const excluded = findExcluded(study, ids, notices);
  const kept = [...ids.keys()].filter((i) => !excluded.has(i));
  const scanned = kept.filter((i) => items[i].length);
  if (!scanned.length) refuse("Everyone who has a scan is excluded.", "Shorten the list under exclude.", "key exclude");
  for (const i of study.runs === "refuse" ? scanned.filter((i) => items[i].length > 1) : []) {
    problems.push({
      place: "key networks",
      cause: `${ids[i]} has ${items[i].length} scans: ${listed(items[i].map(nameOf))}.`,
      remedy:
        "Make the pattern match one file for each person, by naming the session, run, atlas or variant. If these are runs of one scan, add runs: average."
    });
  }

  const tell = (notice: Omit<Notice, "text">, who: number[], text: (people: string) => string) => {
    if (who.length) notices.push({...notice, text: text(countRows(study, who.length)), people: who.map((i) => ids[i])});
  };
  const unscanned = kept.filter((i) => !items[i].length);
  tell(
    {level: "info", key: "exclude", leftOut: excluded.size},
    [...excluded],
    (n) => `Left out because the study excludes them: ${n}.`
  );
  tell(
    {level: "warning", key: "networks", leftOut: unscanned.length},
    unscanned,
    (n) => `Left out for having no scan: ${n}.`
  );
  tell(
    {level: "repair", key: "id"},
    loose,
    (n) =>
      `The ids of ${n} were matched with their scans despite a prefix, a suffix, leading zeros, punctuation or letter case.`
  );
  const matched = new Set(items.flat());
  const strays = [...scans.keys()].filter((k) => !matched.has(k));
  if (strays.length) {
    const text = `Left out for having no row in the participants table: ${count(strays.length, "scan")}.`;
    const detail = listed(strays.map(nameOf), 20);
    notices.push({level: "warning", key: "participants", text, detail, leftOut: strays.length});
  }

  const entries = scanned.map((i) => {
    const sources = items[i].map((k) => scans[k].source);
    return {id: ids[i], source: joinRuns(sources, ids[i], study), row: participants?.table.rows[i]};
  });
  notices.push(...runNotices(study, entries));
  return entries.sort((a, b) => (a.source.member ?? 0) - (b.source.member ?? 0));
}

/** What each scan calls itself. A stack may list the files that it was made of, whose names hold the ids. */
function ownIds(scans: Candidate[]): string[] {
  const own = scans.map(({ids}, k) => ids[0] ?? String(k + 1));
  const listsFiles = scans[0].source.member !== undefined && own.every((id) => /[/\\]|\.[a-z]\w*$/i.test(id));
  return listsFiles ? idsInNames(own.map((path) => path.replaceAll("\\", "/"))) : own;
}

/** Everyone's id, and which scans are theirs: by ids where both sides have them, and otherwise by position. */
function matchScans(
  scans: Candidate[],
  own: string[],
  participants: Participants | undefined,
  notices: Notice[]
): Matches & {ids: string[]} {
  if (!participants) {
    const items = group(scans.keys(), (k) => own[k]);
    return {ids: [...items.keys()], items: [...items.values()], loose: []};
  }
  const {ids} = participants;
  if (!ids || !scans[0].ids.length) {
    checkPositions(scans, own, participants, notices);
    return {ids: ids ?? own, items: scans.map((_, k) => [k]), loose: []};
  }
  const spellings = scans.map((scan) => scan.ids);
  const matches = matchIds(ids, spellings);
  if (matches.items.every(({length}) => !length)) {
    refuse(
      `No id in the participants table matches a scan: the table has ${listed(ids.map(quoted), 3)}, and the scans have ${listed(own.map(quoted), 3)}.`,
      "Put {id} where the id stands in networks, and name the table's column of ids in id."
    );
  }
  return {ids, ...matches};
}

function checkPositions(scans: Candidate[], names: string[], {table, ids = []}: Participants, notices: Notice[]): void {
  const rows = table.rows.length;
  if (scans.length !== rows) {
    refuse(
      `There are ${count(scans.length, "scan")} but ${count(rows, "row")} in the participants table, and only their order can match them.`,
      "Give the table one row for each scan, in the same order. To leave someone out, keep their row and use exclude."
    );
  }
  const own = scans[0].ids.length ? names.map(idKey) : [];
  const known = new Set(own);
  const misplaced = table.columns.find((_, j) => {
    const keys = table.rows.map(({cells}) => idKey(cells[j]));
    return new Set(keys.filter((key) => known.has(key))).size > 0.8 * rows && keys.some((key, k) => key !== own[k]);
  });
  if (misplaced !== undefined) {
    refuse(
      `The column ${quoted(misplaced)} of the participants table holds the scans' ids, but not in their order.`,
      misplaced ? `Add id: ${misplaced}, to match by it.` : "Head it participant_id, to match by it."
    );
  }
  const paths = scans.map(({source}) => source.path);
  // Tools disagree on whether 10 comes before 2.
  if (paths.some((path, k) => k > 0 && path < paths[k - 1])) {
    refuse(
      "The participants table has no ids, and the files' order depends on how their names are sorted.",
      "Add a column participant_id to the table, and put {id} in networks."
    );
  }
  const text = "Scans were matched with the rows of the participants table by their order.";
  const ascending = [naturalSort(ids), ids.toSorted()].some((sorted) => sorted.every((id, i) => id === ids[i]));
  const doubt = own.length
    ? " If it has a column of ids, name that in the key id."
    : !ascending && " Its ids do not ascend, so make sure that it has not been sorted since the scans were stacked.";
  notices.push({level: doubt ? "warning" : "info", key: "id", text: text + (doubt || "")});
}

function findExcluded({exclude}: Study, ids: string[], notices: Notice[]): Set<number> {
  const listings = [...new Set(exclude)].map((id) => [id]);
  const {items} = matchIds(ids, listings);
  const known = new Set(items.flat());
  const unknown = listings.flat().filter((_, k) => !known.has(k));
  if (unknown.length) {
    const text = `exclude lists ${count(unknown.length, "id")} that nobody in the cohort has.`;
    notices.push({level: "warning", key: "exclude", text, detail: listed(unknown, 20)});
  }
  return new Set([...ids.keys()].filter((i) => items[i].length));
}
