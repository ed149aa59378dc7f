/** The methods text on where p-values came from, at every level, and on what limits them. */

import {extent, sort} from "npm:d3";
import type {Contrast} from "../../engine/tables/manifest.js";
import {ALPHA, type Level, levelNames} from "../../engine/tables/schemas/connections.js";
import {BLIND_SPOTS, isLiberal} from "../cells/calibration.js";
import {FINDINGS_RULE} from "../cells/cell.js";
import {wholeClause} from "../cells/standing.js";
import {formatCount, formatList, formatPercent, plural} from "../format.js";
import {levelPhrases} from "../overview/sentences.js";
import {caveatsOf} from "../study.js";
import type {Account, Cite, Sentence} from "./account.js";
import {forContrasts} from "./model.js";

const RESAMPLED = {
  people: "subjects",
  "people within sites": "subjects within their site",
  scans: "scans within people",
  families: "whole families"
};

/** "5,000", or "4,999 to 9,999". */
function span(counts: readonly number[]): string {
  return [...new Set(extent(counts) as [number, number])].map(formatCount).join(" to ");
}

export function cellInference({manifest: {contrasts, groups}, results}: Account, cite: Cite): Sentence[] {
  const resampled = results.filter(({contrast}) => contrast.resampling !== "scores");
  const counts = resampled.flatMap(({tests}) => tests.map(({permutations}) => permutations));
  if (results.every(({tests}) => tests.length === 0)) return ["No cell varied enough to be tested."];
  const raised = resampled.flatMap(({contrast, tests}) =>
    tests.filter(({p, p_permutation}) => p > p_permutation).map(({p}) => p <= contrast.smallestP)
  );
  const floored = raised.filter(Boolean).length;
  const guarded = raised.length - floored;
  const source = ({resampling, resampled}: Contrast) =>
    ({
      permutations: `permuting ${RESAMPLED[resampled]}`,
      flips: `flipping the signs of the residuals of ${RESAMPLED[resampled]}, and refitting`,
      scores: `a robust score test over ${RESAMPLED[resampled]}`
    })[resampling];
  const scored = resampled.length < results.length;
  const nuisance = resampled.some(
    ({contrast}) => contrast.resampling === "flips" || contrast.adjustedFor.length > 0 || contrasts.length > 1
  );
  return [
    ...forContrasts(contrasts, (contrast) => `two-sided p-values came from ${source(contrast)}`),
    scored &&
      `The score test's family-wise adjustment came from flipping the signs of the scores (${cite("hemerik2020")}).`,
    nuisance && `Resampling acted on the residuals of the model without the tested effect (${cite("freedman1983")}).`,
    counts.length > 0 &&
      `Each cell had ${span(counts)} random resamples${new Set(counts).size > 1 ? `, with sequential stopping (${cite("besag1991")})` : ""}; a p-value at their floor is given as a bound.`,
    groups.length > 2 && counts.length > 0 && "A comparison of two groups resampled only those two.",
    guarded > 0 &&
      `In ${plural(guarded, "test")} where unequal variances made the resamples' tail unreliable, the p-value was raised to the parametric one with Satterthwaite's degrees of freedom, or to 0.01 if that was less.`,
    floored > 0 &&
      `In ${plural(floored, "test")} the p-value was raised to the smallest that enumerating every resample could give.`,
    `We adjusted over the cells${contrasts.length > 1 ? " of each contrast, but not across contrasts," : ""} for a false discovery rate of ${FINDINGS_RULE.level} (${cite("benjamini1995")}), and also computed the adjustment for arbitrary dependence (${cite("benjamini2001")}).`
  ];
}

export function wholeNetwork({results}: Account): Sentence[] {
  const wholes = results.flatMap(({whole}) => whole ?? []);
  const differing = wholes.filter(({differs}) => differs);
  if (wholes.length === 0) return [];
  const relative = differing.filter(({relative}) => relative.size > 0);
  const withRatio = relative.every(({relative}) => [...relative.values()].flat().some(({scale}) => scale === "ratio"));
  return [
    "The mean of all of a network's edges was tested with the same model.",
    ...differing.map((whole) => `We found that ${wholeClause(whole)}.`),
    relative.length > 0 &&
      "Because a global effect can make many cells differ, each cell was tested again less the network's mean edge, and divided by it; a cell was said to stand out only if both tests rejected it, in the same direction.",
    !withRatio && "Mean edges came too near zero for that ratio, so no cell could be shown to stand out."
  ];
}

export function otherLevels({manifest: {settings}, results}: Account, cite: Cite): Sentence[] {
  const rowsAt = (level: Level) => results.flatMap(({levels}) => levels[level] ?? []);
  const made = (level: Level) => rowsAt(level).filter(({scheme}) => scheme !== "skipped");
  const tested = levelNames.filter((level) => made(level).length > 0);
  const edgewise = made("connections");
  const reasons = (skipped: boolean) => [
    ...new Set(
      rowsAt("connections").flatMap(({scheme, reason}) => (reason && skipped === (scheme === "skipped") ? reason : []))
    )
  ];
  const schemes = new Set(edgewise.map(({scheme}) => scheme));
  const flips = "sign flips of the residuals";
  const named = (scheme: string) =>
    scheme === "score flips"
      ? `sign flips of the scores, in bundles of subjects (${cite("hemerik2020")})`
      : scheme === "sign flips"
        ? flips
        : "permutations";
  const [first, ...others] = settings.threshold;
  const untested = edgewise.map((row) => row.untested);
  const further = tested.filter((level) => level !== settings.primary).map((level) => levelPhrases[level]);
  return [
    ...(edgewise.length > 0
      ? [
          `The same model was fitted to each connection and to each node's mean edge, and the family-wise error was held at ${ALPHA} by the largest |t| (${cite("nichols2002")}) in each of ${span(edgewise.map(({resamples}) => resamples))} ${[...new Set([...schemes].map(named))].join(" or ")}.`,
          schemes.has("permutations and sign flips") &&
            `Where the groups' variances differed, as many ${flips} were made too, and the larger p-value is reported.`,
          ...reasons(false).map((reason) => `There were fewer resamples than usual because ${reason}.`),
          untested.some((count) => count > 0) &&
            `We did not test connections that were constant, or that too few subjects had (${span(untested)} of them).`,
          `Subnetworks were sought with the network-based statistic (${cite("zalesky2010")}), as the connected components of the connections with t above ${first} or below −${first}, each judged by its number of connections against the largest component of either sign in each resample.`,
          others.length > 0 &&
            `We also tried the threshold${others.length > 1 ? "s" : ""} ${formatList(others.map(String))}, without adjusting for that.`,
          `Connections were also tested with its threshold-free form (${cite("baggio2018")}), with exponents of 0.4 for extent and 3 for height.`
        ]
      : reasons(true).map((reason) => `Connections, subnetworks and nodes were not tested, because ${reason}.`)),
    further.length > 0 &&
      `The main result rests on the test of ${levelPhrases[settings.primary]}; the test${further.length > 1 ? "s" : ""} of ${formatList(further)} ${further.length > 1 ? "are further analyses" : "is a further analysis"}, and no correction was made across these levels.`,
    tested.some((level) => made(level).some(({detectable}) => detectable !== null)) &&
      "The smallest effect that a level would have found with 80% power was computed from its own critical value and its median standard error."
  ];
}

const shuffledRows = ({calibration, manifest}: Account) =>
  calibration.filter(
    ({test, weighting, level}) =>
      test === "subjects" && weighting === manifest.weighting && level === FINDINGS_RULE.level
  );

export function calibration(account: Account): Sentence[] {
  const rows = sort(shuffledRows(account), (row) => row.any_rejection);
  if (rows.length === 0) return [];
  const shares = [...new Set(rows.map(({any_rejection}) => formatPercent(any_rejection, any_rejection > 0 ? 1 : 0)))];
  return [
    `Over ${plural(rows[0].shuffles, "shuffle")} of the labels, the test of cells rejected some cell in ${shares.length > 1 ? `${shares[0]} to ${shares.at(-1)} of them, depending on the contrast` : `${shares[0]} of them`}.`,
    BLIND_SPOTS
  ];
}

/** Every caveat that the report has. */
export function caveats(account: Account): string[] {
  const {manifest} = account;
  return [
    ...caveatsOf(manifest).flatMap(({text, leftOut}) => (leftOut ? [] : text)),
    ...(shuffledRows(account).some(isLiberal)
      ? [
          "On shuffled labels the test of cells rejected more often than chance explains, so its p-values may be too small."
        ]
      : [])
  ];
}
