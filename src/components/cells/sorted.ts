import * as Plot from "npm:@observablehq/plot";
import {min, range} from "npm:d3";
import {harmonic} from "../../engine/stats/fdr.js";
import type {Weighting} from "../../engine/tables/schema.js";
import {chart, placer, wholeAxis} from "../chart.js";
import type {Control} from "../controls.js";
import {figure} from "../figure.js";
import {formatP} from "../format.js";
import {type PScale, pScale} from "../scale.js";
import {weightingLabels} from "../theme.js";
import {nearest, pointable} from "../tooltip.js";
import {type Cell, type CellTest, byEvidence, cellName, correctionNames} from "./cell.js";
import {comparisonLabel} from "./heatmap.js";
import type {Comparison} from "./tests.js";

const BY_DASH = "5 3";

/** An axis for positions on a p-value scale, with the smallest p at its far end. */
export function pAxis({ticks}: PScale, label: string): Plot.ScaleOptions {
  const labels = new Map(ticks.map(({at, label}) => [at, label]));
  return {label, domain: [0, 1], ticks: [...labels.keys()], tickFormat: (at) => labels.get(at), grid: true};
}

/** The p-values in order, against the thresholds of both corrections. */
export function sortedP(comparison: Comparison, control: Control<Cell>): HTMLElement {
  const {weighting, weighted, unweighted, rule} = comparison;
  const cells = weighted.length;
  const price = harmonic(cells);
  const ordered = (weighting: Weighting, tests: CellTest[]) =>
    byEvidence(tests).map(({system_a, system_b, p, floor}, i) => {
      const threshold = ((i + 1) * rule.level) / cells;
      return {
        weighting,
        order: i + 1,
        system_a,
        system_b,
        p,
        floor,
        bh_threshold: threshold,
        by_threshold: threshold / price
      };
    });
  const [plain, weighed] = [ordered("uniform", unweighted), ordered(weighting, weighted)];
  const points = [...plain, ...weighed];
  const scale = pScale(Math.min(min(points, ({p}) => p) ?? 1, rule.level / cells / price));
  return figure({
    name: "sorted-p-values",
    title: "The p-values in order",
    subtitle: comparisonLabel(comparison),
    caption: "A correction rejects every cell up to the last one that lies on or above its line.",
    legend: (theme) => [
      {label: weightingLabels.uniform, color: theme.weighting.uniform, symbol: "ring"},
      {label: weightingLabels[weighting], color: theme.weighting[weighting], symbol: "circle"},
      {label: `${correctionNames.bh} (BH) threshold`, color: theme.foreground, symbol: "line"},
      {label: `${correctionNames.by} (BY) threshold`, color: theme.foreground, symbol: "line", dash: BY_DASH}
    ],
    render(frame) {
      const {theme} = frame;
      const at = {x: "order", y: ({p}: {p: number}) => scale.position(p)};
      const orders = cells > 1 ? range(1, cells + 1) : [0, 2];
      const threshold = (price: number) => ({
        x: (order: number) => order,
        y: (order: number) => scale.position(((cells > 1 ? order : 1) * rule.level) / cells / price),
        strokeWidth: 1.25
      });
      const plot = chart(frame, {
        height: 330,
        x: wholeAxis(frame, "Cells, from the smallest p", [1, cells]),
        y: pAxis(scale, "p"),
        marks: [
          Plot.line(orders, {...threshold(1), className: "bh"}),
          Plot.line(orders, {...threshold(price), strokeDasharray: BY_DASH, className: "by"}),
          Plot.dot(plain, {...at, r: 3.6, stroke: theme.weighting.uniform, strokeWidth: 1, className: "unweighted"}),
          Plot.dot(weighed, {...at, r: 2.3, fill: theme.weighting[weighting], className: "weighted"})
        ]
      });
      const place = placer(plot);
      const find = nearest(points, (point) => place(point.order, at.y(point)));
      return pointable(plot, {
        find,
        describe: (point) => [
          cellName(point),
          `${weightingLabels[point.weighting]}: p ${formatP(point.p, point.floor)}`
        ],
        choose: (point) => control.choose(point)
      });
    },
    data: () => points
  });
}
