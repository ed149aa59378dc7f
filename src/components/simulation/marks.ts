import * as Plot from "npm:@observablehq/plot";
import {extent} from "npm:d3";
import type {Summary} from "../../engine/stats/simulation/tally.js";
import type {LegendEntry} from "../figure.js";
import {formatNumber, plural} from "../format.js";
import type {SymbolName} from "../theme.js";

export interface Look {
  color: string;
  symbol: SymbolName;
}

export const DASH = "4,3";

/** Means with bars of ± 2 standard errors, or without them where `bars` is false, joined by a line. */
export function seriesMarks<Row extends Summary<object>>(
  rows: Row[],
  x: keyof Row & string,
  {color, symbol}: Look,
  {line = 1.25, bars = true} = {}
): Plot.Markish[] {
  const spread = bars ? rows.filter(({se}) => se !== null) : [];
  const title = ({mean, trials}: Row) => `${formatNumber(mean)}, the mean of ${plural(trials, "trial")}`;
  return [
    line ? Plot.line(rows, {x, y: "mean", sort: x, stroke: color, strokeWidth: line}) : null,
    Plot.ruleX(spread, {x, y1: (d) => d.mean - 2 * d.se, y2: (d) => d.mean + 2 * d.se, stroke: color}),
    Plot.dot(rows, {x, y: "mean", fill: color, symbol, r: 3.5, title})
  ];
}

/** A logarithmic axis that labels each of these ticks. A true log scale would drop some labels, such as 8. */
export function logAxis(label: string, ticks: readonly number[]): Plot.ScaleOptions {
  const domain = extent(ticks) as [number, number];
  return {
    type: "symlog",
    constant: 1e-9,
    label,
    labelAnchor: "center",
    labelArrow: false,
    domain,
    ticks,
    tickFormat: String,
    inset: 12
  };
}

export function layout(width: number, height = 300): Plot.PlotOptions {
  return {width, height, marginTop: 28, marginRight: 12, marginBottom: 42, marginLeft: 46};
}

export function dashedKey(label: string, color: string): LegendEntry {
  return {label, color, symbol: "line", dash: DASH};
}

/** Says in the legend, and so in a saved figure, how many trials stand behind the points. */
export function trialsKey(rows: readonly {trials: number}[], bars = true): LegendEntry {
  const [least = 0, most = 0] = extent(rows, ({trials}) => trials);
  const count = least === most ? plural(most, "trial") : `${least} or ${most} trials`;
  return {label: `Mean of ${count}${bars && most > 1 ? " ± 2 SE" : ""}`, color: "none"};
}
