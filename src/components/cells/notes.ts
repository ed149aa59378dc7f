import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {html} from "../dom.js";
import {formatPercent, paragraph, plural} from "../format.js";
import {callout} from "../prose.js";
import {caveatsOf, weightsPhrase} from "../study.js";
import {calibrationSentence, isLiberal} from "./calibration.js";
import {type Rule, isRejected} from "./cell.js";
import {designSentence, findingDetail, mainEffectSentence, tooFew, untestedSentence} from "./sentences.js";
import {type Whole, standingDetail} from "./standing.js";
import type {Comparison} from "./tests.js";

const EDGE_TEST =
  "It is the test of Levin, Lodhia and Levina: Welch's t between the edges of two truncated averages. " +
  "Its sample is edges, not people, so it describes these two averages, and cannot show that the groups differ.";

/** What “rejected”, BH and BY mean. */
function ruleSentence({level}: Rule): string {
  return paragraph(
    `A cell is rejected, and so counts as a finding, when its p is at most ${level} after adjustment for the number of cells.`,
    `Both corrections keep the expected share of false findings among the rejected cells, the false discovery rate, within ${formatPercent(level, level < 0.01 ? 1 : 0)}.`,
    "BH (Benjamini–Hochberg) is the usual one, and holds where cells are independent or vary together.",
    "BY (Benjamini–Yekutieli) is stricter, and holds however they depend on one another."
  );
}

/** What qualifies the chosen test, what it is, and how both tests behave on shuffled labels. */
export function testNotes(
  comparison: Comparison,
  manifest: Manifest,
  calibration: readonly Row<"calibration">[],
  whole?: Whole
): HTMLElement {
  const {test, contrast, basis, rank, rule, chosen} = comparison;
  const rows = calibration.filter((row) => row.contrast === contrast.name && row.weighting === basis);
  const found = chosen.filter((one) => isRejected(one, rule));
  const asFindings = basis === manifest.weighting && (basis !== "residual" || rank === manifest.rank);
  const findings = weightsPhrase(manifest.weighting, manifest.rank);
  const about = paragraph(
    "A cell is all the edges between two systems, or within one.",
    designSentence(contrast),
    found.length === 0 ? findingDetail(chosen, contrast, rule) : tooFew(contrast, chosen.length, rule),
    untestedSentence(chosen, manifest),
    basis === "residual"
      ? "The paper's residual weights can go with the signal, and then favour false findings where one group is noisier."
      : `With ${weightsPhrase(basis)}, the rank plays no part in it.`,
    !asFindings && `The report's findings rest on ${findings}.`,
    manifest.settings.primary !== "cells" && "Cells are a further analysis: the headline rests on another level."
  );
  const global = paragraph(
    standingDetail(whole, found, rule),
    whole?.differs && !asFindings && `These comparisons use ${findings}.`
  );
  const caveats = caveatsOf(manifest, contrast).map(({text}) => text);
  const liberal = rows.some((row) => row.test === test && isLiberal(row));
  const ofSubjects = [
    callout("The subject test.", about),
    caveats.length > 0 && callout(`${plural(caveats.length, "caveat")}.`, paragraph(...caveats), true),
    contrast.interactsWith !== undefined && callout("Read the interaction first.", mainEffectSentence(contrast), true),
    global && callout("Against the whole network.", global)
  ];
  return html`<div class="grid grid-cols-2 notes">
    ${test === "edges" ? callout("The edge test supports no claim about people.", EDGE_TEST, true) : ofSubjects.filter(Boolean)}
    ${callout("Rejected, BH and BY.", ruleSentence(rule))}
    ${callout("How often is it wrong?", calibrationSentence(rows, rule.level, manifest.rank), liberal)}
  </div>`;
}
