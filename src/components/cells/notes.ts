import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {html} from "../dom.js";
import {callout} from "../prose.js";
import {weightsPhrase} from "../study.js";
import {calibrationSentence, isLiberal} from "./calibration.js";
import {tally} from "./robustness.js";
import {designSentence, findingDetail, tooFew, untestedSentence} from "./sentences.js";
import type {Comparison} from "./tests.js";

const EDGE_TEST =
  "It is the test of Levin, Lodhia and Levina: Welch's t between the edges of two truncated averages. " +
  "Its sample is edges, not people, so it describes these two averages, and cannot show that the groups differ.";

/** What the chosen test is, beside how both tests behave on shuffled labels. */
export function testNotes(
  comparison: Comparison,
  manifest: Manifest,
  calibration: readonly Row<"calibration">[]
): HTMLElement {
  const {test, contrast, weighting, rank, rule, weighted} = comparison;
  const rows = calibration.filter((row) => row.contrast === contrast.name && row.weighting === weighting);
  const primary = weighting === manifest.weighting && (weighting === "robust" || rank === manifest.rank);
  const about = [
    "A cell is all the edges between two systems, or within one.",
    designSentence(contrast, manifest.settings),
    tally(weighted, rule).rejecting === 0
      ? findingDetail(weighted, contrast, rule)
      : tooFew(contrast, weighted.length, rule),
    untestedSentence(weighted, manifest),
    weighting === "robust" ? "With robust weights, the rank plays no part in it." : "",
    primary ? "" : `The report's findings rest on ${weightsPhrase(manifest.weighting, manifest.rank)}.`
  ];
  const liberal = rows.some((row) => row.test === test && isLiberal(row));
  return html`<div class="grid grid-cols-2 notes">
    ${test === "edges" ? callout("The edge test supports no claim about people.", EDGE_TEST, true) : callout("The subject test.", about.filter(Boolean).join(" "))}
    ${callout("How often is it wrong?", calibrationSentence(rows, rule.level, manifest.rank), liberal)}
  </div>`;
}
