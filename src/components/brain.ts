import {max, mean, sort} from "npm:d3";
import type {Row} from "../engine/tables/schema.js";
import {type Plane, planes} from "../engine/tables/silhouette.js";
import {drawBackdrop} from "./brain/backdrop.js";
import type {Point} from "./brain/human.js";
import {type Position, type Shape, project, shapeOf} from "./brain/shape.js";
import {silhouette} from "./brain/silhouette.js";
import {drawing} from "./chart.js";
import type {Frame, Panel} from "./figure.js";
import {symbolPath} from "./figure/legend.js";
import type {SymbolName, Theme} from "./theme.js";
import {nearest, pointable} from "./tooltip.js";

type Node = Row<"nodes">;

export interface BrainEdge {
  source: Node;
  target: Node;
  value: number;
}

export interface BrainOptions {
  /** A node without a look is drawn faintly. `size` multiplies its area. */
  look(node: Node, theme: Theme): {color: string; symbol: SymbolName; ring?: boolean; size?: number} | undefined;
  describe(node: Node): string[];
  choose?(node: Node): void;
  edges?: readonly BrainEdge[];
}

interface View {
  title: string;
  plane: Plane;
  /** How near a position is to the reader. */
  nearness(position: Position): number;
}

const VIEWS: View[] = [
  {title: "Axial, from above", plane: "axial", nearness: ([, , z]) => z},
  {title: "Sagittal, from the right", plane: "sagittal", nearness: ([x]) => x},
  {title: "Coronal, from behind", plane: "coronal", nearness: ([, y]) => -y}
];

const MARGIN = 8;
/** The room below a view for the names of its sides. */
const FOOT = 12;

export const NEGATIVE_DASH = "4 2.5";

const isPlaced = ({x, y, z}: Node) => x !== null && y !== null && z !== null;
const positionOf = ({x, y, z}: Node) => [x, y, z] as Position;

export function hasCoordinates(nodes: readonly Node[]): boolean {
  return nodes.filter(isPlaced).length > 2;
}

/** The three views, on one scale, with the brain's left at the left. */
export function brainPanels(nodes: readonly Node[], options: BrainOptions): Panel[] {
  const placed = nodes.filter(isPlaced);
  let shape: Shape | undefined;
  return VIEWS.map((view) => ({
    title: view.title,
    render: (frame) => drawView(frame, placed, (shape ??= shapeOf(placed.map(positionOf), silhouette)), view, options)
  }));
}

/** A figure travels without the report's warnings, so it says itself if the names have the sides the other way. */
function sidesOf(plane: Plane, nodes: Node[]): string[] {
  if (plane === "sagittal") return ["Back", "Front"];
  const [left, right] = ["left", "right"].map((side) =>
    mean(nodes, ({hemisphere, x}) => (hemisphere === side ? x : null))
  );
  return left! > right! ? ["L (named R)", "R (named L)"] : ["L", "R"];
}

function drawView(
  {width, theme, beside}: Frame,
  nodes: Node[],
  shape: Shape,
  view: View,
  options: BrainOptions
): Element {
  const {look, describe, choose, edges = []} = options;
  const [x, y, z] = shape.bounds;
  const [across, up] = planes[view.plane].map((axis) => shape.bounds[axis]);
  const zoom = (width - 2 * MARGIN) / Math.max(x.span, y.span, z.span);
  const height = Math.ceil((beside ? Math.max(y.span, z.span) : up.span) * zoom) + 2 * MARGIN + FOOT;
  const toDrawing = ([a, b]: Point): Point => [
    width / 2 + (a - across.middle) * zoom,
    (height - FOOT) / 2 - (b - up.middle) * zoom
  ];
  const place = (node: Node) => toDrawing(project(positionOf(node), view.plane));
  const root = drawing(width, height);
  drawBackdrop(root, shape, view.plane, toDrawing, theme);
  const reach = Math.max((across.span * zoom) / 2, Math.min(70, width / 2));
  root
    .append("g")
    .attr("fill", theme.muted)
    .attr("font-size", 11)
    .selectAll()
    .data(sidesOf(view.plane, nodes))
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
  const marks = sort(nodes, (node) => view.nearness(positionOf(node))).map((node) => ({
    at: place(node),
    look: look(node, theme)
  }));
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
    .attr("fill", theme.muted)
    .attr("fill-opacity", 0.55);
  root
    .append("g")
    .attr("class", "nodes")
    .attr("stroke", theme.background)
    .attr("stroke-width", 0.6)
    .selectAll()
    .data(marks.filter(({look}) => look))
    .join("path")
    .attr("transform", ({at}) => `translate(${at})`)
    .attr("d", ({look}) => symbolPath(look!.symbol, area * (look!.size ?? 1)))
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
  return pointable(root.node()!, {find: nearest(nodes, place), describe, choose});
}
