import type {Contrast} from "../../engine/tables/manifest.js";
import {capitalize, formatCount, formatNumber, formatP, plural} from "../format.js";
import {type Rule, adjustedP, isRejected, ruleLabel} from "./cell.js";
import {type Robustness, type Tally, isFirm, tally, triedEveryone} from "./robustness.js";
import type {EdgeTest, SubjectTest} from "./tests.js";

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
  const never = corrections.rejecting + tally([...cell.weightings, ...cell.ranks], rule).rejecting === 0;
  const variants = never
    ? "No weighting, rank or correction that was tried rejects it."
    : `It is rejected under ${share(tally(cell.weightings, rule), "weighting")}, at ${share(tally(cell.ranks, rule), "rank")} and by ${share(corrections, "correction")}.`;
  if (!cell.influence) return variants;
  const {people_tried, weakest_without, strongest_without} = cell.influence;
  if (!cell.fragile) {
    const who = triedEveryone(cell) ? "any one person" : `any one of the ${people_tried} most influential people`;
    return `${variants} Leaving out ${who} does not change the verdict.`;
  }
  // A verdict can turn on other cells' p-values, so the person named moves this cell most, but need not be the one who turns it.
  const mover = cell.rejected ? weakest_without : strongest_without;
  const named = mover === null ? "" : `; the evidence is ${cell.rejected ? "weakest" : "strongest"} without ${mover}`;
  return `${variants} Leaving out one person can change the verdict${named}.`;
}

/** How many of the rejected cells hold under every change that was tried. */
export function firmnessSentence(cells: readonly Robustness[], rule: Rule): string {
  if (cells.length === 0) return "No cell could be tested.";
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
  const leaving = rejected.every(({influence}) => influence)
    ? `, and whichever ${rejected.every(triedEveryone) ? "person" : "of the most influential people"} is left out`
    : "";
  const changes = `under every weighting${leaving ? "," : " and"} at every rank${leaving}`;
  if (rejected.length === 1) return `The rejected cell ${firm ? "stays" : "does not stay"} rejected ${changes}.`;
  const share =
    firm === rejected.length ? (firm === 2 ? "both" : `all ${firm}`) : `${firm || "none"} of the ${rejected.length}`;
  return `${capitalize(share)} rejected cells ${firm > 1 ? "stay" : "stays"} rejected ${changes}.`;
}
