import {min} from "npm:d3";
import {harmonic} from "../../engine/stats/fdr.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {formatCount, formatList, formatP, plural} from "../format.js";
import {weightsPhrase} from "../study.js";
import {type CellTest, type Rule, adjustedP, byEvidence, cellName, isRejected, ruleLabel} from "./cell.js";
import {directions, predicate} from "./phrases.js";
import {tally} from "./robustness.js";
import {type Comparison, agreement} from "./tests.js";

const GLOBAL_SHIFT = "With most cells moving one way, a single shift in overall connectivity may lie behind them.";

export function question(contrasts: readonly Contrast[]): string {
  const slope = contrasts.find(({kind}) => kind === "slope");
  if (!slope) return "Which systems differ between the groups?";
  return `Which systems ${contrasts.length > 1 ? "differ between the groups, or " : ""}vary with ${slope.name}?`;
}

/** What the subject test finds, in one sentence. */
export function finding(tests: readonly CellTest[], contrast: Contrast, rule: Rule): string {
  const found = tests.filter((test) => isRejected(test, rule));
  const rate = `at a false discovery rate of ${+(rule.level * 100).toPrecision(3)}%`;
  if (tests.length === 0) return "No cell could be tested.";
  if (found.length === 0) return `No cell ${predicate(contrast, false)} ${rate}.`;
  const share =
    tests.length === 1 ? "The only cell" : `${formatCount(found.length)} of ${formatCount(tests.length)} cells`;
  return `${share} ${predicate(contrast, found.length > 1)} ${rate}.`;
}

/** Which way the findings go; or, when there are none, what that does and does not mean. */
export function findingDetail(tests: readonly CellTest[], contrast: Contrast, rule: Rule): string {
  if (tests.length === 0) return "";
  const found = byEvidence(tests.filter((test) => isRejected(test, rule)));
  if (found.length === 0) {
    const absence = contrast.kind === "slope" ? "there is no association" : "the groups are the same";
    const closest = `The smallest adjusted p is ${formatP(min(tests, (test) => adjustedP(test, rule.correction))!)}.`;
    return `${tooFew(contrast, tests.length, rule) || closest} This does not show that ${absence}.`;
  }
  const [up, down] = directions(contrast) ?? [];
  const is = contrast.kind === "slope" ? "" : "is ";
  const strongest = cellName(found[0]);
  const rising = found.filter(({statistic}) => statistic > 0).length;
  if (found.length === 1)
    return up ? `Connectivity in ${strongest} ${is}${rising ? up : down}.` : `It is ${strongest}.`;
  if (!up) return `The evidence is strongest for ${strongest}.`;
  const global = Math.max(rising, found.length - rising) > Math.max(5, tests.length / 2);
  const clearest = `The evidence is strongest for ${strongest}.${global ? ` ${GLOBAL_SHIFT}` : ""}`;
  const all = found.length === 2 ? "both" : "all of them";
  if (rising === 0 || rising === found.length) return `In ${all}, connectivity ${is}${rising ? up : down}. ${clearest}`;
  const rest = `in the other${found.length - rising > 1 ? ` ${found.length - rising}` : ""} it ${is}${down!.split(" ")[0]}`;
  return `In ${rising} of them connectivity ${is}${up}, and ${rest}. ${clearest}`;
}

/** Accounts for the cells that the subject test leaves out. */
export function untestedSentence(tests: readonly CellTest[], {cells}: Pick<Manifest, "cells">): string {
  const untested = cells - tests.length;
  if (untested === 0 || tests.length === 0) return "";
  return `${plural(untested, "other cell")} could not be tested, because too few people have a value there.`;
}

/** Says so when permuting these people cannot give a p small enough for one cell, or for any. */
export function tooFew({smallestP}: Contrast, cells: number, {correction, level}: Rule): string {
  const needed = Math.ceil((smallestP * cells * (correction === "by" ? harmonic(cells) : 1)) / level - 1e-9);
  if (needed <= 1) return "";
  const floor = `With so few people p cannot fall below ${formatP(smallestP)}`;
  return needed > cells
    ? `${floor}, so no cell can reach this level.`
    : `${floor}, so cells can reach this level only ${needed} or more at a time.`;
}

/** The Cells page's opening. */
export function comparisonSentence(comparison: Comparison): string {
  const {test, contrast, weighting, rank, rule, weighted} = comparison;
  if (test === "subjects") {
    const found = finding(weighted, contrast, rule);
    return `With ${weightsPhrase(weighting, rank)}, ${found[0].toLowerCase()}${found.slice(1)} ${unweightedSentence(comparison)}`;
  }
  const [reference, other] = contrast.groups;
  const share = `${tally(weighted, rule).rejecting} of ${plural(weighted.length, "cell")}`;
  return [
    `Between the rank-${rank} averages of ${other} and ${reference}, the edge test rejects ${share} with ${weightsPhrase(weighting)} (${ruleLabel(rule)}).`,
    unweightedSentence(comparison),
    "This test cannot show that the groups differ."
  ].join(" ");
}

function unweightedSentence(comparison: Comparison): string {
  const sides = [...agreement(comparison).values()];
  const both = sides.filter((side) => side === "both").length;
  const without = tally(comparison.unweighted, comparison.rule).rejecting;
  if (without === 0) return `Without weights, none is rejected${sides.length === 0 ? " either" : ""}.`;
  if (both === sides.length) return `Without weights, the same ${both === 1 ? "cell is" : `${both} are`} rejected.`;
  if (both === without) return `Without weights, ${both} of these ${both === 1 ? "is" : "are"} rejected, and no other.`;
  const common = both > 0 || sides.length > without ? `; the two have ${both || "none"} in common` : "";
  return `Without weights, ${without} ${without === 1 ? "is" : "are"} rejected${common}.`;
}

type Terms = Pick<Manifest["settings"], "covariates" | "predictor" | "group">;

/** The columns that a contrast is adjusted for: the covariates, and the groups or the predictor where it tests the other. */
function adjustments({kind}: Contrast, {covariates, predictor, group}: Terms): string[] {
  const other = kind === "slope" ? group : predictor;
  return other ? [...covariates, other] : covariates;
}

/** What the subject test is, in this study. */
export function designSentence(contrast: Contrast, settings: Terms): string {
  const {pairing, kind} = contrast;
  const covariates = adjustments(contrast, settings);
  const sample = {
    none: "Its sample is people: each gives one value for a cell, the mean of their edges there.",
    within:
      "Its sample is people, each compared with themselves: a scan's value for a cell is the mean of its edges there.",
    averaged: "Its sample is people: each gives one value for a cell, the mean of their edges there over their scans."
  }[pairing];
  const adjusted = covariates.length > 0 ? ` It adjusts for ${formatList(covariates)}.` : "";
  return `${sample}${adjusted}${kind === "omnibus" ? " It asks whether any groups differ, not which." : ""}`;
}
