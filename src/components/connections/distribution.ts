import * as Plot from "npm:@observablehq/plot";
import type {Row} from "../../engine/tables/schema.js";
import {
  FEWEST_SUMMARISED,
  SUMMARISED_CONNECTIONS,
  SUMMARISED_SUBNETWORKS
} from "../../engine/tables/schemas/connections.js";
import {chart, rows} from "../chart.js";
import {type Loaded, rowsOf} from "../data.js";
import {html} from "../dom.js";
import {type LegendEntry, figure} from "../figure.js";
import {formatCount} from "../format.js";
import {edgeLabel} from "../study.js";
import type {View} from "./view.js";

type Place = Partial<Row<"distributions">> & {level: keyof typeof SUBJECTS};

const SUBJECTS = {
  nodes: {name: "node", title: "Its mean edge", caution: "", covered: "every node"},
  connections: {
    name: "connection",
    title: "Its strength",
    caution: " The strongest of many connections overstates its effect.",
    covered: `the ${SUMMARISED_CONNECTIONS} strongest connections`
  },
  subnetworks: {
    name: "subnetwork",
    title: "The mean of its connections",
    caution:
      " Its connections were chosen for their t, so this overstates the effect, and would show one even by chance.",
    covered: `the ${SUMMARISED_SUBNETWORKS} largest subnetworks at each threshold`
  }
};

/** Each group's values at one place, or a note that says why the report has none. */
export function distributionFigure(
  view: View,
  table: Loaded<"distributions">,
  place: Place,
  name: string
): HTMLElement {
  const subject = SUBJECTS[place.level];
  const own = rowsOf(table, {contrast: view.contrast.name, ...place});
  if (own.length === 0)
    return html`<p class="aside">
      The report holds distributions for ${subject.covered}, in groups of ${FEWEST_SUMMARISED} people or more.
    </p>`;
  const y = (_: unknown, row: number) => row;
  return figure({
    name: `${subject.name}-distribution`,
    title: subject.title,
    subtitle: `${name}. Values are unadjusted, and brackets count scans.${subject.caution}`,
    legend: ({muted, categories, foreground}): LegendEntry[] => [
      {label: "10th to 90th percentile", color: muted, symbol: "line"},
      {label: "Quartiles, split at the median", color: categories[0], symbol: "band"},
      {label: "Mean", color: foreground, symbol: "diamond"}
    ],
    render(frame) {
      const {muted, categories, foreground} = frame.theme;
      const box = {y1: (_: unknown, row: number) => row - 0.25, y2: (_: unknown, row: number) => row + 0.25};
      return chart(frame, {
        ...rows(
          frame,
          own.map(({population, scans}) => `${population} (${formatCount(scans)})`),
          40
        ),
        x: {label: edgeLabel(view.manifest), grid: true, inset: 8},
        marks: [
          Plot.ruleY(own, {y, x1: "p10", x2: "p90", stroke: muted, strokeWidth: 2}),
          Plot.rect(own, {...box, x1: "p25", x2: "p75", fill: categories[0], fillOpacity: 0.3, className: "boxes"}),
          Plot.ruleX(own, {...box, x: "median", stroke: categories[0], strokeWidth: 2}),
          Plot.dot(own, {y, x: "mean", symbol: "diamond", fill: foreground, r: 4, className: "means"})
        ]
      });
    },
    data: () => own
  });
}
