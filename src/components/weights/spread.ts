import * as Plot from "npm:@observablehq/plot";
import {group, max, sort} from "npm:d3";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {logAxis, rows} from "../chart.js";
import type {Control} from "../controls.js";
import {type Frame, type Panel, figure} from "../figure.js";
import {capitalize, formatCount, formatNumber} from "../format.js";
import {inRows, scanLegend, scanPlot} from "../people.js";
import {chooser, tiles} from "../prose.js";
import {type Weighted, populationLabel, weightsPhrase} from "../study.js";
import {table} from "../table.js";
import type {ScanView, Weighed, WeighedScan} from "./scans.js";
import {formatSize} from "./sentences.js";

export const RELATIVE_WEIGHT = "Weight, over an equal share";

export const describeWeight = ({relative}: {relative: number}): string =>
  `${formatNumber(relative)} times an equal share`;

/** A panel for each weighting. `most` is the largest weight in either, for a common scale. */
export function weightingPanels(
  weighed: Weighed,
  render: (frame: Frame, scans: WeighedScan[], most: number) => Element
): Panel[] {
  const sides = [weighed.residual, weighed.robust];
  const most = max(sides, (scans) => max(scans, ({relative}) => relative))!;
  return sides.map((scans) => ({
    title: capitalize(weightsPhrase(scans[0].weighting as Weighted, scans[0].rank)),
    render: (frame) => render(frame, scans, most)
  }));
}

export function weightsByGroup(weighed: Weighed, view: ScanView): HTMLElement {
  const {groups} = view;
  return figure({
    name: "weights-by-group",
    title: "Each scan's weight",
    subtitle: "Among everyone. At 1, a scan counts as it does in the plain mean.",
    caption: "Choose a point to see that scan below.",
    legend: (theme) => scanLegend(theme, groups, weighed.robust),
    panels: weightingPanels(weighed, (frame, scans, most) =>
      scanPlot(
        frame,
        inRows(
          scans.map(({id, group, flag, relative}) => ({id, group, flag, relative, x: relative})),
          groups
        ),
        {
          ...view,
          ...rows(frame, groups.map(populationLabel), Math.max(64, 170 / groups.length)),
          marginTop: 18,
          x: {label: RELATIVE_WEIGHT, domain: [0, most], grid: true, inset: 16},
          marks: [Plot.ruleX([1], {stroke: frame.theme.muted})],
          describe: describeWeight
        }
      )
    ),
    data: () =>
      [...weighed.residual, ...weighed.robust].map(
        ({id, group, weighting, rank, variance, weight, pooled_weight, relative, flag}) => {
          return {id, group, weighting, rank, variance, weight, pooled_weight, relative, flag};
        }
      )
  });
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

export function resemblance(subjects: Row<"subjects">[], {groups, chosen, choose}: ScanView): HTMLElement {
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
    legend: (theme) => scanLegend(theme, groups, subjects),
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
        groups,
        describe: ({distance, y}) => `Distance ${formatNumber(distance, 2)}, correlation ${formatNumber(y, 2)}`,
        chosen,
        choose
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
      ...(grouped ? [{label: "Group", value: (line: (typeof lines)[number]) => line.group}] : []),
      {label: "Why", value: ({flag}) => capitalize(flag)},
      {label: "Residual", value: (line) => formatNumber(line.residual_relative, 2), numeric: true},
      {label: "Robust", value: (line) => formatNumber(line.robust_relative, 2), numeric: true}
    ]
  });
}
