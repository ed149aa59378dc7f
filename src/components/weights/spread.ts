import * as Plot from "npm:@observablehq/plot";
import {group, max, sort} from "npm:d3";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {logAxis, rows} from "../chart.js";
import type {Control} from "../controls.js";
import {type FigureOptions, type Frame, type Panel, figure} from "../figure.js";
import {capitalize, formatCount, formatNumber} from "../format.js";
import {inRows, scanPlot} from "../people.js";
import {chooser, tiles} from "../prose.js";
import {populationLabel, weightsPhrase} from "../study.js";
import {table} from "../table.js";
import {type ScanView, type Weighed, type WeighedScan, viewLegend} from "./scans.js";
import {formatSize} from "./sentences.js";

export const RELATIVE_WEIGHT = "Weight, over an equal share";

export const EQUAL_SHARE = "On the line at 1, a scan counts as it does in the plain mean.";

export const describeWeight = ({relative}: {relative: number}): string =>
  `${formatNumber(relative)} times an equal share`;

/** A panel for each weighting. `most` is the largest weight in any, for a common scale. */
export function weightingPanels(
  sides: readonly WeighedScan[][],
  render: (frame: Frame, scans: WeighedScan[], most: number) => Element
): Panel[] {
  const most = max(sides, (scans) => max(scans, ({relative}) => relative))!;
  return sides.map((scans) => ({
    title: capitalize(weightsPhrase(scans[0].weighting, scans[0].rank)),
    render: (frame) => render(frame, scans, most)
  }));
}

/** The rows of a CSV: each scan's weights, and these other columns. */
export function weightRows(sides: readonly WeighedScan[][], ...others: (keyof WeighedScan)[]): object[] {
  const columns = ["id", "group", ...others, "weighting", "rank", "pooled_weight", "relative"] as const;
  return sides.flat().map((scan) => Object.fromEntries(columns.map((column) => [column, scan[column]])));
}

export function weightsByGroup(sides: readonly WeighedScan[][], view: ScanView): FigureOptions {
  const {groups} = view;
  const rowHeight = Math.max(sides.length > 1 ? 52 : 64, 170 / groups.length);
  return {
    name: "weights-by-group",
    title: "Each scan's weight",
    subtitle: EQUAL_SHARE,
    caption: view.choose && "Choose a point to see that scan below.",
    legend: (theme) => viewLegend(theme, view, sides[0]),
    panels: weightingPanels(sides, (frame, scans, most) =>
      scanPlot(
        frame,
        inRows(
          scans.map(({id, group, flag, relative}) => ({id, group, flag, relative, x: relative})),
          groups
        ),
        {
          ...view,
          ...rows(frame, groups.map(populationLabel), rowHeight),
          marginTop: 18,
          x: {label: RELATIVE_WEIGHT, domain: [0, most], grid: true, inset: 16},
          marks: [Plot.ruleX([1], {stroke: frame.theme.muted})],
          describe: describeWeight
        }
      )
    ),
    data: () => weightRows(sides, "flag")
  };
}

/** The effective sample size of everyone, then of each group. */
export function sizeTiles(summaries: readonly Row<"weight_summary">[]): HTMLElement {
  return tiles(
    sort(summaries, ({population}) => population !== POOLED).map(({population, effective_size, scans}) => ({
      label: populationLabel(population),
      value: formatSize(effective_size, scans),
      note: `effective scans, of ${formatCount(scans)}`
    }))
  );
}

export function resemblance(subjects: Row<"subjects">[], view: ScanView): HTMLElement {
  // A scan that is itself the median lies at distance zero, which a logarithmic axis cannot show.
  const points = subjects.map(({id, group, flag, distance, correlation}) => ({
    id,
    group,
    flag,
    distance,
    x: Math.max(0.01, distance),
    y: correlation
  }));
  return figure({
    name: "resemblance",
    title: "How like the others each scan is",
    subtitle:
      "Against the cohort's edgewise median network. Noisy or rescaled scans lie to the right; a scan in another node order lies at the bottom.",
    legend: (theme) => viewLegend(theme, view, subjects),
    render: (frame) =>
      scanPlot(frame, points, {
        height: 300,
        x: {
          ...logAxis(
            points.map(({x}) => x),
            "Squared distance, over the usual"
          ),
          inset: 24
        },
        y: {label: "Correlation", grid: true, insetTop: 24, insetBottom: 12},
        ...view,
        describe: ({distance, y}) => `Distance ${formatNumber(distance, 2)}, correlation ${formatNumber(y, 2)}`
      }),
    data: () =>
      subjects.map(({id, group, distance, correlation, spread, trust, flag}) => ({
        id,
        group,
        distance,
        correlation,
        spread,
        trust,
        flag
      }))
  });
}

/** The flagged scans, with their weight under both weightings. */
export function flagTable({residual, robust}: Weighed, control: Control<string>): HTMLElement | "" {
  const lines = residual.flatMap(({id, group, flag, relative}, i) =>
    flag ? {id, group, flag, residual_relative: relative, robust_relative: robust[i].relative} : []
  );
  if (lines.length === 0) return "";
  const grouped = group(residual, (scan) => scan.group).size > 1;
  return table(lines, {
    name: "flagged-scans",
    title: `${formatCount(lines.length)} flagged ${lines.length === 1 ? "scan" : "scans"}`,
    subtitle: `A flag removes nobody: the weights say how much a scan counts, over an equal share (residual ones at rank ${residual[0].rank}). To leave a scan out, list it under exclude in the study file.`,
    columns: [
      {label: "Scan", value: ({id}) => chooser(id, control, id)},
      ...(grouped ? [{label: "Group", value: (line: (typeof lines)[number]) => populationLabel(line.group)}] : []),
      {label: "Why", value: ({flag}) => capitalize(flag)},
      {label: "Residual", value: (line) => formatNumber(line.residual_relative, 2), numeric: true},
      {label: "Robust", value: (line) => formatNumber(line.robust_relative, 2), numeric: true}
    ]
  });
}
