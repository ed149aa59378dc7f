import {greatest} from "d3-array";
import {InputError, type Problem} from "../../errors.js";
import {type Variable, isNumeric} from "../../formats/array.js";
import type {Notice} from "../../notice.js";
import {attempt, count, quoted, refuse} from "../../problems.js";
import {listLength, lookLikeScans, stemOf, tryList} from "../networks/node-lists.js";
import {matchIds} from "../people/ids.js";

const PEOPLE = "(sub|subj|subject|participant|patient|scan|file)";
const IDS = new RegExp(
  `(^|\\.)(${PEOPLE}s?[_. ]?)?ids?$|(^|\\.)${PEOPLE}s?[_. ]?(list|names?|codes?|keys?|numbers?|nums?|paths?)$|(^|\\.)(subjects?|subjs?|subs|participants|files|fnames|paths|[ep]ids?)$`,
  "i"
);
const OF_NODES = /roi|node|region|parcel|label|atlas/i;

interface Found {
  name: string;
  list: string[];
  /** For each entry, the row of the participants table that it matches. */
  rows: Map<number, number>;
}

/**
 * The ids of the people in a stack, from the lists beside it: one that holds the `known` ids of the participants table,
 * or else one that is named or spelt as ids are. A list that may be theirs and cannot serve is refused.
 */
export async function findIds(
  variables: Variable[],
  {lengths, nodes, known}: {lengths: number[]; nodes?: number; known?: string[]},
  notices: Notice[]
): Promise<string[] | undefined> {
  const [found, problems, doubts]: [Found[], Problem[], string[]] = [[], [], []];
  for (const variable of variables) {
    const [name, length] = [variable.name, listLength(variable)];
    const named = IDS.test(stemOf(name));
    if (length !== undefined && !lengths.includes(length)) {
      if (named && length > 1 && length !== nodes && name === stemOf(name))
        problems.push(miscounted(name, length, lengths[0]));
      continue;
    }
    const {list, problems: faults} = await tryList(variable);
    if (list) {
      if (!isNumeric(variable) || named || couldBeIds(name, list))
        found.push({name, list, rows: await rowsOf(list, known)});
    } else if (!named && (variable as {opaque?: boolean}).opaque) doubts.push(name);
    else if (named || !OF_NODES.test(name)) problems.push(...faults);
  }

  const people = ({rows}: Found) => new Set(rows.values()).size;
  // Labels of nodes may well be 1 to n, and group codes 1 and 2.
  const matching = found.filter(
    (one) =>
      people(one) > Math.min(one.list.length, known?.length ?? 0) / 2 &&
      people(one) > 1 &&
      (one.list.length !== nodes || !OF_NODES.test(one.name))
  );
  const rank = (one: Found) => one.rows.size + (IDS.test(stemOf(one.name)) ? 0.5 : 0);
  const best = greatest(matching, rank);
  const rival = matching.find(
    ({list, rows}) =>
      list.length === best!.list.length &&
      rows.size >= best!.rows.size &&
      [...rows].some(([k, row]) => (best!.rows.get(k) ?? row) !== row)
  );
  if (rival) {
    refuse(
      `The lists ${quoted(best!.name)} and ${quoted(rival.name)} hold the people's ids in different orders.`,
      "Keep only the one that is in the order of the scans."
    );
  }
  const chosen = best ?? found.find(({name}) => IDS.test(stemOf(name))) ?? found.find(({list}) => lookLikeScans(list));
  if (chosen) return chosen.list;
  if (problems.length) throw new InputError(problems);

  for (const {name, list} of found)
    if (list.length !== nodes && new Set(list).size === list.length && list.some((id) => isNaN(+id))) doubts.push(name);
  if (doubts.length && known) {
    const text =
      "The stack's file has a list or an object that could name its people, but in which no ids of the participants table were found.";
    notices.push({level: "warning", text, detail: doubts.join(", ")});
  }
}

/** Numbers under any name are ids only if they are too large to be counts, ranks or scores. */
function couldBeIds(name: string, list: string[]): boolean {
  return /sub|particip/i.test(name) || list.every((id) => /^\d{4,}$/.test(id));
}

async function rowsOf(list: string[], known?: string[]): Promise<Map<number, number>> {
  const matches =
    known &&
    (await attempt([], () =>
      matchIds(
        known,
        list.map((id) => [id])
      )
    ));
  return new Map(matches?.items.flatMap((items, row) => items.map((item) => [item, row] as const)));
}

function miscounted(name: string, length: number, scans: number): Problem {
  return {
    place: `variable ${name}`,
    cause: `This list has ${count(length, "id")}, but the stack has ${count(scans, "scan")}.`,
    remedy: "Save one id for each scan, in their order."
  };
}
