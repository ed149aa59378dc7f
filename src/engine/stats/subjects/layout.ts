import {cumsum, groups, mean} from "d3-array";
import type {Contrast} from "./contrast.js";
import type {Rows} from "./model.js";
import {type Factor, type Participant, byIndividual, isCompared, isNumeric} from "./variables.js";

/** How scans become the rows of one question's regression. */
export interface Layout extends Rows, Pick<Contrast, "pairing" | "changing"> {
  individuals: number[];
  /** What has an intercept of its own. */
  intercepts: "everyone" | "site" | "person";
  /** Where each run of rows that shares an intercept ends. */
  runs: number[];
}

/** The layout for the effect of one factor, or for the interaction of two. */
export function layOut(people: readonly Participant[], factors: readonly Factor[]): Layout {
  const individuals = byIndividual(people);
  const changing = factors.filter((factor) => individuals.some((scans) => changes(factor, scans)));
  if (changing.length === 0) return betweenPeople(people, individuals, factors);
  const [first] = changing;
  if (factors.length === 1) {
    const changers = individuals.filter((scans) => changes(first, scans));
    return withinPeople(changers.map((scans) => (isNumeric(first) ? halves(first, scans) : split(factors, scans))));
  }
  const what = changing.length > 1 ? "both" : first.role === "moderator" ? "moderator" : "effect";
  if (changing.length === 1 && first.compared.length <= 2) {
    const steady = factors.find((factor) => factor !== first)!;
    return {...changeScores(people, individuals, first, steady), changing: what};
  }
  const rows = individuals.map((scans) => split(factors, scans)).filter(({length}) => length > 1);
  return {...withinPeople(rows), changing: what};
}

/** Whether someone was scanned at two of the compared levels, or at two values. */
export function changes(factor: Factor, scans: readonly number[]): boolean {
  return scans.length > 1 && new Set(scans.filter((scan) => isCompared([factor], scan)).map(factor.of)).size > 1;
}

/** One person's scans, by their values of the factors. */
function split(factors: readonly Factor[], scans: number[]): number[][] {
  if (scans.length === 1) return [scans];
  return groups(scans, (scan) => JSON.stringify(factors.map(({of}) => of(scan)))).map(([, row]) => row);
}

/**
 * One person's scans below and above their own mean. People have slopes of their own, so a row for each scan would
 * overstate the evidence; two rows give one difference.
 */
function halves({of}: Factor, scans: number[]): number[][] {
  const center = mean(scans, (scan) => +of(scan))!;
  return groups(scans, (scan) => +of(scan) > center).map(([, row]) => row);
}

/** Each person's scans, as one set. Where people span levels beyond the compared ones, those would count them twice. */
function once(individuals: number[][], factors: readonly Factor[]): number[][] {
  const rows = individuals.flatMap((scans) => split(factors, scans));
  return rows.length > individuals.length ? rows.filter(([scan]) => isCompared(factors, scan)) : rows;
}

function withinPeople(individuals: number[][][]): Layout {
  return {
    pairing: "within",
    rows: individuals.flat(),
    individuals: individuals.flatMap((rows, individual) => rows.map(() => individual)),
    intercepts: "person",
    runs: Array.from(cumsum(individuals, ({length}) => length))
  };
}

function betweenPeople(people: readonly Participant[], individuals: number[][], factors: readonly Factor[]): Layout {
  const {sorted: rows, ...layout} = bySite(people, once(individuals, factors), (scans) => [scans]);
  return {...layout, rows, pairing: rows.some(({length}) => length > 1) ? "averaged" : "none"};
}

/** One row for each person: their change along one factor, which is then compared between people. */
function changeScores(people: readonly Participant[], individuals: number[][], along: Factor, steady: Factor): Layout {
  const pairs = once(individuals, [steady])
    .filter((scans) => changes(along, scans))
    .map((scans) =>
      isNumeric(along)
        ? halves(along, scans)
        : along.compared.map((level) => scans.filter((scan) => along.of(scan) === level))
    );
  const {sorted, ...layout} = bySite(people, pairs, (pair) => pair);
  const value = (scans: number[]) => mean(scans, (scan) => +along.of(scan))!;
  const spans = sorted.map(([from, to]) => (isNumeric(along) ? value(to) - value(from) : 1));
  const from = sorted.map(([from]) => from);
  return {...layout, rows: sorted.map(([, to]) => to), changes: {from, spans}, pairing: "within"};
}

/** Gathers people into a run for each site. Those who were scanned at the same several sites make a run of their own. */
function bySite<T>(people: readonly Participant[], all: T[], visits: (one: T) => number[][]) {
  const sitesOf = (scans: number[]) => [...new Set(scans.map((scan) => people[scan].site))].sort();
  const runs =
    people[0].site === undefined
      ? [all]
      : groups(all, (one) => JSON.stringify(visits(one).map(sitesOf))).map(([, run]) => run);
  return {
    sorted: runs.flat(),
    individuals: all.map((_, individual) => individual),
    intercepts: runs.length > 1 ? ("site" as const) : ("everyone" as const),
    runs: Array.from(cumsum(runs, ({length}) => length))
  };
}
