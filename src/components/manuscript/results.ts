import {FINDINGS_RULE, cellKey, cellName, pValues} from "../cells/cell.js";
import {contrastLabel, contrastPhrase} from "../cells/phrases.js";
import {forestOf, sitesSentence} from "../cells/sites.js";
import {WHOLE} from "../cells/standing.js";
import type {TestTables} from "../cells/tests.js";
import {effectClause, firmnessSentence} from "../cells/verdict-sentences.js";
import {verdictsOf} from "../cells/verdicts.js";
import type {Loaded} from "../data.js";
import {formatNumber, paragraph} from "../format.js";
import type {Account} from "../methods/account.js";
import {caveatsParagraph} from "../methods/manuscript.js";
import {type Result, moderatedCells} from "../overview/results.js";
import {cellsParagraph, cohortSentence, furtherAnalyses, headline, primarySentences} from "../overview/sentences.js";

export type ResultTables = TestTables & {influence: Loaded<"influence">; site_effects: Loaded<"site_effects">};

/** The findings as a paper's results: a paragraph or two for each contrast, and then every caveat. */
export function resultsText(account: Account, tables: ResultTables): string {
  const {manifest, results} = account;
  const {primary} = manifest.settings;
  const paragraphs = results.flatMap((result) => {
    const {contrast} = result;
    const cells = cellsParagraph(account, result, {
      cells: cellSizes(account, result, tables),
      whole: wholeSize(result)
    });
    const further = furtherAnalyses(result, primary);
    const heading =
      contrast.interactsWith === undefined ? contrastLabel(contrast) : `Main effect, ${contrastPhrase(contrast)}`;
    if (primary !== "cells") further.unshift(cells);
    return [
      paragraph(results.length > 1 && `${heading}:`, primary === "cells" ? cells : primarySentences(result, primary)),
      contrast.leads && further.length > 0 && paragraph("The following analyses are exploratory.", ...further)
    ];
  });
  const opening = paragraph(cohortSentence(manifest), results.length === 0 && headline(account));
  return [opening, ...paragraphs, caveatsParagraph(account)].filter(Boolean).join("\n\n");
}

/** The numbers behind the strongest cell, and how well the verdicts hold. An interaction leaves a main effect none. */
function cellSizes(account: Account, {contrast, found}: Result, tables: ResultTables): string {
  const {manifest} = account;
  const {weighting, rank} = manifest;
  const moderated = moderatedCells(account, contrast);
  const strongest = found.find((test) => !moderated.has(cellKey(test)));
  if (!strongest) return "";
  const rule = FINDINGS_RULE;
  const signed = "t" in strongest;
  const size = signed ? `${effectClause(strongest, contrast)}; t` : "F";
  const forest = forestOf(tables.site_effects, contrast, strongest);
  return paragraph(
    `In ${found.some((test) => moderated.has(cellKey(test))) ? cellName(strongest) : "that cell"}, ${size} = ${formatNumber(strongest.statistic)}, ${pValues(strongest, rule)}.`,
    signed && found.length > 1 && "As the strongest of many, that estimate probably overstates its effect.",
    forest && sitesSentence(forest),
    firmnessSentence(verdictsOf(tables, manifest, {test: "subjects", contrast, weighting, rank, rule}), rule)
  );
}

function wholeSize({contrast, whole}: Result): string {
  return whole?.differs && contrast.kind !== "omnibus" ? `In ${WHOLE}, ${effectClause(whole.test, contrast)}.` : "";
}
