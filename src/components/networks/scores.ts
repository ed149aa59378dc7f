import * as Plot from "npm:@observablehq/plot";
import {extent, max, sort} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {chart, logAxis, rows, wholeAxis} from "../chart.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {capitalize, formatNumber} from "../format.js";
import {type Weighted, populationLabel} from "../study.js";
import {weightingLabels} from "../theme.js";
import {estimatorName} from "./sentences.js";

type Score = Row<"held_out">;

const SHORT_NAMES: [RegExp, string][] = [
  [/-weighted average| average| estimate/, ""],
  [/^rank-(\d+) (.*)/, "$2, rank $1"]
];

/** Errors are shown over the plain mean's, unless that is too small to measure. */
function measure(scores: readonly Score[]): {label: string; relative: boolean; of(score: Score): number} {
  const relative = scores.every((score) => score.relative !== null);
  return {
    relative,
    label: relative ? "Held-out error, over the plain mean's" : "Held-out error",
    of: (score) => (relative ? score.relative! : score.error)
  };
}

/** Every estimator of one population: truncations at the study's rank, and at the recommended one. */
export function heldOutFigure(scores: Score[], population: string, manifest: Manifest): HTMLElement {
  const shown = sort(
    scores.filter(({rank, recommended}) => rank === null || rank === manifest.rank || recommended),
    ({error}) => error
  );
  const {label, relative, of} = measure(shown);
  const names = shown.map((score) =>
    capitalize(SHORT_NAMES.reduce((name, [from, to]) => name.replace(from, to), estimatorName(score)))
  );
  const points = shown.map((score, y) => ({...score, x: of(score), y, reach: relative ? 2 * (score.se ?? 0) : 0}));
  return figure({
    name: "held-out",
    title: "The held-out error of every estimator",
    subtitle: `${populationLabel(population)}. Lower is better.${relative ? " Bars are ± 2 standard errors, and the line at 1 is the plain mean." : ""}`,
    legend: (theme) => [
      {
        label: population === POOLED ? "Recommended" : "Recommended for this group alone",
        color: theme.categories[1],
        symbol: "star"
      },
      {label: "Others", color: theme.foreground, symbol: "circle"}
    ],
    render: (frame) =>
      chart(frame, {
        ...rows(frame, names, 30),
        marginRight: 48,
        x: {label: frame.width < 480 && relative ? "Over the plain mean's" : label, grid: true, nice: true},
        marks: [
          relative ? Plot.ruleX([1], {stroke: frame.theme.muted}) : null,
          Plot.ruleY(points, {
            y: "y",
            x1: ({x, reach}) => Math.max(0, x - reach),
            x2: ({x, reach}) => x + reach,
            strokeWidth: 1.5
          }),
          Plot.dot(
            points.filter(({recommended}) => !recommended),
            {x: "x", y: "y", r: 3.5, fill: "currentColor"}
          ),
          Plot.dot(
            points.filter(({recommended}) => recommended),
            {x: "x", y: "y", r: 6, symbol: "star", fill: frame.theme.categories[1]}
          ),
          Plot.text(points, {y: "y", text: ({x}) => formatNumber(x), frameAnchor: "right", dx: 46, className: "errors"})
        ]
      }),
    data: () => scores
  });
}

export interface SpectrumView {
  population: string;
  weighting: Weighted;
  rank: number;
}

/** The spectrum, and beside it the held-out error of the truncation at each rank. */
export function spectrumFigure(
  spectra: Row<"spectra">[],
  scores: Score[],
  manifest: Manifest,
  view: SpectrumView
): HTMLElement {
  const {population, weighting, rank} = view;
  const eigenvalues = spectra.filter(
    (row) => row.population === population && [weighting, "uniform"].includes(row.weighting)
  );
  const sweeps = scores.filter(({estimator}) => ["mean-lowrank", "robust-lowrank"].includes(estimator));
  const chosen = `The study's rank, ${manifest.rank}`;
  const rules = ({theme}: Frame) => [
    Plot.ruleX([manifest.rank], {stroke: theme.foreground, strokeDasharray: "4 3"}),
    rank === manifest.rank ? null : Plot.ruleX([rank], {stroke: theme.muted})
  ];

  const spectrum = (frame: Frame) => {
    const {theme} = frame;
    // Eigenvalues that are zero but for rounding would stretch a logarithmic axis over many empty decades.
    const floor = max(eigenvalues, ({eigenvalue}) => Math.abs(eigenvalue))! * 1e-6 || 1;
    const at = {x: "index", y: ({eigenvalue}: Row<"spectra">) => Math.max(floor, Math.abs(eigenvalue))};
    const [plain, weighted] = ["uniform", weighting].map((name) => eigenvalues.filter((row) => row.weighting === name));
    return chart(frame, {
      x: wholeAxis(frame, "Eigenvalue, from the largest", extent(eigenvalues, ({index}) => index) as number[]),
      y: logAxis(eigenvalues.map(at.y), "Magnitude"),
      marks: [
        rules(frame),
        Plot.dot(plain, {...at, r: 4.2, stroke: theme.weighting.uniform, strokeWidth: 1}),
        Plot.dot(weighted, {...at, r: 2.6, fill: theme.weighting[weighting], className: "weighted"}),
        Plot.text(
          weighted.filter(({eigenvalue}) => eigenvalue < 0),
          {...at, text: () => "−", dy: -10}
        )
      ]
    });
  };

  const errors = (frame: Frame) => {
    const {label, relative, of} = measure(sweeps);
    const [plain, robust] = ["mean-lowrank", "robust-lowrank"].map((name) =>
      sweeps.filter(({estimator}) => estimator === name)
    );
    const at = {x: "rank", y: of};
    const values = [...sweeps.map(of), ...(relative ? [1] : [])];
    return chart(frame, {
      x: wholeAxis(frame, "Rank d", manifest.ranks),
      y: values.every((value) => value > 0) ? logAxis(values, label) : {label, grid: true},
      marks: [
        rules(frame),
        relative ? Plot.ruleY([1], {stroke: frame.theme.muted}) : null,
        Plot.dot(plain, {...at, r: 4.2, stroke: frame.theme.weighting.uniform, strokeWidth: 1}),
        Plot.line(robust, {...at, stroke: frame.theme.weighting.robust, strokeWidth: 2})
      ]
    });
  };

  return figure({
    name: "spectrum",
    title: sweeps.length > 0 ? "The spectrum, and the error at each rank" : "The spectrum",
    subtitle: `${populationLabel(population)}.${eigenvalues.some(({eigenvalue}) => eigenvalue < 0) ? " A minus sign marks a negative eigenvalue." : ""}${sweeps.length > 0 && measure(sweeps).relative ? " A truncation below the line at 1 beats the plain mean." : ""}`,
    legend: (theme): LegendEntry[] => [
      {label: weightingLabels.uniform, color: theme.weighting.uniform, symbol: "ring"},
      {label: weightingLabels[weighting], color: theme.weighting[weighting], symbol: "circle"},
      ...(sweeps.length > 0
        ? [{label: "Error with robust weights", color: theme.weighting.robust, symbol: "line" as const}]
        : []),
      {label: chosen, color: theme.foreground, symbol: "rule", dash: "4 3"},
      ...(rank === manifest.rank ? [] : [{label: `d = ${rank}`, color: theme.muted, symbol: "rule" as const}])
    ],
    panels: [
      {title: "Eigenvalues of the average", render: spectrum},
      ...(sweeps.length > 0 ? [{title: "Truncating at each rank", render: errors}] : [])
    ],
    data: () => [...eigenvalues, ...sweeps]
  });
}
