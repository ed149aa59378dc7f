import {extent} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {type Comparison, agreement} from "../cells/tests.js";
import {formatCount, formatList, formatPercent, plural} from "../format.js";
import {columnLabel, populationLabel} from "../study.js";

/** The height of everyone's curve, and of its floor. */
export function discrepancySentence(points: readonly Row<"discrepancy">[]): string {
  const pooled = points.filter(({population}) => population === POOLED);
  if (pooled.length === 0) return "There are no curves, because the study's ranks allow only one community.";
  const span = (values: number[], format: (value: number) => string) => {
    const [low, high] = (extent(values) as number[]).map((value) => format(value));
    return low === high ? low : `${low} to ${high}`;
  };
  const [curve, floor] = ["weighting", "restart"].map((comparison) =>
    span(
      pooled.filter((point) => point.comparison === comparison).map(({mean}) => mean),
      formatPercent
    )
  );
  const counts = span(
    pooled.map(({communities}) => communities),
    String
  );
  return `With ${counts} communities, the weighted and unweighted averages of the whole cohort place ${curve} of the nodes differently. Two runs on the unweighted average alone differ in ${floor}.`;
}

/** What the paper's test rejects, in the paper's terms. */
export function rejectionSentence(comparison: Comparison): string {
  const {contrast, weighted, rank} = comparison;
  if (weighted.length === 0)
    return "No cell has two edges that vary, so there is nothing for the paper's test to compare.";
  const sides = [...agreement(comparison).values()];
  const count = (side: string) => sides.filter((other) => other === side).length;
  const [reference, other] = contrast.groups.map(populationLabel);
  const between = `Between the rank-${rank} averages of ${other} and ${reference}`;
  const cells = plural(weighted.length, "cell");
  if (sides.length === 0) return `${between}, the test rejects none of ${cells}, with weights or without.`;
  const some = (side: string) => (count(side) > 0 ? formatCount(count(side)) : "none");
  return `${between}, the test rejects ${some("both")} of ${cells} both with and without weights, ${some("weighted")} only with them, and ${some("unweighted")} only without.`;
}

/** The parts of the study's design that averages of groups cannot see. */
export function ignoredSentence({settings}: Pick<Manifest, "settings">): string {
  const {covariates, site, predictor, moderator, pair, family} = settings;
  const columns = [...new Set([...covariates, site, predictor, moderator])].flatMap((column) => column ?? []);
  const ignored = [
    ...columns.map(columnLabel),
    ...(pair ? ["which scans are of one person"] : []),
    ...(family ? ["who is related"] : [])
  ];
  return ignored.length > 0 ? `It also takes no account of ${formatList(ignored)}.` : "";
}
