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
import {idKey, matchIds} from "./ids.js";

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
  const rows = participants?.table.rows;
  const named = scans[0].ids.length > 0;
  const own = scans.map(({ids}, k) => ids[0] ?? String(k + 1));
  const byPosition = rows !== undefined && !(named && participants?.ids);
  if (byPosition) checkPositions(scans, participants!, notices);
  const ids = participants?.ids ?? (byPosition ? own : [...new Set(own)]);
  const {items, loose} =
    byPosition || !named
      ? {items: ids.map((_, k) => [k]), loose: []}
      : matchIds(
          ids,
          scans.map((scan, k) => (rows ? scan.ids : [own[k]]))
        );
  const nameOf = (k: number) =>
    scans[k].source.member === undefined ? relative(study.folder, scans[k].source.path) : own[k];
  if (items.every(({length}) => !length)) {
    refuse(
      `No id in the participants table matches a scan: the table has ${listed(ids.map(quoted), 3)}, and the scans have ${listed(own.map(quoted), 3)}.`,
      "Put {id} where the id stands in networks, and name the table's column of ids in id."
    );
  }

  const excluded = findExcluded(study, ids, notices);
  const kept = [...ids.keys()].filter((i) => !excluded.has(i));
  for (const i of kept.filter((i) => items[i].length > 1)) {
    problems.push({
      place: "key networks",
      cause: `${ids[i]} has ${items[i].length} scans: ${listed(items[i].map(nameOf))}.`,
      remedy: "Make the pattern match one file for each person, by naming the session, run, atlas or variant."
    });
  }
  if (kept.every((i) => !items[i].length))
    refuse("Everyone who has a scan is excluded.", "Shorten the list under exclude.");

  const tell = (level: Notice["level"], who: number[], text: (people: string) => string) => {
    if (who.length)
      notices.push({level, text: text(count(who.length, "person", "people")), people: who.map((i) => ids[i])});
  };
  tell("info", [...excluded], (n) => `Left out because the study excludes them: ${n}.`);
  tell(
    "warning",
    kept.filter((i) => !items[i].length),
    (n) => `Left out for having no scan: ${n}.`
  );
  tell(
    "repair",
    loose,
    (n) => `The ids of ${n} were matched with their scans despite a prefix, leading zeros or letter case.`
  );
  const matched = new Set(items.flat());
  const strays = [...scans.keys()].filter((k) => !matched.has(k));
  if (strays.length) {
    const text = `Left out for having no row in the participants table: ${count(strays.length, "scan")}.`;
    notices.push({level: "warning", text, detail: listed(strays.map(nameOf), 20)});
  }
  return kept
    .filter((i) => items[i].length)
    .map((i) => {
      const {source} = scans[items[i][0]];
      return {id: ids[i], source: source.member === undefined ? source : {...source, id: ids[i]}, row: rows?.[i]};
    })
    .sort((a, b) => (a.source.member ?? 0) - (b.source.member ?? 0));
}

function checkPositions(scans: Candidate[], {table, ids = []}: Participants, notices: Notice[]): void {
  const rows = table.rows.length;
  if (scans.length !== rows) {
    refuse(
      `There are ${count(scans.length, "scan")} but ${count(rows, "row")} in the participants table, and only their order can match them.`,
      "Give the table one row for each scan, in the same order. To leave someone out, keep their row and use exclude."
    );
  }
  const own = scans.flatMap(({ids}) => ids.slice(0, 1).map(idKey));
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
  notices.push(doubt ? {level: "warning", text: text + doubt} : {level: "info", text});
}

function findExcluded({exclude}: Study, ids: string[], notices: Notice[]): Set<number> {
  const listings = [...new Set(exclude)].map((id) => [id]);
  const {items} = matchIds(ids, listings);
  const known = new Set(items.flat());
  const unknown = listings.flat().filter((_, k) => !known.has(k));
  if (unknown.length) {
    const text = `exclude lists ${count(unknown.length, "id")} that nobody in the cohort has.`;
    notices.push({level: "warning", text, detail: listed(unknown, 20)});
  }
  return new Set([...ids.keys()].filter((i) => items[i].length));
}
