import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {type Level, levelNames} from "../../engine/tables/schemas/connections.js";
import {FINDINGS_RULE, ruleName} from "../cells/cell.js";
import {isInteraction} from "../cells/phrases.js";
import {finding, findingDetail, mainEffectSentence, untestedSentence} from "../cells/sentences.js";
import {standingDetail, wholeClause, wholeSentence} from "../cells/standing.js";
import {levelSentence, powerSentence} from "../connections/levels.js";
import {formatCount, formatList, paragraph, plural} from "../format.js";
import {cohortPhrase, columnLabel, weightsPhrase} from "../study.js";
import {type Findings, type Result, moderatedCells} from "./results.js";

/** Past this many groups, a sentence only counts them. */
const NAMED_GROUPS = 4;

/** The things that each level tests, within a sentence. */
export const levelPhrases: Record<Level, string> = {
  cells: "cells",
  connections: "single connections",
  subnetworks: "subnetworks",
  nodes: "nodes",
  global: "the whole network's mean edge"
};

export function cohortSentence(manifest: Manifest): string {
  const {nodes, systems} = manifest;
  return `The study has ${cohortPhrase(manifest, "scan", NAMED_GROUPS)}, with ${plural(nodes, "node")} in ${plural(systems.length, "system")}.`;
}

/** The findings in a few sentences, at the level that `primary` names. */
export function headline({manifest, results}: Findings): string {
  if (results.length === 0)
    return "With no groups to compare and no predictor, this report describes one population and tests nothing.";
  const {primary} = manifest.settings;
  const leading = results.filter(({contrast}) => contrast.leads);
  const said = leading.map((result) => primarySentences(result, primary));
  if (leading.some((result) => foundAt(result, primary))) return paragraph(...said);
  const parts = results.filter(({contrast}) => !contrast.leads && contrast.interactsWith === undefined);
  const mains = results.filter(({contrast}) => contrast.interactsWith !== undefined);
  const count = (some: Result[]) => some.filter((result) => foundAt(result, primary)).length;
  const elsewhere = levelNames.filter(
    (level) => level !== "global" && leading.some((result) => foundAt(result, level))
  );
  return paragraph(
    ...said,
    count(parts) > 0 &&
      `Taken alone, ${plural(count(parts), "comparison with the reference does", "comparisons with the reference do")} find something.`,
    count(mains) > 0 && `${plural(count(mains), "main effect is", "main effects are")} found, and reported below.`,
    elsewhere.length > 0 &&
      `Further analyses, each one more chance, find an effect in ${formatList(elsewhere.map((level) => levelPhrases[level]))}.`
  );
}

function foundAt({found, levels}: Result, level: Level): boolean {
  return level === "cells" ? found.length > 0 : (levels[level]?.found ?? 0) > 0;
}

/** What the primary test finds or could have found, and any global effect that may lie behind it. */
export function primarySentences(result: Result, primary: Level): string {
  const {contrast, tests, found, whole} = result;
  const said = paragraph(
    primary === "cells" ? finding(tests, contrast, FINDINGS_RULE) : levelFinding(result, primary),
    power(result, primary)
  );
  if (primary === "global" || !whole?.differs) return said;
  if (!foundAt(result, primary)) return `${said} In a further analysis, ${wholeClause(whole)}.`;
  return primary === "cells"
    ? paragraph(said, wholeSentence(whole, found, FINDINGS_RULE))
    : `${said} That may reflect a global effect, since ${wholeClause(whole)}.`;
}

function levelFinding({contrast, levels}: Result, level: Level): string {
  const row = levels[level];
  return row ? levelSentence(row, contrast) : `There was no test of ${levelPhrases[level]}.`;
}

/** Of a level that found nothing, what it could have found. */
function power(result: Result, level: Level): string {
  const row = result.levels[level];
  return row && !foundAt(result, level) ? powerSentence(row, result.contrast) : "";
}

/** What is said of one contrast's cells. A manuscript adds the `sizes` of the effects. */
export function cellsParagraph(
  findings: Findings,
  result: Result,
  sizes: {cells?: string; whole?: string} = {}
): string {
  const {contrast, tests, found, whole} = result;
  const context = {global: whole?.differs, moderated: moderatedCells(findings, contrast)};
  const isMain = contrast.interactsWith !== undefined;
  return paragraph(
    finding(tests, contrast, FINDINGS_RULE),
    findingDetail(tests, contrast, FINDINGS_RULE, context),
    sizes.cells,
    power(result, "cells"),
    untestedSentence(tests, findings.manifest),
    wholeSentence(whole, found, FINDINGS_RULE),
    isMain
      ? found.length > 0 && mainEffectSentence(contrast)
      : paragraph(standingDetail(whole, found, FINDINGS_RULE), sizes.whole)
  );
}

export const FURTHER =
  "Each level is corrected on its own, so each is one more chance of a false finding. Treat these as exploratory.";

/** A sentence or two for each level that neither the headline nor the cells' paragraph speaks of. */
export function furtherAnalyses(result: Result, primary: Level): string[] {
  const said: Level[] = [primary, "cells", ...(result.whole?.differs ? (["global"] as const) : [])];
  const levels = levelNames.filter((level) => result.levels[level] && !said.includes(level));
  return levels.map((level) => paragraph(levelFinding(result, level), power(result, level)));
}

/** What the findings rest on. */
export function basisSentence({weighting, rank, settings, contrasts}: Manifest): string {
  const [{adjustedFor, resampled, resampling}] = contrasts.filter(({leads}) => leads);
  const mutual = settings.group !== undefined && settings.predictor !== undefined;
  const columns = adjustedFor.filter((column) => !mutual || ![settings.group, settings.predictor].includes(column));
  const adjusted = columns.length > 0 ? `, adjusted for ${formatList(columns.map(columnLabel))}` : "";
  const test =
    resampling === "permutations" ? "a permutation test" : resampling === "flips" ? "a sign-flip test" : "a score test";
  const sample = resampled === "families" ? "whole families" : "people";
  const rule = settings.primary === "cells" ? `, and ${ruleName(FINDINGS_RULE)}` : "";
  return paragraph(
    settings.primary !== "cells" && `The headline rests on the test of ${levelPhrases[settings.primary]}.`,
    "A cell is all the edges between two systems, or within one.",
    `Findings come from ${test} whose sample is ${sample}, with ${weightsPhrase(weighting, rank)}${adjusted}${rule}.`,
    mutual && `The groups and ${columnLabel(settings.predictor!)} are each adjusted for the other.`,
    contrasts.some(isInteraction) && "The interaction comes first; its main effects are only averages.",
    contrasts.length > 1 && `Each of the ${formatCount(contrasts.length)} contrasts is corrected on its own.`
  );
}

export function missingSentence(
  subjects: readonly Pick<Row<"subjects">, "missing_nodes" | "missing_edges">[],
  nodes: readonly Pick<Row<"nodes">, "missing">[]
): string {
  const lackingNodes = subjects.filter(({missing_nodes}) => missing_nodes > 0).length;
  const lackingEdges = subjects.filter(({missing_edges}) => missing_edges > 0).length;
  if (lackingNodes + lackingEdges === 0) return "No scan lacks any of the nodes or edges that were analysed.";
  const absent = nodes.filter(({missing}) => missing > 0).length;
  return paragraph(
    lackingNodes > 0 &&
      `${plural(lackingNodes, "scan lacks", "scans lack")} at least one node, and ${plural(absent, "node is", "nodes are")} missing from at least one scan.`,
    lackingEdges > 0 && `${plural(lackingEdges, "scan lacks", "scans lack")} some edges between nodes that are present.`
  );
}
