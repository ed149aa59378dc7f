import * as Plot from "npm:@observablehq/plot";
import {group, sort} from "npm:d3";
import {type Chart, chart, placer} from "./chart.js";
import {svg} from "./dom.js";
import type {Frame, LegendEntry} from "./figure.js";
import {populationLabel} from "./study.js";
import {type Theme, category} from "./theme.js";
import {nearest, pointable} from "./tooltip.js";

export interface ScanPoint {
  id: string;
  group: string;
  flag: string;
  x: number;
  y: number;
}

export interface ScanPlotOptions<P> extends Plot.PlotOptions {
  groups: readonly string[];
  describe(point: P): string;
  /** Drawn over the points. */
  overlay?: Plot.Markish[];
  chosen?: string;
  choose?(id: string): void;
}

/** Past this many scans, a group is one path of dots rather than an element for each scan. */
const CROWD = 800;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Each scan as a point in its group's colour and shape, with a ring if it is flagged. */
export function scanPlot<P extends ScanPoint>(
  frame: Frame,
  points: readonly P[],
  options: ScanPlotOptions<NoInfer<P>>
): Chart {
  const {groups, describe, chosen, choose, marks = [], overlay = [], ...rest} = options;
  const {theme} = frame;
  const members = group(points, (point) => point.group);
  const crowded = points.length > CROWD;
  const flagged = points.filter(({flag}) => flag);
  const picked = points.filter(({id}) => id === chosen);
  const at = {x: "x", y: "y"};
  const halo = {stroke: theme.background, strokeWidth: 3, fill: theme.foreground, fontWeight: 600};
  const plot = chart(frame, {
    ...rest,
    marks: [
      ...marks,
      groups.map((name, i) => {
        const {color, symbol} = category(theme, i);
        const look = crowded ? {render: crowd(color)} : {fill: color, fillOpacity: 0.8, symbol, r: 3.4};
        return Plot.dot(members.get(name) ?? [], {...at, ...look, className: "scans"});
      }),
      Plot.dot(flagged, {...at, r: crowded ? 3 : 7, stroke: theme.foreground, strokeWidth: 1.25, className: "flagged"}),
      ...overlay,
      Plot.dot(picked, {...at, r: 11, symbol: "square", stroke: theme.chosen, strokeWidth: 2, className: "chosen"}),
      Plot.text(picked, {...at, text: "id", dy: -18, ...halo})
    ]
  });
  const place = placer(plot);
  const find = nearest(points, ({x, y}) => place(x, y));
  return pointable(plot, {
    find,
    describe: (point) => [point.id, describe(point), ...(point.flag ? [`Flagged: ${point.flag}`] : [])],
    choose: choose && (({id}) => choose(id))
  });
}

function crowd(color: string): Plot.RenderFunction {
  return (index, _, {x, y}) => {
    const path = Array.from(index, (i) => `M${x![i].toFixed(1)},${y![i].toFixed(1)}h0`).join("");
    return svg`<path class="crowd" d=${path} stroke=${color} stroke-width="2" stroke-linecap="round" stroke-opacity="0.6" />`;
  };
}

/** Gives each point a y in its group's row, spread so that neighbours in x do not hide one another. */
export function inRows<P extends Omit<ScanPoint, "y">>(
  points: readonly P[],
  groups: readonly string[]
): (P & {y: number})[] {
  const counts = groups.map(() => 0);
  return sort(points, (a, b) => a.x - b.x).map((point) => {
    const row = groups.indexOf(point.group);
    return {...point, y: row + 0.62 * (((0.5 + counts[row]++ * GOLDEN) % 1) - 0.5)};
  });
}

export function scanLegend(theme: Theme, groups: readonly string[], points: readonly {flag: string}[]): LegendEntry[] {
  return [
    ...groups.map((name, i) => ({label: populationLabel(name), ...category(theme, i)})),
    ...flagLegend(theme, points)
  ];
}

export function flagLegend(theme: Theme, points: readonly {flag: string}[]): LegendEntry[] {
  return points.some(({flag}) => flag) ? [{label: "Flagged scan", color: theme.foreground, symbol: "ring"}] : [];
}
