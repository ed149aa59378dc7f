import {least, min} from "d3";
import {harmonic} from "../../stats/fdr.js";
import type {Contrast, Manifest} from "../../tables/manifest.js";
import type {Row} from "../../tables/schema.js";
import {capitalize, formatCount, formatList, formatNumber, formatP, formatPercent, plural} from "../format.js";
import {weightsPhrase} from "../study.js";
import {type CellTest, type Rule, adjustedP, byEvidence, cellName, directions, isRejected, ruleLabel} from "./cell.js";
import {type Robustness, type Tally, isFirm, tally} from "./robustness.js";
import {type Comparison, type EdgeTest, type SubjectTest, agreement} from "./tests.js";

export function question(contrasts: readonly Contrast[]): string {
  const slope = contrasts.find(({kind}) => kind === "slope");
  if (!slope) return "Which systems differ between the groups?";
  return `Which systems ${contrasts.length > 1 ? "differ between the groups, or " : ""}vary with ${slope.name}?`;
}

/** "differs between patient and control", for one cell or for several. */
function predicate({kind, name, groups, pairing}: Contrast, many: boolean): string {
  const within = pairing === "within" ? " within people" : "";
  if (kind === "slope") return `${many ? "vary" : "varies"} with ${name}${within}`;
  const among = kind === "omnibus" ? `among the ${groups.length} groups` : `between ${groups[1]} and ${groups[0]}`;
  return `${many ? "differ" : "differs"} ${among}${within}`;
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
  const clearest = `The evidence is strongest for ${strongest}.`;
  if (!up) return clearest;
  const all = found.length === 2 ? "both" : "all of them";
  if (rising === 0 || rising === found.length) return `In ${all}, connectivity ${is}${rising ? up : down}. ${clearest}`;
  const rest = `in the other${found.length - rising > 1 ? ` ${found.length - rising}` : ""} it ${is}${down!.split(" ")[0]}`;
  return `In ${rising} of them connectivity ${is}${up}, and ${rest}. ${clearest}`;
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
  const {test, contrast, weighting, rank, rule, weighted, unweighted} = comparison;
  const sides = [...agreement(comparison).values()];
  const [withWeights, without] = [tally(weighted, rule).rejecting, tally(unweighted, rule).rejecting];
  const both = sides.filter((side) => side === "both").length;
  const other =
    without === 0
      ? `Without weights, none is rejected${withWeights === 0 ? " either" : ""}.`
      : both === sides.length
        ? `Without weights, the same ${both === 1 ? "cell is" : `${both} are`} rejected.`
        : `Without weights, ${without} ${without === 1 ? "is" : "are"} rejected${withWeights > 0 ? `; the two have ${both || "none"} in common` : ""}.`;
  if (test === "edges") {
    const share = `${withWeights || "none"} of ${plural(weighted.length, "cell")}`;
    return `Between the rank-${rank} averages of ${contrast.groups[1]} and ${contrast.groups[0]}, the edge test rejects ${share} with ${weightsPhrase(weighting)} (${ruleLabel(rule)}). ${other}`;
  }
  const found = finding(weighted, contrast, rule).replace(/^\p{Lu}/u, (letter) => letter.toLowerCase());
  return `With ${weightsPhrase(weighting, rank)}, ${found} ${other}`;
}

type Terms = Pick<Manifest["settings"], "covariates" | "predictor" | "group">;

/** The columns that a contrast is adjusted for: the covariates, and the groups or the predictor where it tests the other. */
export function adjustments({kind}: Contrast, {covariates, predictor, group}: Terms): string[] {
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

/** What shuffling the labels showed of each test. `rows` are those of one contrast and weighting. */
export function calibrationSentence(rows: readonly Row<"calibration">[], level: number, rank: number): string {
  const nearest = least(rows, (row) => Math.abs(Math.log(row.level / level)));
  if (!nearest) return "The tests were not checked on shuffled labels in this study.";
  const [edges, subjects] = ["edges", "subjects"].map((test) =>
    rows.find((row) => row.test === test && row.level === nearest.level)
  );
  const rate = ({any_rejection}: Row<"calibration">) =>
    any_rejection === 0
      ? "none of them"
      : any_rejection === 1
        ? "all of them"
        : `${+(any_rejection * 100).toFixed(1)}% of them`;
  const results = [
    subjects && `the subject test rejected a cell in ${rate(subjects)}`,
    edges &&
      `the edge test ${subjects ? "" : "rejected a cell "}in ${rate(edges)}${edges.median_rejections > 0 ? `, with a median of ${edges.median_rejections} ${edges.median_rejections === 1 ? "cell" : "cells"}` : ""}`
  ].filter(Boolean);
  const shuffled = `This study's labels were shuffled ${plural(nearest.shuffles, "time")}, which leaves nothing to find.`;
  const valid = `A valid test does so in about ${formatPercent(nearest.level)} or fewer.`;
  const doubt =
    subjects && isLiberal(subjects)
      ? " The subject test's rate is above that by more than chance explains, so treat its findings with care."
      : "";
  return `${shuffled} Under BH at ${nearest.level} and at rank ${rank}, ${results.join(", and ")}. ${valid}${doubt}`;
}

/** Whether a test rejected more often than its level, by over three standard errors and by more than two shuffles. */
export function isLiberal({any_rejection, level, shuffles}: Row<"calibration">): boolean {
  return any_rejection > level + Math.max(2 / shuffles, 3 * Math.sqrt((level * (1 - level)) / shuffles));
}

/** One cell's result. */
export function cellSentence(test: SubjectTest | EdgeTest, contrast: Contrast, rule: Rule): string {
  const values = `p ${equals(test.p)}, adjusted p ${equals(adjustedP(test, rule.correction))}`;
  const verdict = `${isRejected(test, rule) ? "is rejected" : "is not rejected"} under ${ruleLabel(rule)} (${values}).`;
  const [reference, other] = contrast.groups;
  if ("edges" in test) {
    return `Over its ${formatCount(test.edges)} edges, the mean for ${other} less that for ${reference} is ${formatNumber(test.difference)}. The cell ${verdict}`;
  }
  if ("f" in test)
    return `Among the ${contrast.groups.length} groups, F = ${formatNumber(test.f)}. The cell ${verdict}`;
  const interval = `95% interval ${formatNumber(test.ci_low)} to ${formatNumber(test.ci_high)}`;
  const size = `${formatNumber(test.standardized, 2)} standard deviations`;
  return contrast.kind === "slope"
    ? `The estimated slope is ${formatNumber(test.estimate)} for each unit of ${contrast.name} (${interval}), or ${size} for each standard deviation of it. The cell ${verdict}`
    : `The estimate for ${other} less ${reference} is ${formatNumber(test.estimate)} (${interval}), or ${size}. The cell ${verdict}`;
}

function equals(p: number): string {
  return p === 0 ? formatP(p) : `= ${formatP(p)}`;
}

/** How one cell's verdict holds. */
export function robustnessSentence(cell: Robustness, rule: Rule): string {
  const share = ({rejecting, of}: Tally, noun: string) =>
    rejecting === 0 ? `no ${noun}` : rejecting === of ? `every ${noun}` : `${rejecting} of ${plural(of, noun)}`;
  const corrections = {rejecting: cell.corrections.filter(({rejects}) => rejects).length, of: cell.corrections.length};
  const variants = `It is rejected under ${share(tally(cell.weightings, rule), "weighting")}, at ${share(tally(cell.ranks, rule), "rank")} and by ${share(corrections, "correction")}.`;
  if (!cell.influence) return variants;
  const {people_tried, weakest_without, strongest_without} = cell.influence;
  if (!cell.fragile) {
    const who =
      "people" in cell.test && people_tried < (cell.test.people as number)
        ? `any of the ${people_tried} most influential people`
        : "any one person";
    return `${variants} Leaving out ${who} does not change the verdict.`;
  }
  // A verdict can turn on other cells' p-values, so the person named moves this cell most, but need not be the one who turns it.
  const mover = cell.rejected ? weakest_without : strongest_without;
  const named = mover === null ? "" : `; the evidence is ${cell.rejected ? "weakest" : "strongest"} without ${mover}`;
  return `${variants} Leaving out one person can change the verdict${named}.`;
}

/** How many of the rejected cells hold under every change that was tried. */
export function firmnessSentence(cells: readonly Robustness[], rule: Rule): string {
  const rejected = cells.filter((cell) => cell.rejected);
  const firm = rejected.filter((cell) => isFirm(cell, rule)).length;
  if (rejected.length === 0) {
    const elsewhere = cells.filter(
      ({weightings, ranks}) => tally([...weightings, ...ranks], rule).rejecting > 0
    ).length;
    return elsewhere === 0
      ? "No other weighting or rank that was tried rejects a cell either."
      : `${plural(elsewhere, "cell")} would be rejected under some other weighting or rank.`;
  }
  const leaving = rejected.every(({influence}) => influence) ? ", and with one person left out" : "";
  const changes = `under every weighting${leaving ? "," : " and"} at every rank${leaving}`;
  if (rejected.length === 1) return `The rejected cell ${firm ? "stays" : "does not stay"} rejected ${changes}.`;
  const share =
    firm === rejected.length ? (firm === 2 ? "both" : `all ${firm}`) : `${firm || "none"} of the ${rejected.length}`;
  return `${capitalize(share)} rejected cells ${firm > 1 ? "stay" : "stays"} rejected ${changes}.`;
}
