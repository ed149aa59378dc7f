import * as Plot from "npm:@observablehq/plot";
import {groupSort, groups, mean, sum} from "npm:d3";
import {rows} from "../chart.js";
import {figure} from "../figure.js";
import {inRows, scanPlot} from "../people.js";
import {levelPhrase} from "../study.js";
import {type ScanView, type WeighedScan, viewLegend} from "./scans.js";
import {EQUAL_SHARE, RELATIVE_WEIGHT, describeWeight, weightRows, weightingPanels} from "./spread.js";

type Placed = Pick<WeighedScan, "site" | "relative">;

const meanWeight = (scans: readonly Placed[]) => mean(scans, ({relative}) => relative)!;

/** The share of the weights' variance that lies between the sites' means: η² of a one-way analysis of variance. */
export function siteShare(scans: readonly Placed[]): number {
  const center = meanWeight(scans);
  const between = sum(
    groups(scans, ({site}) => site),
    ([, own]) => own.length * (meanWeight(own) - center) ** 2
  );
  return between && between / sum(scans, ({relative}) => (relative - center) ** 2);
}

/** Whether there are sites to compare, and scans to compare them with. */
export function hasSites(scans: readonly Pick<Placed, "site">[]): boolean {
  const placed = scans.flatMap(({site}) => site ?? []);
  const {size} = new Set(placed);
  return size > 1 && size < placed.length;
}

export function weightBySite(sides: readonly WeighedScan[][], column: string, view: ScanView): HTMLElement {
  const placed = sides.map((scans) => scans.filter(({site}) => site !== null));
  const sites = groupSort(
    placed[0],
    (own) => -meanWeight(own),
    ({site}) => site!
  );
  const names = sites.map((site) => levelPhrase(column, site));
  return figure({
    name: "weight-by-site",
    title: "Weight by site",
    subtitle: `Sites are in order of their mean residual weight. ${EQUAL_SHARE}`,
    legend: (theme) => [
      ...viewLegend(theme, view, placed[0]),
      {label: "The site's mean", color: theme.foreground, symbol: "rule"}
    ],
    panels: weightingPanels(placed, (frame, scans, most) => {
      const bySite = scans.map(({id, group, site, flag, relative}) => ({id, group: site!, own: group, flag, relative}));
      const points = inRows(
        bySite.map((scan) => ({...scan, x: scan.relative})),
        sites
      ).map((point) => ({...point, group: point.own}));
      const means = sites.map((name) => meanWeight(scans.filter(({site}) => site === name)));
      const tick = {
        x: (value: number) => value,
        y1: (_: number, i: number) => i - 0.42,
        y2: (_: number, i: number) => i + 0.42
      };
      return scanPlot(frame, points, {
        ...view,
        ...rows(frame, names, Math.max(24, 150 / sites.length)),
        marginTop: 18,
        x: {label: RELATIVE_WEIGHT, domain: [0, most], grid: true, inset: 16},
        marks: [Plot.ruleX([1], {stroke: frame.theme.muted})],
        overlay: [Plot.ruleX(means, {...tick, strokeWidth: 2, className: "means"})],
        describe: describeWeight
      });
    }),
    maxPanelWidth: 680,
    data: () => weightRows(placed, "site")
  });
}
