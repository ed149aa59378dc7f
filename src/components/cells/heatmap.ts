import {min} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Control} from "../controls.js";
import {html} from "../dom.js";
import {type FigureOptions, type Frame, type LegendEntry, figure} from "../figure.js";
import {paragraph} from "../format.js";
import {pScale} from "../scale.js";
import {weightsPhrase} from "../study.js";
import {weightingLabels} from "../theme.js";
import {type Cell, type CellTest, FINDINGS_RULE, ruleName} from "./cell.js";
import {contrastLabel, directions} from "./phrases.js";
import {type Comparison, agreement, comparisonRows, testRows} from "./tests.js";
import {ALONE_DASH, type TriangleOptions, triangle, usualOutlines} from "./triangle.js";

const P_LEGEND = "p, before adjustment";

/** "Subject test: patient − control, Benjamini–Hochberg at 0.05." */
export function comparisonLabel({test, contrast, weighting, rank, rule}: Comparison): string {
  const at = test === "edges" || weighting === "residual" ? `, rank ${rank}` : "";
  const name = test === "edges" ? "Edge test (its sample is edges, not people)" : "Subject test";
  return `${name}: ${contrastLabel(contrast)}${at}, ${ruleName(rule)}.`;
}

/** The analysis that findings rest on, for a figure's subtitle. */
export function findingsLabel(contrast: Contrast, {weighting, rank}: Manifest): string {
  return `Subject test: ${contrastLabel(contrast)}, ${weightsPhrase(weighting, rank)}, ${ruleName(FINDINGS_RULE)}.`;
}

/** The marks that the legend does not show. */
function marksSentence(tests: readonly CellTest[], contrast: Contrast, {systems}: Manifest): string {
  const signs = directions(contrast);
  return paragraph(
    signs && `In a rejected cell, + is “${signs[0]}” and − is “${signs[1]}”.`,
    tests.length < (systems.length * (systems.length + 1)) / 2 && "A blank square has no test."
  );
}

/** Many systems take the whole width. */
function panelWidths({systems: {length}}: Manifest): Pick<FigureOptions, "minPanelWidth" | "maxPanelWidth"> {
  return {minPanelWidth: Math.max(310, 100 + 11 * length), maxPanelWidth: 160 + 60 * Math.max(4, length)};
}

/** The unweighted and weighted p-values side by side. Choosing a square sets `control`. */
export function heatmaps(comparison: Comparison, manifest: Manifest, control?: Control<Cell>): HTMLElement {
  return figure(heatmapOptions(comparison, manifest, {control}));
}

export function heatmapOptions(
  comparison: Comparison,
  manifest: Manifest,
  {control, outlines = usualOutlines}: Pick<TriangleOptions, "control" | "outlines"> = {}
): FigureOptions {
  const {unweighted, weighted, weighting, contrast, rule} = comparison;
  const scale = pScale(min([...unweighted, ...weighted], ({p}) => p) ?? 1);
  const names = manifest.systems.map(({name}) => name);
  const alone = new Set([...agreement(comparison)].flatMap(([key, side]) => (side === "both" ? [] : key)));
  const panel = (title: string, tests: CellTest[]) => ({
    title,
    render: (frame: Frame) =>
      triangle(frame, {id: title.split(" ")[0], tests, names, scale, contrast, rule, alone, outlines, control})
  });
  return {
    name: "cell-p-values",
    title: "The p-value of every cell",
    subtitle: paragraph(comparisonLabel(comparison), marksSentence(weighted, contrast, manifest)),
    caption:
      control &&
      html`<span
        ><span class="chosen-key" aria-hidden="true"></span> The pink frame marks the cell that is shown below, and is
        no result. Click a square, or use the arrow keys, to choose another.</span
      >`,
    legend: (theme): LegendEntry[] => [
      scale.legend(P_LEGEND, theme),
      {label: "Rejected in both panels", color: outlines(theme).both, symbol: "outline"},
      {label: "Rejected in this panel only", color: outlines(theme).alone, symbol: "outline", dash: ALONE_DASH}
    ],
    panels: [panel(weightingLabels.uniform, unweighted), panel(weightingLabels[weighting], weighted)],
    ...panelWidths(manifest),
    data: () => comparisonRows(comparison)
  };
}

/** One contrast's p-values as the findings see them. */
export function heatmap(
  tests: readonly CellTest[],
  contrast: Contrast,
  manifest: Manifest,
  {name, link, choose}: Pick<FigureOptions, "name" | "link"> & Pick<TriangleOptions, "choose">
): HTMLElement {
  const scale = pScale(min(tests, ({p}) => p) ?? 1);
  const names = manifest.systems.map(({name}) => name);
  return figure({
    name,
    link,
    title: "The p-value of every cell",
    subtitle: paragraph(findingsLabel(contrast, manifest), marksSentence(tests, contrast, manifest)),
    legend: (theme) => [scale.legend(P_LEGEND, theme), {label: "Rejected", color: theme.foreground, symbol: "outline"}],
    render: (frame) => triangle(frame, {id: name, tests, names, scale, contrast, rule: FINDINGS_RULE, choose}),
    ...panelWidths(manifest),
    data: () => testRows(tests, FINDINGS_RULE)
  });
}
