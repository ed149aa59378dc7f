import * as Plot from "npm:@observablehq/plot";
import {flatRollup, max, sum} from "npm:d3";
import type {Row} from "../../engine/tables/schema.js";
import {chart} from "../chart.js";
import {type Frame, figure} from "../figure.js";
import {formatCount, formatNumber, plural} from "../format.js";
import {scanPlot} from "../people.js";
import {columnLabel} from "../study.js";
import {type ScanView, type WeighedScan, viewLegend} from "./scans.js";
import {RELATIVE_WEIGHT, describeWeight, weightRows, weightingPanels} from "./spread.js";

const CORRELATION = "Edge's correlation with motion";

export function weightByMotion(sides: readonly WeighedScan[][], column: string, view: ScanView): HTMLElement {
  const measured = sides.map((scans) => scans.filter(({motion}) => motion !== null));
  const lacking = sides[0].length - measured[0].length;
  const label = columnLabel(column);
  return figure({
    name: "weight-by-motion",
    title: "Weight against motion",
    subtitle: lacking > 0 ? `${plural(lacking, "scan has", "scans have")} no value for ${label}.` : undefined,
    legend: (theme) => viewLegend(theme, view, measured[0]),
    panels: weightingPanels(measured, (frame, scans, most) =>
      scanPlot(
        frame,
        scans.map(({id, group, flag, motion, relative}) => ({id, group, flag, relative, x: motion!, y: relative})),
        {
          ...view,
          x: {label, inset: 20},
          y: {label: RELATIVE_WEIGHT, domain: [0, most], grid: true, insetTop: 22, insetBottom: 10},
          describe: (scan) => `${label} ${formatNumber(scan.x)}; ${describeWeight(scan)}`
        }
      )
    ),
    maxPanelWidth: 680,
    data: () => weightRows(measured, "motion")
  });
}

/** The edges' correlations with motion: against their length where that is known, otherwise as a histogram. */
export function qcfcFigure(rows: Row<"qcfc_bins">[]): HTMLElement {
  const bins = rows.filter(({edges}) => edges > 0);
  const byLength = bins.some(({distance_low}) => distance_low !== null);
  const most = max(bins, ({edges}) => edges)!;

  const histogram = (frame: Frame) =>
    chart(frame, {
      height: 300,
      x: {label: CORRELATION},
      y: {label: "Edges", grid: true, tickFormat: "~s"},
      marks: [
        Plot.rectY(bins, {
          x1: "r_low",
          x2: "r_high",
          y1: 0,
          y2: "edges",
          fill: frame.theme.categories[0],
          insetRight: 0.5
        }),
        Plot.ruleX([0])
      ]
    });

  const density = (frame: Frame) => {
    const mean = (own: Row<"qcfc_bins">[]) =>
      sum(own, (bin) => (bin.edges * (bin.r_low + bin.r_high)) / 2) / sum(own, ({edges}) => edges);
    const means = flatRollup(bins, mean, (bin) => (bin.distance_low! + bin.distance_high!) / 2).sort(
      ([a], [b]) => a - b
    );
    const fill = ({edges}: Row<"qcfc_bins">) => frame.theme.sequential(Math.sqrt(edges / most));
    return chart(frame, {
      height: 272,
      x: {label: "Length of the edge"},
      y: {label: CORRELATION},
      marks: [
        Plot.rect(bins, {
          x1: "distance_low",
          x2: "distance_high",
          y1: "r_low",
          y2: "r_high",
          fill,
          shapeRendering: "crispEdges"
        }),
        Plot.ruleY([0], {strokeDasharray: "2 2"}),
        Plot.line(means, {stroke: frame.theme.background, strokeWidth: 4}),
        Plot.line(means, {stroke: frame.theme.categories[1], strokeWidth: 2})
      ]
    });
  };

  return figure({
    name: "qcfc",
    title: "The edges' correlation with motion (QC-FC)",
    subtitle: `Across scans. Were motion harmless, these would centre on the line at zero${byLength ? " at every length" : ""}.`,
    legend: (theme) =>
      byLength
        ? [
            {
              label: "Edges",
              ramp: theme.sequential,
              ticks: [0, 0.5, 1].map((at) => ({at, label: formatCount(at * at * most)}))
            },
            {label: "Mean at each length", color: theme.categories[1], symbol: "line"}
          ]
        : [],
    maxPanelWidth: 680,
    render: byLength ? density : histogram,
    data: () => rows
  });
}
