import {least} from "npm:d3";
import {harmonic} from "../../engine/stats/fdr.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {capitalize, formatCount, formatList, formatP, paragraph, plural} from "../format.js";
import {columnLabel, weightsPhrase} from "../study.js";
import {type CellTest, type Rule, adjustedP, byEvidence, cellKey, cellName, isRejected, ruleName} from "./cell.js";
import {absence, contrastLabel, isInteraction, predicate, trend} from "./phrases.js";
import {tally} from "./robustness.js";
import {type Whole, wholeSentence} from "./standing.js";
import {type Comparison, agreement} from "./tests.js";

const GLOBAL_SHIFT = "With most cells moving one way, a single shift in overall connectivity may lie behind them.";

export function question(contrasts: readonly Contrast[]): string {
  const interaction = contrasts.find(isInteraction);
  const slope = contrasts.find(({kind}) => kind === "slope");
  if (interaction) {
    const {groups, predictor, moderator, changing} = interaction;
    if (groups.length > 0 && changing === "moderator") return "Which systems change differently between the groups?";
    const effect = groups.length > 0 ? "the difference between the groups" : `the slope on ${columnLabel(predictor!)}`;
    return `Where does ${effect} depend on ${columnLabel(moderator!.column)}?`;
  }
  if (!slope) return "Which systems differ between the groups?";
  return `Which systems ${contrasts.length > 1 ? "differ between the groups, or " : ""}vary with ${columnLabel(slope.predictor!)}?`;
}

/** What the subject test finds, in one sentence. */
export function finding(tests: readonly CellTest[], contrast: Contrast, rule: Rule): string {
  const found = tests.filter((test) => isRejected(test, rule));
  const rate = `at a false discovery rate of ${+(rule.level * 100).toPrecision(3)}%`;
  if (tests.length === 0) return "No cell could be tested.";
  if (found.length === 0) return `No cell was found to ${predicate(contrast, true)}, ${rate}.`;
  const share =
    tests.length === 1 ? "The only cell" : `${formatCount(found.length)} of ${formatCount(tests.length)} cells`;
  return `${share} ${predicate(contrast, found.length > 1)}, ${rate}.`;
}

export interface Context {
  /** Whether the mean edge is known to differ, and is spoken of elsewhere. */
  global?: boolean;
  /** Beside a main effect: the keys of the cells in which its interaction is rejected. */
  moderated?: ReadonlySet<string>;
}

/** Which way the findings go; or, when there are none, what that does and does not mean. */
export function findingDetail(
  tests: readonly CellTest[],
  contrast: Contrast,
  rule: Rule,
  context: Context = {}
): string {
  if (tests.length === 0) return "";
  const found = byEvidence(tests.filter((test) => isRejected(test, rule)));
  if (found.length === 0) {
    const q = (test: CellTest) => adjustedP(test, rule.correction);
    const closest = `The smallest adjusted p is ${formatP(q(least(tests, q)!))}.`;
    return `${tooFew(contrast, tests.length, rule) || closest} This does not show that ${absence(contrast)}.`;
  }
  const plain = found.filter((test) => !context.moderated?.has(cellKey(test)));
  if (plain.length < found.length) {
    const moderated = found.filter((test) => !plain.includes(test));
    const where =
      found.length === 1 ? cellName(found[0]) : plain.length === 0 ? "each of them" : `${moderated.length} of them`;
    return paragraph(
      `In ${where} the interaction is rejected too, so the average may hide a reversal, and is given no direction.`,
      plain.length > 0 && directionSentence(plain, contrast, plain.length === 1 ? cellName(plain[0]) : "the rest")
    );
  }
  const strongest = cellName(found[0]);
  if (found.length === 1) return directionSentence(found, contrast, strongest) || `It is ${strongest}.`;
  const rising = found.filter(({statistic}) => statistic > 0).length;
  const oneWay = contrast.kind !== "omnibus" && Math.max(rising, found.length - rising) > Math.max(5, tests.length / 2);
  return paragraph(
    directionSentence(found, contrast, found.length === 2 ? "both" : "all of them"),
    `The evidence is strongest for ${strongest}.`,
    oneWay && !context.global && GLOBAL_SHIFT
  );
}

function directionSentence(found: readonly CellTest[], contrast: Contrast, all: string): string {
  if (contrast.kind === "omnibus") return "";
  const rising = found.filter(({statistic}) => statistic > 0).length;
  const falling = found.length - rising;
  if (rising === 0 || falling === 0) return `In ${all}, ${trend(contrast, rising > 0)}.`;
  const [most, rest] = [Math.max(rising, falling), Math.min(rising, falling)];
  const among = all === "the rest" ? all : "them";
  return `In ${most} of ${among}, ${trend(contrast, rising >= falling)}; in the other${rest > 1 ? ` ${rest}` : ""}, the reverse.`;
}

/** How to read a main effect beside its interaction. */
export function mainEffectSentence({interactsWith}: Contrast): string {
  if (interactsWith === undefined) return "";
  const column = columnLabel(interactsWith);
  return `This main effect comes from the model without the interaction, so it is an average over ${column}. Where a cell has an interaction, the effect depends on ${column} and may change sign: report the interaction there, not this average.`;
}

/** Beside a main effect in one cell: whether its interaction, in `tests`, overrules it there. */
export function moderatedSentence(tests: readonly CellTest[], rule: Rule): string {
  return tests.some((test) => isRejected(test, rule))
    ? "The interaction is rejected in this cell, so this average may hide a reversal: read the figure below instead."
    : "";
}

/** Accounts for the cells that the subject test leaves out. */
export function untestedSentence(tests: readonly CellTest[], {cells}: Pick<Manifest, "cells">): string {
  const untested = cells - tests.length;
  if (untested === 0 || tests.length === 0) return "";
  return `${plural(untested, "other cell")} could not be tested, because too few people have a value there.`;
}

/** Says so when resampling these people cannot give a p small enough for one cell, or for any. */
export function tooFew({smallestP, resampled}: Contrast, cells: number, {correction, level}: Rule): string {
  const needed = Math.ceil((smallestP * cells * (correction === "by" ? harmonic(cells) : 1)) / level - 1e-9);
  if (needed <= 1) return "";
  const floor = `With so few ${resampled === "families" ? resampled : "people"} p cannot fall below ${formatP(smallestP)}`;
  return needed > cells
    ? `${floor}, so no cell can reach this level.`
    : `${floor}, so cells can reach this level only ${needed} or more at a time.`;
}

/** The Cells page's opening. */
export function comparisonSentence(comparison: Comparison, whole?: Whole): string {
  const {test, contrast, basis, rank, rule, chosen} = comparison;
  if (test === "subjects") {
    const said = finding(chosen, contrast, rule);
    const found = chosen.filter((one) => isRejected(one, rule));
    return paragraph(
      `With ${weightsPhrase(basis, rank)}, ${said[0].toLowerCase()}${said.slice(1)}`,
      wholeSentence(whole, found, rule),
      otherSideSentence(comparison)
    );
  }
  const share = `${tally(chosen, rule).rejecting} of ${plural(chosen.length, "cell")}`;
  return paragraph(
    `In the rank-${rank} averages, ${contrastLabel(contrast)}, the edge test rejects ${share} with ${weightsPhrase(basis)} (${ruleName(rule)}).`,
    otherSideSentence(comparison),
    "This test cannot show that the groups differ."
  );
}

/** What the panel that was not chosen rejects. */
function otherSideSentence(comparison: Comparison): string {
  const {basis, weighting, weighted, unweighted, rule} = comparison;
  const alike = weighted.length > 0 && weighted.every(({statistic}, k) => statistic === unweighted[k]?.statistic);
  if (alike) return `${capitalize(weightsPhrase(weighting))} are all equal here, so the two panels are the same.`;
  const [other, opening] =
    basis === "uniform" ? [weighted, `With ${weightsPhrase(weighting)}`] : [unweighted, "Without weights"];
  const sides = [...agreement(comparison).values()];
  const both = sides.filter((side) => side === "both").length;
  const count = tally(other, rule).rejecting;
  if (count === 0) return `${opening}, none is rejected${sides.length === 0 ? " either" : ""}.`;
  if (both === sides.length) return `${opening}, the same ${both === 1 ? "cell is" : `${both} are`} rejected.`;
  if (both === count) return `${opening}, ${both} of these ${both === 1 ? "is" : "are"} rejected, and no other.`;
  const common = both > 0 || sides.length > count ? `; the two have ${both || "none"} in common` : "";
  return `${opening}, ${count} ${count === 1 ? "is" : "are"} rejected${common}.`;
}

/** What the subject test is, in this study. */
export function designSentence(contrast: Contrast): string {
  const {pairing, changing, kind, people, families, resampled, adjustedFor} = contrast;
  const value = {
    none: ": each gives one value for a cell, the mean of their edges there.",
    within: changing
      ? ": each gives the change in a cell's mean edge between their own scans."
      : ", each compared with themselves: a scan's value for a cell is the mean of its edges there.",
    averaged: ": each gives one value for a cell, the mean of their edges there over their scans."
  }[pairing];
  return paragraph(
    `Its sample is ${plural(people, "person", "people")}${value}`,
    resampled === "families" &&
      `They come from ${plural(families!, "family", "families")}, and each family is resampled as a whole.`,
    resampled === "people within sites" && "People are compared only within their own site.",
    adjustedFor.length > 0 && `It adjusts for ${formatList(adjustedFor.map(columnLabel))}.`,
    kind === "omnibus" &&
      `It asks whether there is any ${isInteraction(contrast) ? "interaction" : "difference"}, not where it lies.`
  );
}
