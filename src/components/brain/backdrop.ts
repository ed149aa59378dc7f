import {type Selection, curveBasisClosed, curveCatmullRom, curveCatmullRomClosed, interpolateLab, line} from "npm:d3";
import type {Plane} from "../../engine/tables/silhouette.js";
import type {Theme} from "../theme.js";
import type {Point} from "./human.js";
import type {Shape} from "./shape.js";

/** Draws a brain's outline and folds. `place` takes a point of the plane to the drawing. */
export function drawBackdrop(
  root: Selection<SVGSVGElement, undefined, null, undefined>,
  {kind, parts}: Shape,
  plane: Plane,
  place: (point: Point) => Point,
  theme: Theme
): void {
  // A drawn brain passes through its points. A measured one is smoothed between them.
  const closed = line()
    .curve(kind === "human" ? curveCatmullRomClosed : curveBasisClosed)
    .digits(1);
  const open = line().curve(curveCatmullRom).digits(1);
  const tint = interpolateLab(theme.background, theme.muted);
  const backdrop = root
    .append("g")
    .attr("class", "outline")
    .attr("data-outline", kind)
    .attr("fill", "none")
    .attr("stroke-linecap", "round")
    .attr("stroke-linejoin", "round");
  for (const {edge, fissures = [], folds = []} of parts[plane]) {
    backdrop
      .append("path")
      .attr("d", closed(edge.map(place)))
      .attr("fill", tint(0.06))
      .attr("stroke", tint(0.7));
    for (const [lines, strength] of [
      [folds, 0.25],
      [fissures, 0.45]
    ] as const) {
      const path = lines.map((one) => open(one.map(place))).join("");
      if (path) backdrop.append("path").attr("d", path).attr("stroke", tint(strength));
    }
  }
}
