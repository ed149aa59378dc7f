import {curveBasisClosed, extent, line, max, mean, range, sort} from "d3";
import type {Row} from "../engine/tables/schema.js";
import {drawing} from "./chart.js";
import type {Frame, Panel} from "./figure.js";
import {symbolPath} from "./figure/legend.js";
import type {SymbolName, Theme} from "./theme.js";
import {nearest, pointable} from "./tooltip.js";

type Node = Row<"nodes">;
type Axis = "x" | "y" | "z";

export interface BrainEdge {
  source: Node;
  target: Node;
  value: number;
}

export interface BrainOptions {
  /** A node without a look is drawn faintly. */
  look(node: Node, theme: Theme): {color: string; symbol: SymbolName; ring?: boolean} | undefined;
  describe(node: Node): string[];
  edges?: readonly BrainEdge[];
}

/** Each view's axes across and up, the axis towards the reader, and the sides at its left and right. */
const VIEWS: {title: string; axes: [Axis, Axis, Axis]; sides: [string, string]}[] = [
  {title: "Axial, from above", axes: ["x", "y", "z"], sides: ["L", "R"]},
  {title: "Sagittal, from the right", axes: ["y", "z", "x"], sides: ["Back", "Front"]},
  {title: "Coronal, from behind", axes: ["x", "z", "y"], sides: ["L", "R"]}
];

const MARGIN = 20;

export const NEGATIVE_DASH = "4 2.5";

const isPlaced = ({x, y, z}: Node) => x !== null && y !== null && z !== null;

export function hasCoordinates(nodes: readonly Node[]): boolean {
  return nodes.filter(isPlaced).length > 2;
}

/** The three views, on one scale. The outline is drawn round the nodes, so that it suits any species and any space. */
export function brainPanels(nodes: readonly Node[], options: BrainOptions): Panel[] {
  const placed = nodes.filter(isPlaced);
  return VIEWS.map((view) => ({title: view.title, render: (frame) => drawView(frame, placed, view, options)}));
}

function drawView(
  {width, theme, beside}: Frame,
  nodes: Node[],
  view: (typeof VIEWS)[number],
  options: BrainOptions
): Element {
  const {look, describe, edges = []} = options;
  const [across, up, depth] = view.axes;
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) => {
    const [low, high] = extent(nodes, (node) => node[axis]) as [number, number];
    return {middle: (low + high) / 2, span: high - low};
  });
  const bounds = {x, y, z};
  const zoom = (width - 2 * MARGIN) / (Math.max(x.span, y.span, z.span) || 1);
  const height = Math.ceil((beside ? Math.max(y.span, z.span) : bounds[up].span) * zoom) + 2 * MARGIN + 12;
  const place = (node: Node): [number, number] => [
    width / 2 + (node[across]! - bounds[across].middle) * zoom,
    (height - 12) / 2 - (node[up]! - bounds[up].middle) * zoom
  ];
  const root = drawing(width, height);
  root
    .append("path")
    .attr("d", outline(nodes.map(place)))
    .attr("fill", theme.faintest)
    .attr("fill-opacity", 0.45)
    .attr("stroke", theme.faint);
  const reach = (bounds[across].span * zoom) / 2;
  root
    .append("g")
    .attr("fill", theme.muted)
    .attr("font-size", 11)
    .selectAll()
    .data(view.sides)
    .join("text")
    .attr("x", (_, side) => width / 2 + (side ? reach : -reach))
    .attr("y", height - 3)
    .attr("text-anchor", (_, side) => (side ? "end" : "start"))
    .text(String);

  const strongest = max(edges, ({value}) => Math.abs(value)) || 1;
  root
    .append("g")
    .attr("class", "edges")
    .attr("stroke-opacity", 0.65)
    .selectAll()
    .data(edges.filter(({source, target}) => isPlaced(source) && isPlaced(target)))
    .join("path")
    .attr("d", ({source, target}) => `M${place(source)}L${place(target)}`)
    .attr("stroke", ({value}) => (value < 0 ? theme.negative : theme.positive))
    .attr("stroke-dasharray", ({value}) => (value < 0 ? NEGATIVE_DASH : null))
    .attr("stroke-width", ({value}) => 0.3 + 1.7 * (value / strongest) ** 2);

  const area = Math.max(10, Math.min(48, (width * width) / (7 * nodes.length)));
  const towardsReader = (node: Node) => (depth === "y" ? -1 : 1) * node[depth]!;
  const marks = sort(nodes, towardsReader).map((node) => ({at: place(node), look: look(node, theme)}));
  const dots = (items: typeof marks, r: number) =>
    items.map(({at: [x, y]}) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`).join("");
  root
    .append("path")
    .attr(
      "d",
      dots(
        marks.filter(({look}) => !look),
        1.3
      )
    )
    .attr("fill", theme.faint);
  root
    .append("g")
    .attr("class", "nodes")
    .attr("stroke", theme.background)
    .attr("stroke-width", 0.6)
    .selectAll()
    .data(marks.filter(({look}) => look))
    .join("path")
    .attr("transform", ({at}) => `translate(${at})`)
    .attr("d", ({look}) => symbolPath(look!.symbol, area))
    .attr("fill", ({look}) => look!.color);
  root
    .append("path")
    .attr(
      "d",
      dots(
        marks.filter(({look}) => look?.ring),
        Math.sqrt(area)
      )
    )
    .attr("fill", "none")
    .attr("stroke", theme.foreground);
  return pointable(root.node()!, {find: nearest(nodes, place), describe});
}

/** A smooth closed curve a little outside the points: their farthest reach in each of several directions. */
function outline(points: [number, number][]): string {
  const center = [mean(points, ([x]) => x)!, mean(points, ([, y]) => y)!];
  const step = Math.PI / 10;
  const reaches = range(20).map((k) => {
    const [dx, dy] = [Math.cos(k * step), Math.sin(k * step)];
    return max(points, ([x, y]) => (x - center[0]) * dx + (y - center[1]) * dy)! + 12;
  });
  const corners = reaches.map((reach, k): [number, number] => {
    const slide = (reaches[(k + 1) % reaches.length] - reach * Math.cos(step)) / Math.sin(step);
    const [dx, dy] = [Math.cos(k * step), Math.sin(k * step)];
    return [center[0] + reach * dx - slide * dy, center[1] + reach * dy + slide * dx];
  });
  return line().curve(curveBasisClosed)(corners)!;
}
