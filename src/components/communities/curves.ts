import * as Plot from "npm:@observablehq/plot";
import {extent, max, sort} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {chart, wholeAxis} from "../chart.js";
import {type Control, choice} from "../controls.js";
import type {FigureOptions, Frame} from "../figure.js";
import {type Weighted, populationLabel} from "../study.js";
import {weightingLabels} from "../theme.js";

type Point = Row<"discrepancy_sweep">;
type CurvePoint = Row<"discrepancy">;

/** Along K = d, or along K at the study's rank. */
export type Sweep = "equal" | "fixed";

const FLOOR_DASH = "4 3";

export function sweepControl({rank}: Manifest): Control<Sweep> {
  return choice<Sweep>("sweep", ["equal", "fixed"], {
    label: "As K grows",
    format: (sweep) => (sweep === "equal" ? "d = K" : `d stays at ${rank}`)
  });
}

export function curvePoints(rows: readonly Point[], manifest: Manifest, weighting: Weighted, sweep: Sweep): Point[] {
  const along = (row: Point) =>
    row.weighting === weighting && row.rank === (sweep === "equal" ? row.communities : manifest.rank);
  return sort(rows.filter(along), ({communities}) => communities);
}

/** Each population's discrepancy curve over its restart floor. `rank` is given if it stays fixed as K grows. */
export function discrepancyCurves(
  points: readonly CurvePoint[],
  populations: readonly string[],
  weighting: Weighted,
  rank?: number
): FigureOptions {
  const top = Math.max(0.05, max(points, ({mean, se}) => mean + 2 * se) ?? 0);
  const render = (population: string) => (frame: Frame) => {
    const curve = (comparison: string, color: string, strokeDasharray?: string) => {
      const own = points.filter((point) => point.population === population && point.comparison === comparison);
      const band = {
        y1: ({mean, se}: CurvePoint) => Math.max(0, mean - 2 * se),
        y2: ({mean, se}: CurvePoint) => mean + 2 * se
      };
      return own.length === 1
        ? [
            Plot.ruleX(own, {x: "communities", ...band, stroke: color, strokeDasharray}),
            Plot.dot(own, {x: "communities", y: "mean", fill: color})
          ]
        : [
            Plot.areaY(own, {x: "communities", ...band, fill: color, fillOpacity: 0.2}),
            Plot.line(own, {
              x: "communities",
              y: "mean",
              stroke: color,
              strokeWidth: 1.8,
              strokeDasharray,
              className: comparison
            })
          ];
    };
    return chart(frame, {
      height: 240,
      marginLeft: 40,
      x: wholeAxis(frame, "Communities K", extent(points, ({communities}) => communities) as number[]),
      y: {label: "Nodes that differ", domain: [0, top], nice: true, tickFormat: "%", ticks: 5, grid: true},
      marks: [
        curve("restart", frame.theme.weighting.uniform, FLOOR_DASH),
        curve("weighting", frame.theme.weighting[weighting])
      ]
    });
  };
  return {
    name: "discrepancy",
    title: "The discrepancy between single runs of K-means",
    subtitle: `Lines are means of 20 runs, and bands ± 2 standard errors. The rank d ${rank ? `stays at ${rank}` : "equals K"}.`,
    legend: (theme) => [
      {label: `${weightingLabels[weighting]} against unweighted`, color: theme.weighting[weighting], symbol: "line"},
      {
        label: "Restart floor: unweighted against itself",
        color: theme.weighting.uniform,
        symbol: "line",
        dash: FLOOR_DASH
      }
    ],
    panels: populations.map((population) => ({
      title: populationLabel(population),
      render: render(population)
    })),
    minPanelWidth: 240,
    maxPanelWidth: 680,
    data: () => points
  };
}
