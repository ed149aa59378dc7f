/** Questionnaires write 777 for "refused" and 999 for "unknown", and such a code would pass for an age. */

import {extent, least, median, range} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, listed} from "../../problems.js";
import {type Labels, columnLabel} from "../../tables/labels.js";
import type {Trait} from "./traits.js";

const CODE = /^-?(9|([5-9])\2+|9+[678]|1e\+\d+)$|^-[1-8]$/;

/** A warning of a column whose values lie far from the rest, or whose categories look like such codes. */
export function farValueNotices(
  {name, values, levels, adjusted}: Pick<Trait, "name" | "values" | "levels" | "adjusted">,
  ids: string[],
  labels?: Labels
): Notice[] {
  const far = levels ? codedLevels(levels) : farValues(values.filter((value) => value !== null) as number[]);
  if (!far.length) return [];
  const people = ids.filter((_, s) => (far as unknown[]).includes(values[s]));
  // Other values than codes are someone's own, and are not published.
  const codes = far.every((value) => CODE.test(`${value}`));
  const list = listed(far.map(String));
  const whose = `${columnLabel(labels, name)} of ${count(people.length, "person", "people")}`;
  const text = codes
    ? `The ${whose} is ${far.join(" or ")}, which looks like a code for no value but was taken as it stands.`
    : `The ${whose} lies far from everyone else's, and was taken as it stands.`;
  const advice = codes
    ? `If so, add missing: [${list}]${adjusted ? ", and incomplete: exclude to leave those people out" : ""}.`
    : "Look for a slip or another unit, and list any codes for no value under missing.";
  return [{level: "warning", caveat: adjusted, key: "missing", text, advice, people, ...(!codes && {detail: list})}];
}

function codedLevels(levels: string[]): string[] {
  const codes = levels.filter((level) => CODE.test(level) && /^-\d\d|^\d{3}/.test(level));
  const others = levels.filter((level) => !codes.includes(level));
  return others.length && others.every((level) => !(Math.abs(+level) >= 100)) ? codes : [];
}

/** The values, ascending, that lie beyond a gap: a modest one if they look like codes, and otherwise a wide one. */
export function farValues(values: number[]): number[] {
  const distinct = [...new Set(values)].sort((a, b) => a - b);
  const codes = distinct.filter((value) => looksCoded(value, distinct));
  const rest = values.filter((value) => !codes.includes(value)).sort((a, b) => a - b);
  return [...codes, ...new Set(beyondGap(rest))].sort((a, b) => a - b);
}

function looksCoded(value: number, distinct: number[]): boolean {
  if (!CODE.test(`${value}`)) return false;
  const plain = distinct.filter((other) => !CODE.test(`${other}`));
  const [low, high] = extent(plain) as [number, number];
  // Contrasts are coded -1, 0 and 1, and a few scores may well lie apart.
  const telling = Math.abs(value) > 100 || plain.length > 3 || (value === 99 && high < 10);
  if (!plain.length || !telling) return false;
  if (value < 0) return low >= 0 ? value <= -9 || low > (high - low) / 4 : low - value > 2 * (high - low);
  return value - high > (high - low) * (value > 100 || plain.length > 15 ? 0.5 : 1);
}

/** The few values at either end that lie further from all the others than three times their range. */
function beyondGap(sorted: number[]): number[] {
  const most = Math.max(2, Math.floor(sorted.length / 5));
  const center = median(sorted)!;
  const byDistance = sorted.toSorted((a, b) => Math.abs(a - center) - Math.abs(b - center));
  const seen = new Set<number>();
  let [low, high] = [Infinity, -Infinity];
  const cuts = range(byDistance.length).filter((k) => {
    const value = byDistance[k];
    const gap = Math.max(low - value, value - high);
    const isCut = seen.size > 4 && byDistance.length - k <= most && gap > 3 * (high - low);
    seen.add(value);
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    return isCut;
  });
  return byDistance.slice(least(cuts) ?? byDistance.length);
}
