import * as d3 from "npm:d3";
import {svg} from "../dom.js";
import {FONT, type SymbolName, type Theme} from "../theme.js";
import {clip, textWidth} from "./text.js";

export interface Swatch {
  label: string;
  color: string;
  /** A square by default. A rule is an upright line. */
  symbol?: SymbolName | "line" | "rule" | "band" | "outline" | "ring";
  /** The dash pattern of a line or an outline. */
  dash?: string;
}

export interface Ramp {
  label: string;
  /** From 0 to 1, like the ticks' `at`. */
  ramp: (t: number) => string;
  ticks: {at: number; label: string}[];
}

export type LegendEntry = Swatch | Ramp;

const SYMBOLS = {
  circle: d3.symbolCircle,
  square: d3.symbolSquare,
  triangle: d3.symbolTriangle,
  diamond: d3.symbolDiamond,
  cross: d3.symbolCross,
  star: d3.symbolStar,
  wye: d3.symbolWye
};
const GAP = 18;
const RAMP_STEPS = 64;

export function symbolPath(symbol: SymbolName, area: number): string {
  return d3.symbol(SYMBOLS[symbol], area)()!;
}

/** The entries in rows. It is SVG so that the page and a saved figure show the same legend. */
export function drawLegend(entries: readonly LegendEntry[], width: number, theme: Theme): SVGSVGElement {
  let [x, y, rowHeight] = [0, 0, 0];
  const placed = entries.map((entry) => {
    const item = "ramp" in entry ? drawRamp(entry, Math.min(width, 300), theme) : drawSwatch(entry, width);
    if (x > 0 && x + item.width > width) [x, y, rowHeight] = [0, y + rowHeight, 0];
    rowHeight = Math.max(rowHeight, item.height);
    item.node.setAttribute("transform", `translate(${x},${y + (rowHeight - item.height) / 2})`);
    x += item.width + GAP;
    return item.node;
  });
  const height = y + rowHeight;
  return svg`<svg class="legend" width=${width} height=${height} viewBox="0 0 ${width} ${height}" role="img"
    aria-label="Legend: ${entries.map(({label}) => label).join("; ")}"
    font-family=${FONT} font-size="12" fill=${theme.foreground}>${placed}</svg>`;
}

interface Item {
  node: SVGElement;
  width: number;
  height: number;
}

function drawSwatch({label, color, symbol = "square", dash}: Swatch, room: number): Item {
  const indent = symbol === "line" || symbol === "band" ? 28 : 19;
  const text = clip(label, room - indent);
  const node = svg`<g>${drawMark(symbol, color, dash)}<text x=${indent} y="14">${text}</text></g>`;
  return {node, width: indent + textWidth(text), height: 20};
}

function drawMark(symbol: NonNullable<Swatch["symbol"]>, color: string, dash?: string): SVGElement {
  const stroke = (width: number) => ({fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dash});
  switch (symbol) {
    case "line":
      return svg`<path d="M0,10h22" ${stroke(2)} />`;
    case "rule":
      return svg`<path d="M9,2v16" ${stroke(1.5)} />`;
    case "band":
      return svg`<rect y="4" width="22" height="12" fill=${color} fill-opacity="0.3" />`;
    case "outline":
      return svg`<rect x="1" y="4" width="12" height="12" ${stroke(2)} />`;
    case "ring":
      return svg`<circle cx="7" cy="10" r="5" ${stroke(1.5)} />`;
    default:
      return svg`<path transform="translate(7,10)" d=${symbolPath(symbol, 76)} fill=${color} />`;
  }
}

function drawRamp({label, ramp, ticks}: Ramp, width: number, theme: Theme): Item {
  const step = width / RAMP_STEPS;
  const anchor = (at: number) => (at < 0.04 ? "start" : at > 0.96 ? "end" : "middle");
  const shades = d3.create("svg:g").attr("shape-rendering", "crispEdges");
  shades
    .selectAll()
    .data(d3.range(RAMP_STEPS))
    .join("path")
    .attr("d", (i) => `M${i * step},17h${step}v9h${-step}z`)
    .attr("fill", (i) => ramp(i / (RAMP_STEPS - 1)));
  const node = svg`<g>
    <text y="11">${clip(label, width)}</text>
    ${shades.node()}
    <path d=${ticks.map(({at}) => `M${0.5 + at * (width - 1)},26v4`).join("")} stroke=${theme.muted} />
    ${ticks.map(
      ({at, label}) =>
        svg`<text x=${at * width} y="42" font-size="11" fill=${theme.muted} text-anchor=${anchor(at)}>${label}</text>`
    )}
  </g>`;
  return {node, width, height: 48};
}
