import {InputError, type Problem} from "../../errors.js";
import {append, listed, quoted} from "../../problems.js";

/** An id without what tools add or lose: `sub-`, leading zeros, letter case and a spreadsheet's `.0`. */
export function idKey(id: string): string {
  return id
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^(sub[-_]|sub(j|ject)?[-_]?(?=\d))/, "")
    .replace(/^(\d+)[.,]0+$/, "$1")
    .replace(/^0+(?=\d)/, "");
}

/** ABIDE's files put the site before the number that its table lists: Pitt_0050003 is 50003. */
export function withoutSite(id: string): string {
  return /^[a-z]\w*_0*(\d{4,})$/i.exec(id)?.[1] ?? idKey(id);
}

export interface Matches {
  /** For each id, the items that go with it. */
  items: number[][];
  /** The ids that were matched with another spelling. */
  loose: number[];
}

/**
 * Matches ids with items, each of which has one or more possible ids, shortest first. Exact matches come first,
 * and a looser one stands only when no other is possible.
 */
export function matchIds(ids: string[], candidates: string[][]): Matches {
  const items = ids.map((): number[] => []);
  const loose: number[] = [];
  const taken = new Set<number>();
  const problems: Problem[] = [];
  // An id that is listed twice is a mistake of its own, and should not seem to be an unclear match as well.
  const first = new Map(ids.map((id, i) => [id, i] as const).reverse());
  const exactly = (id: string) => id.normalize();
  for (const [ofId, ofItem] of [
    [exactly, exactly],
    [idKey, idKey],
    [idKey, withoutSite]
  ]) {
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
        problems.push({
          cause,
          remedy: "Spell each id in the table as the files do, and put {id} where it stands in their names."
        });
      } else if (items[people[0]].push(item) === 1 && ofId !== exactly) loose.push(people[0]);
    });
  }
  if (problems.length) throw new InputError(problems);
  return {items, loose};
}
