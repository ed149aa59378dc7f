/** Whether a column of the participants table goes with the group or the predictor. People count once, not by scan. */

import {greatest, group, least, mean, quantile, range, rollup, sum} from "d3-array";
import {type Association, correlation, designEffect, independence, pairedT, symmetry, welch} from "./association.js";

export interface Sample {
  /** One for each scan. */
  people: readonly {group: string | null; predictor?: number; pair?: string; family?: string}[];
  /** The reference first. */
  groups: readonly string[];
}

/** A column's value for each scan: all numbers or all categories, with null where there is none. */
export type Values = readonly (number | string | null)[];

/** One person, as far as their scans have a value. */
export interface Individual {
  /** Their `pair`, or else the position of their scan. */
  person: string | number;
  family: string | number;
  scans: number[];
  /** The mean over their scans, or the set of their categories as one text. */
  value: number | string;
}

/** Those of a group who have a value, or of the whole sample. */
export function individualsIn({people}: Sample, values: Values, name?: string): Individual[] {
  const known = range(people.length).filter((s) => values[s] !== null && (name ?? people[s].group) === people[s].group);
  return Array.from(
    group(known, (s) => people[s].pair ?? s),
    ([person, scans]) => {
      const own = [...new Set(scans.map((s) => values[s]!))];
      // Averaging equal values could round them, and so make a change of none.
      const value =
        own.length === 1
          ? own[0]
          : typeof own[0] === "string"
            ? own.sort().join("\n")
            : mean(scans, (s) => +values[s]!)!;
      return {person, family: people[scans[0]].family ?? person, scans, value};
    }
  );
}

/** Whether the groups differ in a column. Where they share people, the test is of changes `within` them. */
export function compareGroups(sample: Sample, values: Values): (Association & {within: boolean}) | undefined {
  const members = sample.groups.map((name) => individualsIn(sample, values, name));
  const all = members.flat();
  if (members.length < 2 || !all.length) return;
  const within = new Set(all.map(({person}) => person)).size < all.length;
  const found = within ? againstReference(members) : betweenPeople(members);
  return found && {...found, within};
}

function betweenPeople(members: Individual[][]): Association | undefined {
  const all = members.flat();
  const values = all.map(({value}) => value) as number[] | string[];
  const labels = members.flatMap((own, g) => own.map(() => String(g)));
  const families = all.map(({family}) => family);
  const inflation = designEffect(values, labels, families);
  if (typeof values[0] === "string") return independence(labels, values as string[], inflation);
  const samples = members.map((own) => own.map(({value}) => +value)).filter(({length}) => length > 1);
  return welch(samples, inflation);
}

/** The smallest p of any group against the reference, adjusted by Bonferroni for their number. */
function againstReference([reference, ...others]: Individual[][]): Association | undefined {
  const before = new Map(reference.map(({person, value}) => [person, value]));
  const found = others.flatMap((own) => {
    const moves = own.filter(({person}) => before.has(person)).map(({person, value}) => [before.get(person), value]);
    if (!moves.length) return betweenPeople([reference, own]) ?? [];
    if (typeof own[0].value === "string") return symmetry(moves as [string, string][]) ?? [];
    return pairedT((moves as number[][]).map(([from, to]) => to - from)) ?? [];
  });
  const best = least(found, ({p}) => p);
  return best && {...best, p: Math.min(1, best.p * found.length)};
}

/** Whether a column goes with the predictor as its slope is fitted: within groups, or within people where it changes. */
export function compareWithPredictor(
  sample: Sample,
  values: Values
): (Association & {r: number | null; within: boolean}) | undefined {
  const predictor = (s: number) => sample.people[s].predictor!;
  const all = individualsIn(sample, values);
  if (!all.length) return;
  const changing = all.filter(({scans}) => scans.some((s) => predictor(s) !== predictor(scans[0])));
  if (changing.length) {
    if (typeof all[0].value === "string") return;
    const covariance = ({scans, value}: Individual) => {
      const center = mean(scans, predictor)!;
      return sum(scans, (s) => (predictor(s) - center) * (+values[s]! - +value));
    };
    const found = pairedT(changing.map(covariance));
    return found && {...found, r: null, within: true};
  }

  const groupOf = ({scans}: Individual) => sample.people[scans[0]].group;
  const withinGroups = (value: (one: Individual) => number) => {
    const centers = rollup(all, (own) => mean(own, value)!, groupOf);
    return all.map((one) => value(one) - centers.get(groupOf(one))!);
  };
  const y = withinGroups(({scans}) => predictor(scans[0]));
  const x = typeof all[0].value === "string" ? all.map(({value}) => `${value}`) : withinGroups(({value}) => +value);
  const families = all.map(({family}) => family);
  const found = correlation(x, y, new Set(all.map(groupOf)).size, designEffect(x, y, families));
  return found && {...found, within: false};
}

/** A share of one group that has next to nobody like it in another. */
export interface Gap {
  group: string;
  other: string;
  share: number;
}

/**
 * The worst lack of overlap between a group and the reference, if an adjustment would rest on the model and not on
 * people: half of a group beyond the middle 95% of the other, or a fifth in levels that it all but lacks.
 */
export function findGap(sample: Sample, values: Values): Gap | undefined {
  const [reference, ...others] = sample.groups;
  const members = new Map(sample.groups.map((name) => [name, individualsIn(sample, values, name)]));
  const gaps = others.flatMap((name) => {
    const pair = [reference, name];
    // Small groups leave gaps by chance.
    const found = compareGroups({...sample, groups: pair}, values);
    if (!found || found.within || found.p > 0.005 / others.length) return [];
    return [pair, pair.toReversed()].flatMap(([group, other]) => {
      const [own, theirs] = [group, other].map((name) => members.get(name)!.map(({value}) => value));
      const isMeasure = typeof own[0] === "number";
      const share = isMeasure ? shareBeyond(own as number[], theirs as number[]) : shareAlone(own, theirs);
      return share >= (isMeasure ? 0.5 : 0.2) ? {group, other, share} : [];
    });
  });
  return greatest(gaps, ({share}) => share);
}

function shareBeyond(own: number[], theirs: number[]): number {
  const [low, high] = [0.025, 0.975].map((q) => quantile(theirs, q)!);
  return mean(own, (value) => +(value < low || value > high))!;
}

function shareAlone(own: unknown[], theirs: unknown[]): number {
  const [here, there] = [own, theirs].map((levels) => group(levels, (level) => level));
  const isAlone = (level: unknown) => {
    const others = there.get(level)?.length ?? 0;
    const ratio = others / theirs.length / (here.get(level)!.length / own.length);
    return ratio <= (others > 1 ? 1 / 20 : 1 / 5);
  };
  return mean(own, (level) => +isAlone(level))!;
}

/** The difference of two means over the root of their mean variance (Austin 2009). Null where neither varies. */
export function standardizedDifference(
  one: {mean: number; variance: number},
  reference: {mean: number; variance: number}
): number | null {
  const difference = one.mean - reference.mean;
  const standardized = difference && difference / Math.sqrt((one.variance + reference.variance) / 2);
  return Number.isFinite(difference + standardized) ? standardized : null;
}
