/** The paper's Figure 3, and how its test behaves when there is nothing to find. */

import * as Plot from "npm:@observablehq/plot";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import type {Rule} from "../cells/cell.js";
import {heatmapOptions} from "../cells/heatmap.js";
import {type Comparison, compare} from "../cells/tests.js";
import {chart, rows} from "../chart.js";
import type {Loaded} from "../data.js";
import {type FigureOptions, figure} from "../figure.js";
import {formatPercent, plural} from "../format.js";
import {weightsPhrase} from "../study.js";
import type {Theme} from "../theme.js";

export const PAPER_RULE: Rule = {correction: "bh", level: 0.01};

/** The paper's red and yellow. */
const outlines = (theme: Theme) => ({both: theme.positive, alone: theme.categories[4]});

/** The contrasts that set one group's average against another's. */
export function groupContrasts({contrasts}: Pick<Manifest, "contrasts">): Contrast[] {
  return contrasts.filter(({kind}) => kind === "difference");
}

/** The edge test as the paper runs it, at the study's rank. */
export function paperTest(edge_tests: Loaded<"edge_tests">, contrast: Contrast, manifest: Manifest): Comparison {
  const {rank} = manifest;
  return compare({edge_tests}, manifest, {test: "edges", contrast, weighting: "residual", rank, rule: PAPER_RULE});
}

export function figureThree(comparison: Comparison, manifest: Manifest): FigureOptions {
  const options = heatmapOptions(comparison, manifest, {outlines});
  return {
    ...options,
    name: "paper-figure-3",
    title: "Figure 3. The cells in which the two groups' averages differ",
    panels: options.panels!.map((panel, k) => ({...panel, title: ["(a) Unweighted", "(b) Weighted"][k]}))
  };
}

/** At the paper's level: the edge test of each panel, then the test that findings rest on. */
export function paperCalibration(
  calibration: readonly Row<"calibration">[],
  {name}: Contrast,
  manifest: Pick<Manifest, "weighting">
): Row<"calibration">[] {
  const own = calibration.filter(({contrast, level}) => contrast === name && level === PAPER_RULE.level);
  return [
    ["edges", "uniform"],
    ["edges", "residual"],
    ["subjects", manifest.weighting]
  ].flatMap(([test, weighting]) => own.filter((row) => row.test === test && row.weighting === weighting));
}

export function calibrationFigure(shown: readonly Row<"calibration">[], {weighting}: Manifest): HTMLElement {
  const names = shown.map((row) =>
    row.test === "subjects" ? "Subject test" : `Edge test, ${row.weighting === "uniform" ? "(a)" : "(b)"}`
  );
  const at = {x: "any_rejection", y: (_: unknown, i: number) => i};
  return figure({
    name: "paper-calibration",
    title: "How often each test rejects a cell when there is nothing to find",
    subtitle: `In ${plural(shown[0].shuffles, "shuffle")} of this study's labels. The subject test, whose sample is people, has ${weightsPhrase(weighting)}.`,
    legend: (theme) => [
      {label: `A valid test: at most about ${formatPercent(PAPER_RULE.level)}`, color: theme.foreground, symbol: "rule"}
    ],
    render: (frame) =>
      chart(frame, {
        ...rows(frame, names, 30),
        marginRight: 44,
        x: {label: "Shuffles with a rejection", domain: [0, 1], tickFormat: "%", grid: true},
        marks: [
          Plot.rectX(shown, {
            x1: 0,
            x2: at.x,
            y1: (_, i) => i - 0.32,
            y2: (_, i) => i + 0.32,
            fill: frame.theme.categories[0]
          }),
          Plot.ruleX([PAPER_RULE.level], {strokeWidth: 1.5}),
          Plot.text(shown, {
            ...at,
            text: ({any_rejection}) => `${+(100 * any_rejection).toFixed(1)}%`,
            textAnchor: "start",
            dx: 8,
            className: "rates"
          })
        ]
      }),
    data: () => shown
  });
}
