import * as Plot from "npm:@observablehq/plot";
import {max, sort} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {chart, rows} from "../chart.js";
import {type Loaded, rowsOf} from "../data.js";
import {type Frame, figure} from "../figure.js";
import {capitalize, formatCount, formatNumber, paragraph, plural} from "../format.js";
import {levelPhrase, weightsPhrase} from "../study.js";
import {pointable} from "../tooltip.js";
import {type Cell, cellKey, cellName} from "./cell.js";
import {contrastLabel, effectNoun} from "./phrases.js";
import type {SubjectTest} from "./tests.js";
import {formatInterval} from "./verdict-sentences.js";

type Estimate = Pick<Row<"site_effects">, "site" | "estimate" | "ci_low" | "ci_high" | "people">;

/** One cell's estimate at each site, the largest site first, and that of all of them together. */
export interface Forest {
  cell: Cell;
  contrast: Contrast;
  sites: Estimate[];
  together: Estimate;
}

/** `test` is the cell's under the findings' weighting. An omnibus test has no estimate, and so no forest. */
export function forestOf(table: Loaded<"site_effects">, contrast: Contrast, test?: SubjectTest): Forest | undefined {
  if (!test || !("estimate" in test)) return;
  const own = rowsOf<"site_effects">(table, {contrast: contrast.name}).filter((row) => cellKey(row) === cellKey(test));
  const {estimate, ci_low, ci_high, people} = test;
  const together = {site: "All sites", estimate, ci_low, ci_high, people};
  return own.length > 0 ? {cell: test, contrast, sites: sort(own, (row) => -row.people), together} : undefined;
}

/** How far the sites agree. */
export function sitesSentence({contrast, sites, together}: Forest): string {
  const agreeing = sites.filter(({estimate}) => estimate * together.estimate > 0).length;
  const absent = contrast.sites! - sites.length;
  return paragraph(
    `Taken alone, ${agreeing} of ${plural(sites.length, "site")} ${agreeing === 1 ? "gives" : "give"} an estimate of the same sign as all together.`,
    absent > 0 &&
      `${plural(absent, "other site has", "other sites have")} too few people, or only one side, to give one.`
  );
}

export function forestFigure(forest: Forest, {settings, weighting, rank}: Manifest): HTMLElement {
  const {cell, contrast, sites, together} = forest;
  const points = [...sites, together].map((row, y) => {
    const name = row === together ? row.site : levelPhrase(settings.site!, row.site);
    return {...row, y, label: `${name} (${formatCount(row.people)})`};
  });
  const [own, pooled] = [points.slice(0, -1), points.slice(-1)];
  const render = (frame: Frame) => {
    const {theme} = frame;
    const plot = chart(frame, {
      ...rows(
        frame,
        points.map(({label}) => label),
        Math.max(19, 150 / points.length)
      ),
      x: {label: `${capitalize(effectNoun(contrast))}, with its 95% interval`, nice: true, inset: 6},
      r: {domain: [0, max(sites, ({people}) => people)!], range: [0, 6]},
      marks: [
        Plot.ruleX([0], {stroke: theme.muted}),
        Plot.ruleX([together.estimate], {stroke: theme.foreground, strokeDasharray: "3 3"}),
        Plot.ruleY(own, {y: "y", x1: "ci_low", x2: "ci_high", stroke: theme.categories[0], strokeWidth: 1.5}),
        Plot.dot(own, {
          x: "estimate",
          y: "y",
          r: "people",
          symbol: "square",
          fill: theme.categories[0],
          className: "sites"
        }),
        Plot.ruleY(pooled, {y: "y", x1: "ci_low", x2: "ci_high", strokeWidth: 2}),
        Plot.dot(pooled, {x: "estimate", y: "y", r: 5, symbol: "diamond", fill: theme.foreground})
      ]
    });
    return pointable(plot, {
      find: (_, y) => points[Math.round(plot.scale("y")!.invert!(y))],
      describe: (row) => [row.label, `${formatNumber(row.estimate)} (${formatInterval(row)})`]
    });
  };
  return figure({
    name: "cell-sites",
    title: "Each site's own estimate",
    subtitle: `${cellName(cell)}: ${contrastLabel(contrast)}, with ${weightsPhrase(weighting, rank)}. The number of people is in brackets.`,
    caption: `${sitesSentence(forest)} A small site's interval may include 0 even where the effect is real.`,
    legend: (theme) => [
      {label: "One site; area by people", color: theme.categories[0]},
      {label: together.site, color: theme.foreground, symbol: "diamond"},
      {label: "Its estimate", color: theme.foreground, symbol: "line", dash: "3 3"}
    ],
    maxPanelWidth: 720,
    render,
    data: () => [...sites, together]
  });
}
