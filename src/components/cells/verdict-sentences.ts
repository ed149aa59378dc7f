import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {capitalize, formatCount, formatList, formatNumber, plural} from "../format.js";
import {populationLabel} from "../study.js";
import {type Rule, isRejected, pValues, ruleLabel} from "./cell.js";
import {estimatePhrase, standardUnit} from "./phrases.js";
import {type Robustness, type Tally, isFirm, tally, triedEveryone} from "./robustness.js";
import type {EdgeTest, SubjectTest} from "./tests.js";

type Effect = Pick<Row<"global_tests">, "estimate" | "ci_low" | "ci_high" | "standardized">;

/** "−0.12 to 0.034". */
export function formatInterval({ci_low, ci_high}: Pick<Effect, "ci_low" | "ci_high">, digits = 3): string {
  return `${formatNumber(ci_low, digits)} to ${formatNumber(ci_high, digits)}`;
}

/** "the difference patient − control is 0.12 (95% interval 0.05 to 0.19), or 0.80 SD". */
export function effectClause(effect: Effect, contrast: Contrast): string {
  const size = `${formatNumber(effect.standardized, 2)} ${standardUnit(contrast)}`;
  return `${estimatePhrase(contrast)} is ${formatNumber(effect.estimate)} (95% interval ${formatInterval(effect)}), or ${size}`;
}

/** One cell's result. */
export function cellSentence(test: SubjectTest | EdgeTest, contrast: Contrast, rule: Rule): string {
  const verdict = `The cell is ${isRejected(test, rule) ? "" : "not "}rejected under ${ruleLabel(rule)} (${pValues(test, rule)}).`;
  if ("edges" in test) {
    const [reference, other] = contrast.groups.map(populationLabel);
    return `Over its ${formatCount(test.edges)} edges, the mean for ${other} less that for ${reference} is ${formatNumber(test.difference)}. ${verdict}`;
  }
  return `${"f" in test ? `F = ${formatNumber(test.f)}` : capitalize(effectClause(test, contrast))}. ${verdict}`;
}

/** "all 19 ranks" or "3 of 19 ranks". Only the weights and the truncations change with the rank; the systems do not. */
function rankShare({rejecting, of}: Tally): string {
  if (rejecting < of) return `${rejecting || "none"} of ${plural(of, "rank")}`;
  return of === 2 ? "both ranks" : `all ${of} ranks`;
}

/** How one cell's verdict holds. */
export function robustnessSentence(cell: Robustness, rule: Rule): string {
  const share = ({rejecting, of}: Tally, noun: string) =>
    rejecting === 0 ? `no ${noun}` : rejecting === of ? `every ${noun}` : `${rejecting} of ${plural(of, noun)}`;
  const corrections = {rejecting: cell.corrections.filter(({rejects}) => rejects).length, of: cell.corrections.length};
  const never = corrections.rejecting + tally([...cell.weightings, ...cell.ranks], rule).rejecting === 0;
  const ranks = cell.ranks.length > 1 ? `, at ${rankShare(tally(cell.ranks, rule))}` : "";
  const variants = never
    ? `No weighting${ranks && ", rank"} or correction that was tried rejects it.`
    : `It is rejected under ${share(tally(cell.weightings, rule), "weighting")}${ranks} and by ${share(corrections, "correction")}.`;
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
  const ranks = cells[0].ranks.length;
  const rejected = cells.filter((cell) => cell.rejected);
  const firm = rejected.filter((cell) => isFirm(cell, rule)).length;
  if (rejected.length === 0) {
    const elsewhere = cells.filter(
      ({weightings, ranks}) => tally([...weightings, ...ranks], rule).rejecting > 0
    ).length;
    const variant = `other weighting${ranks > 1 ? " or rank" : ""}`;
    return elsewhere === 0
      ? `No ${variant} that was tried rejects a cell either.`
      : `${plural(elsewhere, "cell")} would be rejected under some ${variant}.`;
  }
  const changes = formatList(
    [
      "under every weighting",
      ranks > 1 && `at ${rankShare({rejecting: ranks, of: ranks})}`,
      rejected.every(({influence}) => influence) &&
        `whichever ${rejected.every(triedEveryone) ? "person" : "of the most influential people"} is left out`
    ].filter((change) => change !== false)
  );
  const share =
    firm === rejected.length ? (firm === 2 ? "both" : `all ${firm}`) : `${firm || "none"} of the ${rejected.length}`;
  return rejected.length === 1
    ? `The rejected cell ${firm ? "stays" : "does not stay"} rejected ${changes}.`
    : `${capitalize(share)} rejected cells ${firm > 1 ? "stay" : "stays"} rejected ${changes}.`;
}
