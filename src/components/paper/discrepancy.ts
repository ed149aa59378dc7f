import {sort} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {discrepancyCurves} from "../communities/curves.js";
import type {FigureOptions} from "../figure.js";

/** The paper's Figure 2: a lettered panel for each group, and last one for everyone. */
export function figureTwo(points: readonly Row<"discrepancy">[], {groups}: Manifest): FigureOptions {
  const populations = [...(groups.length > 1 ? groups.map(({name}) => name) : []), POOLED];
  const curves = discrepancyCurves(
    sort(points, ({communities}) => communities),
    populations,
    "residual"
  );
  const lettered = curves.panels!.map((panel, k) => ({
    ...panel,
    title: `(${String.fromCharCode(97 + (k % 26))}) ${panel.title}`
  }));
  return {
    ...curves,
    name: "paper-figure-2",
    title: "Figure 2. The nodes whose community depends on the weights",
    panels: lettered.length > 1 ? lettered : curves.panels
  };
}
