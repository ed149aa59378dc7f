import {greatest, range} from "d3-array";
import {InputError, type Problem} from "../../errors.js";
import {append, listed, quoted} from "../../problems.js";

/** An id without what tools add or lose: `sub-`, leading zeros, letter case and a spreadsheet's `.0`. */
export function idKey(id: string): string {
  return id
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^(sub[-_]|sub(j|ject)?[-_]?(?=\d))/, "")
    .replace(/^adni[-_]?(?=\d{3}_?s_?\d)/, "")
    .replace(/^(\d+)[.,]0+$/, "$1")
    .replace(/^0+(?=\d)/, "");
}

/** ABIDE's files put the site before the number that its table lists: Pitt_0050003 is 50003. */
export function withoutSite(id: string): string {
  return /^[a-z]\w*_0*(\d{4,})$/i.exec(id)?.[1] ?? idKey(id);
}

/** BIDS allows only letters and digits, so NDAR_INV1 becomes NDARINV1. Short numbers keep apart: 1_12 is not 11_2. */
function withoutMarks(id: string): string {
  const key = idKey(id);
  return key.replace(key.length > 5 ? /[-_. ]+/g : /(?<!\d)[-_. ]+|[-_. ]+(?!\d)/g, "");
}

/** A mark between digits tells ids apart, as long as both have one. */
function withOneMark(id: string): string {
  return idKey(id).replace(/[-_. ]+/g, (_, at, key) => (/^\d[-_. ]+\d/.test(key.slice(at && at - 1)) ? "_" : ""));
}

export interface Matches {
  /** For each id, the items that go with it. */
  items: number[][];
  /** The ids that were matched with another spelling. */
  loose: number[];
}

const exactly = (id: string) => id.normalize();

/** How an id and an item are spelt for each attempt to match them, the strictest first. */
const ATTEMPTS = [
  [exactly, exactly],
  [idKey, idKey],
  [withOneMark, withOneMark],
  [withoutMarks, idKey],
  [idKey, withoutMarks],
  [idKey, withoutSite]
];

/**
 * Matches ids with items, each of which has one or more possible ids, shortest first. Exact matches come first,
 * and a looser one stands only when no other is possible. Either side may be the names of files that hold the other.
 */
export function matchIds(ids: string[], candidates: string[][]): Matches {
  const found = matchSpellings(ids, candidates);
  const size = ({items}: Matches) => items.filter(({length}) => length).length;
  if (size(found) > Math.min(ids.length, candidates.length) / 2) return found;

  const names = candidates.map((spellings) => spellings.at(-1) ?? "");
  const inItems = idsWithin(names, ids);
  const inIds = idsWithin(ids, candidates.flat())?.map((spellings, i) => spellings.at(-1) ?? ids[i]);
  const attempts = [
    inItems && matchSpellings(ids, inItems),
    // Two rows that shorten to one id, as a person's sessions do, cannot say which of them a scan is.
    inIds && new Set(inIds).size === ids.length ? matchSpellings(inIds, candidates) : undefined
  ];
  const best = greatest([found, ...attempts.flatMap((matches) => matches ?? [])], size)!;
  return {...best, loose: best === found ? found.loose : range(ids.length).filter((i) => best.items[i].length)};
}

function matchSpellings(ids: string[], candidates: string[][]): Matches {
  const items = ids.map((): number[] => []);
  const loose: number[] = [];
  const taken = new Set<number>();
  const problems: Problem[] = [];
  // An id that is listed twice is a mistake of its own, and should not seem to be an unclear match as well.
  const first = new Map(ids.map((id, i) => [id, i] as const).reverse());
  for (const [ofId, ofItem] of ATTEMPTS) {
    if (taken.size === candidates.length) break;
    const open = new Map<string, number[]>();
    ids.forEach((id, i) => items[i].length || first.get(id) !== i || append(open, ofId(id), i));
    candidates.forEach((spellings, item) => {
      const hits = taken.has(item) ? [] : spellings.filter((spelling) => open.has(ofItem(spelling)));
      const longest = hits.at(-1);
      if (longest === undefined) return;
      const rivals = hits.filter((hit) => hit === longest || !longest.includes(hit));
      const people = [...new Set(rivals.flatMap((hit) => open.get(ofItem(hit))!))];
      taken.add(item);
      if (people.length > 1) {
        const cause = `${quoted(longest)} could be any of the ids ${listed(people.map((i) => quoted(ids[i])))}.`;
        problems.push({cause, remedy: RESPELL});
      } else if (items[people[0]].push(item) === 1 && ofId !== exactly) loose.push(people[0]);
    });
  }
  if (problems.length) throw new InputError(problems);
  return {items, loose};
}

const RESPELL = "Spell each id in the table as the files do, and put {id} where it stands in their names.";

/** The most words of a name that an id may span. */
const ID_WORDS = 8;

/**
 * For each of some file names or paths, the known ids that it holds, shortest first. They must stand at one place in
 * all of the names, so that the 1 of run-1 is not taken for person 1.
 */
function idsWithin(names: string[], ids: string[]): string[][] | undefined {
  const known = new Set(ids.map(withoutMarks));
  const words = names.map((name) => Array.from(name.matchAll(/[\p{L}\p{N}]+/gu)));
  const most = words.reduce((most, {length}) => Math.max(most, length), 0);
  if (most < 2) return;
  const between = (k: number, from: number, to: number) => {
    const [first, last] = [words[k][from], words[k][to]];
    const text = first && last && names[k].slice(first.index, last.index + last[0].length);
    return text && known.has(withoutMarks(text)) && !OCCASION.test(words[k][from - 1]?.[0] ?? "") ? [text] : [];
  };
  const starting = (at: (k: number) => number) =>
    names.map((_, k) => range(ID_WORDS).flatMap((more) => between(k, at(k), at(k) + more)));
  const ending = (at: (k: number) => number) =>
    names.map((_, k) => range(ID_WORDS).flatMap((more) => between(k, at(k) - more, at(k))));
  const places = [
    starting((k) => words[k].findLastIndex(([word]) => word === "sub")),
    ...range(Math.min(most, 40)).flatMap((j) => [starting(() => j), ending((k) => words[k].length - 1 - j)])
  ];

  const owner = (spellings: string[]) => spellings.length && withoutMarks(spellings.at(-1)!);
  const size = (place: string[][]) => new Set(place.map(owner).filter(Boolean)).size;
  const best = greatest(places, size)!;
  const people = size(best);
  if (people < 2 || people <= Math.min(known.size, names.length) / 2) return;
  for (const rival of places.filter((place) => size(place) === people)) {
    const k = rival.findIndex((own, k) => own.length && best[k].length && owner(own) !== owner(best[k]));
    if (k < 0) continue;
    const cause = `${quoted(names[k])} could be of ${quoted(best[k].at(-1)!)} or of ${quoted(rival[k].at(-1)!)}.`;
    throw new InputError({cause, remedy: RESPELL});
  }
  return best;
}

/** What follows one of these words counts a person's scans, not people. */
const OCCASION = /^(run|ses|session|visit|echo|task|acq|dir)$/i;
