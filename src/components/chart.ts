import * as Plot from "npm:@observablehq/plot";
import {type Selection, create, extent, range} from "npm:d3";
import type {Frame} from "./figure.js";
import {clip, labelRoom} from "./figure/text.js";

export type Chart = ReturnType<typeof Plot.plot>;

/** A Plot with the report's margins and axes. */
export function chart({width}: Frame, options: Plot.PlotOptions): Chart {
  // Labels hold the study's own names, which may be long.
  const room = width - (options.marginLeft ?? 48);
  const fitted = (axis?: Plot.ScaleOptions) => (axis?.label ? {...axis, label: clip(axis.label, room)} : axis);
  return Plot.plot({
    width,
    height: 260,
    marginTop: 26,
    marginRight: 14,
    marginBottom: 42,
    marginLeft: 48,
    ...options,
    x: {labelAnchor: "center", labelArrow: "none", labelOffset: 38, tickSpacing: 70, ...fitted(options.x)},
    y: {labelArrow: "none", ...fitted(options.y)}
  });
}

/**
 * The options for a chart with one labelled row for each name, where y is the row's position. Positions rather than
 * names go to Plot, which would take a name such as "2024" for a number.
 */
export function rows({width}: Frame, names: readonly string[], rowHeight: number): Plot.PlotOptions {
  const room = labelRoom(names, width * 0.45);
  return {
    height: names.length * rowHeight + 50,
    marginTop: 8,
    marginLeft: room + 10,
    y: {
      type: "linear",
      domain: [names.length - 0.5, -0.5],
      ticks: names.map((_, i) => i),
      tickFormat: (i: number) => clip(names[i], room),
      tickSize: 0,
      tickPadding: 8,
      label: null
    }
  };
}

/** An x axis of whole numbers. */
export function wholeAxis({width}: Frame, label: string, [first, last]: readonly number[]): Plot.ScaleOptions {
  const count = Math.max(1, Math.min(last - first, Math.floor(width / 50)));
  return {label, domain: first < last ? [first, last] : [first - 1, last + 1], ticks: count, tickFormat: "d", inset: 6};
}

/** An axis for these positive values: logarithmic, with only as many ticks as can be labelled, unless they lie close. */
export function logAxis(values: readonly number[], label: string): Plot.ScaleOptions {
  const [low, high] = extent(values) as [number, number];
  const decades = Math.log10(high / low);
  if (decades < 0.8) return {label, ticks: 5, grid: true, inset: 10};
  const powers = range(Math.floor(Math.log10(low)), Math.log10(high) + 1e-9);
  const round = powers.flatMap((power) => (decades > 3 ? [1] : [1, 2, 5]).map((digit) => +`${digit}e${power}`));
  const chosen = round.filter((tick) => tick >= low && tick <= high);
  return {type: "log", label, ticks: chosen, tickFormat: (tick) => String(tick), grid: true, inset: 10};
}

/** Where a chart draws the point (x, y). */
export function placer(plot: Chart): (x: number, y: number) => [number, number] {
  const [horizontal, vertical] = [plot.scale("x")!, plot.scale("y")!];
  return (x, y) => [horizontal.apply(x), vertical.apply(y)];
}

/** An empty drawing, for what Plot has no mark for. */
export function drawing(width: number, height: number): Selection<SVGSVGElement, undefined, null, undefined> {
  return create("svg")
    .attr("width", width)
    .attr("height", height)
    .attr("viewBox", [0, 0, width, height])
    .attr("fill", "currentColor");
}
