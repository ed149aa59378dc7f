import type {Manifest} from "../../engine/tables/manifest.js";
import {FINDINGS_RULE, cellName, pValues} from "../cells/cell.js";
import {contrastLabel} from "../cells/phrases.js";
import {forestOf, sitesSentence} from "../cells/sites.js";
import {WHOLE} from "../cells/standing.js";
import type {TestTables} from "../cells/tests.js";
import {effectClause, firmnessSentence} from "../cells/verdict-sentences.js";
import {verdictsOf} from "../cells/verdicts.js";
import type {Loaded} from "../data.js";
import {formatNumber, paragraph} from "../format.js";
import type {Account} from "../methods/account.js";
import {caveatsParagraph} from "../methods/manuscript.js";
import type {Result} from "../overview/results.js";
import {
  cellsParagraph,
  cohortSentence,
  furtherAnalyses,
  headline,
  power,
  primarySentences
} from "../overview/sentences.js";

export type ResultTables = TestTables & {influence: Loaded<"influence">; site_effects: Loaded<"site_effects">};

/** The findings as a paper's results: a paragraph or two for each contrast, and then every caveat. */
export function resultsText(account: Account, tables: ResultTables): string {
  const {manifest, results} = account;
  const {primary} = manifest.settings;
  const paragraphs = results.flatMap((result) => {
    const {contrast} = result;
    const cells = paragraph(cellsParagraph(account, result), ...cellSizes(result, manifest, tables));
    const further = furtherAnalyses(result, primary);
    const heading =
      results.length > 1 && `${contrast.interactsWith === undefined ? "" : "Main effect, "}${contrastLabel(contrast)}:`;
    if (primary !== "cells") further.unshift(cells);
    return [
      paragraph(
        heading,
        primary === "cells" ? cells : paragraph(primarySentences(result, primary), power(result, primary))
      ),
      contrast.leads && further.length > 0 && paragraph("The following analyses are exploratory.", ...further)
    ];
  });
  const opening = paragraph(cohortSentence(manifest), results.length === 0 && headline(account));
  return [opening, ...paragraphs, caveatsParagraph(account)].filter(Boolean).join("\n\n");
}

/** The numbers behind the strongest cell and any global effect, and how well the verdicts hold. */
function cellSizes(
  {contrast, found, whole}: Result,
  manifest: Manifest,
  tables: ResultTables
): (string | false | undefined)[] {
  const [strongest] = found;
  const {weighting, rank} = manifest;
  const rule = FINDINGS_RULE;
  const global =
    whole?.differs && whole.test.estimate !== null && `In ${WHOLE}, ${effectClause(whole.test, contrast)}.`;
  if (!strongest) return [global];
  const size =
    "f" in strongest
      ? `F = ${formatNumber(strongest.f)}`
      : `${effectClause(strongest, contrast)}; t = ${formatNumber(strongest.t)}`;
  const forest = forestOf(tables.site_effects, contrast, strongest);
  return [
    global,
    `In ${cellName(strongest)}, ${size}, ${pValues(strongest, rule)}.`,
    found.length > 1 &&
      !("f" in strongest) &&
      "As the strongest of many, that estimate probably overstates its effect.",
    forest && sitesSentence(forest),
    firmnessSentence(verdictsOf(tables, manifest, {test: "subjects", contrast, weighting, rank, rule}), rule)
  ];
}
