import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {type CellTest, FINDINGS_RULE, isRejected} from "../cells/cell.js";
import {finding} from "../cells/sentences.js";
import {formatCount, formatList, plural} from "../format.js";
import {weightsPhrase} from "../study.js";

export interface Result {
  contrast: Contrast;
  tests: readonly CellTest[];
}

export function cohortSentence({
  scans,
  groups,
  nodes,
  systems
}: Pick<Manifest, "scans" | "groups" | "nodes" | "systems">): string {
  const split =
    groups.length > 4
      ? ` in ${groups.length} groups`
      : groups.length > 1
        ? ` (${formatList(groups.map(({name, scans}) => `${formatCount(scans)} ${name}`))})`
        : "";
  return `The study has ${plural(scans, "scan")}${split}, with ${plural(nodes, "node")} in ${plural(systems.length, "system")}.`;
}

/** The findings in a sentence or two. With three groups or more, the omnibus test speaks for the pairs. */
export function headline(results: readonly Result[]): string {
  if (results.length === 0)
    return "With no groups to compare and no predictor, this report describes one population and tests nothing.";
  const omnibus = results.some(({contrast}) => contrast.kind === "omnibus");
  const leading = results.filter(({contrast}) => !omnibus || contrast.kind !== "difference");
  const sentences = leading.map(({contrast, tests}) => finding(tests, contrast, FINDINGS_RULE));
  const found = ({tests}: Result) => tests.some((test) => isRejected(test, FINDINGS_RULE));
  const pairs = results.filter((result) => !leading.includes(result) && found(result)).length;
  if (pairs > 0 && !results.some((result) => result.contrast.kind === "omnibus" && found(result))) {
    sentences.push(
      `Taken alone, ${plural(pairs, "comparison")} with the reference group ${pairs === 1 ? "does" : "do"} find a cell.`
    );
  }
  return sentences.join(" ");
}

/** What the findings rest on. */
export function basisSentence({
  weighting,
  rank,
  settings,
  contrasts
}: Pick<Manifest, "weighting" | "rank" | "settings" | "contrasts">): string {
  const adjusted = settings.covariates.length > 0 ? `, adjusted for ${formatList(settings.covariates)}` : "";
  const mutual =
    settings.group && settings.predictor
      ? ` The groups and ${settings.predictor} are each adjusted for the other.`
      : "";
  const why = weighting === "robust" ? " Robust weights are used because some scan would distort the paper's." : "";
  const apart = contrasts.length > 1 ? ` Each of the ${contrasts.length} contrasts is corrected on its own.` : "";
  return `A cell is all the edges between two systems, or within one. Findings come from a permutation test whose sample is people, with ${weightsPhrase(weighting, rank)}${adjusted}, and Benjamini–Hochberg at ${FINDINGS_RULE.level}.${mutual}${apart}${why}`;
}

export function missingSentence(
  subjects: readonly Pick<Row<"subjects">, "missing_nodes" | "missing_edges">[],
  nodes: readonly Pick<Row<"nodes">, "missing">[]
): string {
  const lackingNodes = subjects.filter(({missing_nodes}) => missing_nodes > 0).length;
  const lackingEdges = subjects.filter(({missing_edges}) => missing_edges > 0).length;
  if (lackingNodes + lackingEdges === 0) return "No scan lacks any of the nodes or edges that were analysed.";
  const absent = nodes.filter(({missing}) => missing > 0).length;
  return [
    lackingNodes > 0 &&
      `${plural(lackingNodes, "scan lacks", "scans lack")} at least one node, and ${plural(absent, "node is", "nodes are")} missing from at least one scan.`,
    lackingEdges > 0 && `${plural(lackingEdges, "scan lacks", "scans lack")} some edges between nodes that are present.`
  ]
    .filter(Boolean)
    .join(" ");
}
