import {least} from "d3-array";
import {distance} from "fastest-levenshtein";
import {count, listed, quoted, refuse} from "../../problems.js";
import type {Labeling, ReadingPlan, ScanSummary} from "./scan.js";

export interface Alignment {
  /** For each of the cohort's nodes, its position in the file. Undefined when that is its own. */
  positions?: Int32Array;
  matchedBy: NonNullable<ScanSummary["matchedBy"]>;
}

/** What is left of a label after R, MATLAB and spreadsheets have each respelt it. */
export function labelKey(label: string): string {
  const code = /^[#x]?0*(\d+)(\.0+)?$/i.exec(label);
  return code
    ? code[1]
    : label
        .normalize()
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "") || label;
}

/** Labels such as 0, 1, 2 or V1, V2, V3, which a program made up and which say nothing but the position. */
export function arePositions(labels: readonly string[]): boolean {
  const numbers = /^(|v|x|var|col|column|roi|node|region|parcel)[ _.]?0*[01]$/i.test(labels[0]) && numbersOf(labels);
  return Boolean(numbers && numbers.every((number, i) => number === numbers[0] + i));
}

/** Labels without the words that they all start or end with. */
export function withoutAffixes(labels: readonly string[]): readonly string[] {
  const [prefix, suffix] = [/^[^_. -]+[_. -]/, /[_. -][^_. -]+$/].map((word) => word.exec(labels[0])?.[0]);
  const rest =
    prefix && labels.every((label) => label.startsWith(prefix))
      ? labels.map((label) => label.slice(prefix.length))
      : suffix &&
        labels.every((label) => label.endsWith(suffix)) &&
        labels.map((label) => label.slice(0, -suffix.length));
  return rest && rest.every((label) => /\p{L}/u.test(label)) ? withoutAffixes(rest) : labels;
}

/** The numbers in labels that differ in nothing else, such as ROI_1 and ROI_10. */
export function numbersOf(labels: readonly string[]): number[] | undefined {
  const parts = labels.map((label) => /^(\D*)(\d+)(?:\.0+)?$/.exec(label));
  if (parts.every((part) => part && part[1] === parts[0]?.[1])) return parts.map((part) => +part![2]);
}

export function ascend(numbers: ArrayLike<number>): boolean {
  return Array.from(numbers).every((number, i) => !i || number > numbers[i - 1]);
}

export function areDistinct(labels: readonly string[]): boolean {
  return new Set(labels.map(labelKey)).size === labels.length;
}

/** Where each label lies among the others, when they are the same distinct labels. */
export function positionsIn(wanted: readonly string[], found: readonly string[]): Int32Array | undefined {
  const index = new Map(found.map((label, i) => [labelKey(label), i]));
  const positions = Int32Array.from(wanted, (label) => index.get(labelKey(label)) ?? -1);
  if (!positions.includes(-1) && new Set(positions).size === found.length && wanted.length === found.length)
    return positions;
}

export function sameLabels(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((label, i) => label === b[i] || labelKey(label) === labelKey(b[i]));
}

/** Matches a file's nodes with the cohort's: by label where both have them, and otherwise by position. */
export function align(size: number, labels: string[] | undefined, plan: ReadingPlan): Alignment {
  if (size !== plan.nodeCount) refuseSize(size, labels, plan);
  if (!labels) return {matchedBy: "position"};
  const alignment = matchLabels(labels, plan);
  if (alignment) return alignment;
  if (arePositions(labels) || !plan.labelings.length) return {matchedBy: "position"};
  refuseLabels(labels, plan);
}

function refuseLabels(labels: string[], {labelings, atlas}: ReadingPlan): never {
  const {known, strangers, unmatched} = compareLabels(labels, labelings);
  const odd = (i: number, other: string) => `node ${i + 1} is ${quoted(labels[i])}, not ${quoted(other)}`;
  if (strangers.length && unmatched.length && strangers.length <= labels.length / 2) {
    const whose = atlas && !labelings.some(({kind}) => kind === "scan") ? "the atlas table's" : "the first scans'";
    const twins = strangers.map((label) => odd(labels.indexOf(label), likelyTwin(label, unmatched)));
    refuse(
      `Its labels are ${whose} but for ${count(strangers.length)}: ${listed(twins, 5, "; ")}.`,
      "If these are two names for one region, spell it alike in both. Otherwise use one atlas for everyone."
    );
  }
  const i = labels.findIndex((label, i) => labelKey(label) !== labelKey(known[i]));
  refuse(
    `Its labels do not match the study's: ${odd(i, known[i])}.`,
    "Use one atlas for everyone, and name each node once in the atlas table as the files name it."
  );
}

/** Of the labels that nothing matched, the one that is spelt most like this. */
export function likelyTwin(label: string, unmatched: readonly string[]): string {
  return least(unmatched, (other) => distance(labelKey(label), labelKey(other)))!;
}

interface Comparison {
  /** The labeling that has most of the labels. */
  known: readonly string[];
  /** The labels that it lacks, and those of its own that they lack. */
  strangers: string[];
  unmatched: string[];
  /** Whether a label that both have stands in different places. */
  misplaced: boolean;
}

/** Compares labels with the closest labeling, allowing for a word that one side adds to each. */
export function compareLabels(labels: readonly string[], labelings: readonly Labeling[]): Comparison {
  const comparisons = labelings.flatMap(({kind, labels: known}) => {
    const bare = (kind === "code" && numbersOf(labels)?.map(String)) || withoutAffixes(labels);
    return [
      [labels, known],
      [bare, withoutAffixes(known)]
    ].map((sides) => {
      const [own, theirs] = sides.map((side) => side.map(labelKey));
      const [ownSet, theirSet] = [new Set(own), new Set(theirs)];
      return {
        known,
        strangers: labels.filter((_, i) => !theirSet.has(own[i])),
        unmatched: known.filter((_, i) => !ownSet.has(theirs[i])),
        misplaced: own.some((key, i) => theirSet.has(key) && key !== theirs[i])
      };
    });
  });
  const none = {known: [], strangers: [...labels], unmatched: [], misplaced: false};
  return least(comparisons, ({strangers}) => strangers.length) ?? none;
}

/** A sentence on the labels that some nodes lack or add, if most are known. */
export function surplusOf(labels: string[], labelings: Labeling[], who: string, [lack, add]: string[]): string {
  const {known, strangers, unmatched} = compareLabels(labels, labelings);
  const [verb, which] = labels.length < known.length ? [lack, unmatched] : [add, strangers];
  return which.length && strangers.length < labels.length / 2 ? ` ${who} ${verb} ${listed(which.map(quoted), 5)}.` : "";
}

export function matchLabels(labels: string[], {labelings, atlas}: ReadingPlan): Alignment | undefined {
  for (const {kind, labels: known} of labelings) {
    // Labels that the atlas table lacks cannot say which of two orders is the table's.
    const blind = kind === "scan" && atlas;
    const matchedBy = blind ? "position" : kind === "code" ? "code" : "name";
    if (sameLabels(known, labels)) return {matchedBy: new Set(known).size < known.length ? "position" : matchedBy};
    const positions = blind ? undefined : positionsIn(known, labels);
    if (positions) return {positions, matchedBy};
  }
}

export function closestLabeling(labels: string[], {labelings}: ReadingPlan): {labels: string[]; shared: number} {
  const keys = new Set(labels.map(labelKey));
  return labelings
    .map(({labels}) => ({labels, shared: labels.filter((label) => keys.has(labelKey(label))).length}))
    .reduce((best, next) => (next.shared > best.shared ? next : best), {labels: labelings[0]?.labels ?? [], shared: 0});
}

function refuseSize(size: number, labels: string[] | undefined, plan: ReadingPlan): never {
  const which = labels ? surplusOf(labels, plan.labelings, "It", ["lacks", "adds"]) : "";
  refuse(
    `It has ${size} nodes, but ${plan.atlas ? "the atlas table has" : "the first scans have"} ${count(plan.nodeCount)}.${which}`,
    "Use one atlas for everyone, with NaN for a node that a person lacks, or list this person under exclude."
  );
}
