import * as Plot from "npm:@observablehq/plot";
import {thresholdLadder} from "../../engine/stats/connections/components.js";
import {ALPHA} from "../../engine/tables/schemas/connections.js";
import {chart, logAxis, placer} from "../chart.js";
import {type LegendEntry, figure} from "../figure.js";
import {formatList, formatP} from "../format.js";
import {nearest, pointable} from "../tooltip.js";
import {beyond, floorOf, sizePhrase} from "./levels.js";
import {type Subnetwork, type View, counterpart, heading} from "./view.js";

type Step = Subnetwork["test"];

const isFound = ({p_fwer}: Step) => p_fwer <= ALPHA;

/** The thresholds at which a subnetwork is found, with runs of them as ranges. */
export function lastingSentence(steps: readonly Step[]): string {
  const runs: Step[][] = [];
  steps.forEach((step, k) => {
    if (isFound(step)) (k > 0 && isFound(steps[k - 1]) ? runs.at(-1)! : runs[runs.push([]) - 1]).push(step);
  });
  if (runs.length === 0) return `At no threshold does it have family-wise p ≤ ${ALPHA}.`;
  const spans = runs.map((run) =>
    run.length > 1 ? `from ${run[0].threshold} to ${run.at(-1)!.threshold}` : `at ${run[0].threshold}`
  );
  return `Among the thresholds tried, it has family-wise p ≤ ${ALPHA} ${formatList(spans)}.`;
}

/** One subnetwork followed through every threshold. */
export function persistenceFigure(
  view: View,
  chosen: Subnetwork,
  subnetworksAt: (threshold: number) => Subnetwork[],
  choose: (threshold: number) => void
): HTMLElement {
  const ladder = thresholdLadder(view.manifest.settings.threshold);
  const steps = ladder.flatMap((threshold) => counterpart(chosen, subnetworksAt(threshold))?.test ?? []);
  const place = {x: "threshold", y: "edges"};
  return figure({
    name: "subnetwork-thresholds",
    title: "Does it last?",
    subtitle: `${heading(view)} At a lower threshold, the subnetwork that holds it; at a higher one, its largest piece. ${lastingSentence(steps)}`,
    legend: (theme): LegendEntry[] => [
      {label: `Family-wise p ≤ ${ALPHA}, by extent`, color: theme.foreground, symbol: "circle"},
      {label: "A larger p", color: theme.muted, symbol: "ring"},
      {label: "Shown", color: theme.chosen, symbol: "ring"}
    ],
    render(frame) {
      const {theme} = frame;
      const plot = chart(frame, {
        height: 220,
        x: {label: "Threshold", domain: [ladder[0], ladder.at(-1)!], inset: 10},
        y: {
          tickFormat: (tick: number) => (Number.isInteger(tick) ? String(tick) : ""),
          ...logAxis(
            steps.map(({edges}) => edges),
            "Connections"
          )
        },
        marks: [
          Plot.line(steps, {...place, stroke: theme.faint}),
          Plot.dot(
            steps.filter((step) => !isFound(step)),
            {...place, r: 3.5, fill: theme.background, stroke: theme.muted}
          ),
          Plot.dot(steps.filter(isFound), {...place, r: 4, fill: theme.foreground, className: "found"}),
          Plot.dot([chosen.test], {...place, r: 8, stroke: theme.chosen, strokeWidth: 2})
        ]
      });
      const at = placer(plot);
      return pointable(plot, {
        find: nearest(steps, ({threshold, edges}) => at(threshold, edges)),
        describe: ({threshold, edges, nodes, p_fwer}) => [
          beyond(threshold, view.contrast),
          sizePhrase(edges, nodes),
          `Family-wise p: ${formatP(p_fwer, floorOf(view.findings.subnetworks))}`
        ],
        choose: ({threshold}) => choose(threshold)
      });
    },
    data: () => steps
  });
}
