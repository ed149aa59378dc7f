/** The results as a journal prints them: every entry is text, rounded for reading. */

import {sort} from "npm:d3";
import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {ALPHA, levelNames} from "../../engine/tables/schemas/connections.js";
import {FINDINGS_RULE, adjustedFloor, byEvidence, cellName, isRejected} from "../cells/cell.js";
import {findingsLabel} from "../cells/heatmap.js";
import {contrastLabel, effectNoun, standardUnit} from "../cells/phrases.js";
import {mainEffectSentence} from "../cells/sentences.js";
import {standingLabels, standingOf} from "../cells/standing.js";
import {formatInterval} from "../cells/verdict-sentences.js";
import {levelTitles} from "../connections/levels.js";
import {type Loaded, rowsOf} from "../data.js";
import {capitalize, formatCount, formatNumber, formatP} from "../format.js";
import type {Findings, Result} from "../overview/results.js";

export interface PrintedTable {
  /** Part of its file's name. */
  name: string;
  caption: string;
  header: string[];
  rows: string[][];
  notes: string[];
}

export type LevelTables = {[T in "nodes" | "node_tests" | "connection_tests" | "subnetworks"]: Loaded<T>};

/** A column's heading and how it prints a row; false where the table lacks it. */
type Column<R> = [label: string, print: (row: R) => string] | false | undefined;

const BOUND = "“≤” marks a p-value at the floor of its resamples.";

function printed<R>(
  name: string,
  caption: string,
  rows: readonly R[],
  all: Column<R>[],
  ...notes: (string | false | undefined)[]
): PrintedTable {
  const columns = all.filter((column) => Array.isArray(column));
  const lines = rows.map((row) => columns.map(([, print]) => print(row)));
  const bounded = lines.some((line) => line.some((entry) => entry.startsWith("≤")));
  return {
    name,
    caption,
    header: columns.map(([label]) => label),
    rows: lines,
    notes: [...notes, bounded && BOUND].filter((note): note is string => Boolean(note))
  };
}

/** Every level in brief, every cell, and what was found among subnetworks, nodes and connections. */
export function resultTables(findings: Findings, tables: LevelTables): PrintedTable[] {
  const all = findings.results.flatMap((result) => [cellTable(findings, result), ...foundTables(result, tables)]);
  return [levelTable(findings), ...all];
}

function levelTable({manifest, results}: Findings): PrintedTable {
  const rows = results.flatMap(({contrast, levels}) =>
    levelNames.flatMap((level) =>
      levels[level] && levels[level].scheme !== "skipped" ? {...levels[level], level, contrast} : []
    )
  );
  return printed(
    "levels",
    "What was found at each level, and what could have been.",
    rows,
    [
      results.length > 1 && ["Contrast", ({contrast}) => contrastLabel(contrast)],
      ["Level", ({level}) => `${levelTitles[level]}${level === manifest.settings.primary ? " (primary)" : ""}`],
      ["Tested", ({tested}) => formatCount(tested)],
      ["Found", ({found}) => formatCount(found)],
      ["Positive", ({higher, contrast}) => (contrast.kind === "omnibus" ? "–" : formatCount(higher))],
      ["Negative", ({lower, contrast}) => (contrast.kind === "omnibus" ? "–" : formatCount(lower))],
      ["Detectable effect", ({detectable}) => formatNumber(detectable, 2)],
      ["In SD", ({detectable_standardized}) => formatNumber(detectable_standardized, 2)]
    ],
    `Cells are found at a false discovery rate of ${FINDINGS_RULE.level}, the mean edge at p ≤ ${ALPHA}, and the rest at a family-wise error of ${ALPHA}.`,
    "The detectable effect is the smallest that a typical test of the level had about an 80% chance of finding.",
    "No correction is made across levels."
  );
}

function cellTable({manifest}: Findings, {contrast, tests, whole}: Result): PrintedTable {
  const signed = contrast.kind !== "omnibus";
  const effect = (test: object) => test as Row<"subject_tests">;
  return printed(
    "cells",
    `Every cell, strongest evidence first. ${findingsLabel(contrast, manifest)}`,
    byEvidence(tests),
    [
      ["Cell", cellName],
      signed && [capitalize(effectNoun(contrast)), (test) => formatNumber(effect(test).estimate)],
      signed && ["95% interval", (test) => formatInterval(effect(test))],
      signed && [`In ${standardUnit(contrast)}`, (test) => formatNumber(effect(test).standardized, 2)],
      [signed ? "t" : "F", ({statistic}) => formatNumber(statistic)],
      ["df", ({df}) => String(+df.toFixed(1))],
      ["p", ({p, floor}) => formatP(p, floor)],
      ["Adjusted p", (test) => formatP(test.q_bh, adjustedFloor(test))],
      ["Rejected", (test) => (isRejected(test, FINDINGS_RULE) ? "Yes" : "No")],
      whole?.differs && ["Stands out", (test) => standingLabels[standingOf(whole, test, FINDINGS_RULE)]]
    ],
    signed && "Intervals are not adjusted for the number of cells.",
    whole?.differs &&
      "A cell stands out from the effect in the whole network's mean edge if it is rejected, in the same direction, when each scan's mean edge is subtracted and when it is divided out.",
    mainEffectSentence(contrast)
  );
}

function foundTables({contrast, levels}: Result, tables: LevelTables): PrintedTable[] {
  if (!levels.connections) return [];
  const {resamples} = levels.connections;
  const where = {contrast: contrast.name};
  const label = contrastLabel(contrast);
  const nodes = rowsOf<"nodes">(tables.nodes);
  // An atlas may repeat a name.
  const node = (k: number) => `${nodes[k].name} (${k + 1})`;
  const numbered = "A node's place in the analysed matrices, from 1, is in brackets.";
  const familyWise = (p: number) => formatP(p, 1 / (resamples + 1));
  const strongestFirst = <R extends {t: number}>(rows: R[]) => sort(rows, ({t}) => -Math.abs(t));
  const effect = effectColumns(contrast, familyWise);
  return [
    printed(
      "subnetworks",
      `The subnetworks found for ${label}.`,
      rowsOf<"subnetworks">(tables.subnetworks, where).filter((row) => Math.min(row.p_fwer, row.p_intensity) <= ALPHA),
      [
        ["Threshold on |t|", ({threshold}) => String(threshold)],
        contrast.kind !== "omnibus" && ["Sign", ({direction}) => (direction === "higher" ? "Positive" : "Negative")],
        ["Connections", ({edges}) => formatCount(edges)],
        ["Nodes", (row) => formatCount(row.nodes)],
        ["Family-wise p, by extent", ({p_fwer}) => familyWise(p_fwer)],
        ["By intensity", ({p_intensity}) => familyWise(p_intensity)]
      ],
      "The text counts those found by extent, at the first threshold. A subnetwork's p is no evidence for any one of its connections."
    ),
    printed(
      "nodes",
      `The nodes whose mean edge was found for ${label}.`,
      strongestFirst(rowsOf<"node_tests">(tables.node_tests, where).filter(({p_fwer}) => p_fwer <= ALPHA)),
      [["Node", (row) => node(row.node)], ["System", (row) => nodes[row.node].system], ...effect],
      numbered
    ),
    printed(
      "connections",
      `The single connections found for ${label}.`,
      strongestFirst(rowsOf<"connection_tests">(tables.connection_tests, where).filter(({p_fwer}) => p_fwer <= ALPHA)),
      [["Node", ({node_a}) => node(node_a)], ["Other node", ({node_b}) => node(node_b)], ...effect],
      numbered
    )
  ];
}

function effectColumns(
  contrast: Contrast,
  familyWise: (p: number) => string
): Column<Pick<Row<"node_tests">, "estimate" | "se" | "t" | "p_fwer">>[] {
  const signed = contrast.kind !== "omnibus";
  return [
    signed && [capitalize(effectNoun(contrast)), ({estimate}) => formatNumber(estimate)],
    signed && ["Standard error", ({se}) => formatNumber(se)],
    [signed ? "t" : "t of the same p as F", ({t}) => formatNumber(t)],
    ["Family-wise p", ({p_fwer}) => familyWise(p_fwer)]
  ];
}
