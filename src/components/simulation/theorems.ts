import * as Plot from "npm:@observablehq/plot";
import type {NoiseKind} from "../../engine/stats/simulation/noise.js";
import type {Summary} from "../../engine/stats/simulation/tally.js";
import {designs} from "../../engine/stats/simulation/theorems.js";
import {entryVariances} from "../../engine/stats/simulation/theory.js";
import type {FigureOptions, LegendEntry, Panel} from "../figure.js";
import {capitalize} from "../format.js";
import {category, type Theme} from "../theme.js";
import {noiseLabels} from "./controls.js";
import {DASH, dashedKey, layout, logAxis, type Look, seriesMarks, trialsKey} from "./marks.js";
import type {Run} from "./run.js";

const AVERAGES = {uniform: "Unweighted", residual: "Estimated weights"};

type Average = keyof typeof AVERAGES;

const averages = Object.keys(AVERAGES) as Average[];

export function rateFigure(run: Run, noise: NoiseKind): FigureOptions {
  const rows = () => run.summaries("rate");
  const {nodes: sizes} = designs.rate;
  return {
    name: "simulation-rate",
    title: "Spectral error against the minimax rate",
    subtitle: `True weights and ${noiseLabels[noise]} noise, on logarithmic axes`,
    legend: (theme) => [
      ...sizes.map((nodes, i) => ({label: `n = ${nodes}`, ...category(theme, i)})),
      dashedKey("The bound, for each n", theme.muted),
      {label: "2 × the rate", color: theme.faint, symbol: "line"},
      trialsKey(rows(), false)
    ],
    render({width, theme}) {
      const shown = rows();
      return Plot.plot({
        ...layout(width, 340),
        x: logAxis("The rate, √(n / Σ 1/ρ)", [1, 2, 5, 10, 15]),
        y: {
          type: "log",
          label: "‖Â − P‖",
          labelArrow: false,
          domain: [1, 5000],
          ticks: [1, 10, 100, 1000],
          tickFormat: ",",
          grid: true
        },
        marks: [
          Plot.line([1, 15], {x: (rate) => rate, y: (rate) => 2 * rate, stroke: theme.faint}),
          sizes.map((nodes, i) => {
            const series = shown.filter((row) => row.nodes === nodes);
            return [
              Plot.line(series, {x: "rate", y: "bound", stroke: category(theme, i).color, strokeDasharray: DASH}),
              Plot.dot(series, {
                x: "rate",
                y: "bound",
                stroke: category(theme, i).color,
                symbol: category(theme, i).symbol,
                r: 2.5,
                strokeWidth: 1
              }),
              seriesMarks(series, "rate", category(theme, i), {line: 0, bars: false})
            ];
          })
        ]
      });
    },
    data: rows
  };
}

export function weightsFigure(run: Run, noise: NoiseKind): FigureOptions {
  const rows = () => run.summaries("weights");
  const panel = (target: string, title: string): Panel => ({
    title,
    render: ({width, theme}) =>
      Plot.plot({
        ...layout(width),
        x: logAxis("Nodes n", designs.weights.nodes),
        y: {label: "Error over that with true weights", labelArrow: false, grid: true, nice: true},
        marks: [
          Plot.ruleY([0.8, 2], {stroke: "none"}),
          Plot.ruleY([1], {stroke: theme.foreground, strokeDasharray: DASH}),
          bothAverages(
            rows().filter((row) => row.target === target),
            "nodes",
            theme
          )
        ]
      })
  });
  return {
    name: "simulation-weights",
    title: "Estimated weights against the true ones",
    subtitle: `${capitalize(noiseLabels[noise])} noise`,
    legend: (theme) => [...averageKeys(theme), dashedKey("True weights", theme.foreground), trialsKey(rows())],
    panels: [panel("P", "P, in the Frobenius norm"), panel("X", "X, in the (2,∞) norm")],
    data: rows
  };
}

export function outlierFigure(run: Run, noise: NoiseKind): FigureOptions {
  const rows = () => run.summaries("outlier");
  const {networks} = designs.outlier;
  return {
    name: "simulation-outlier",
    title: "One network of variance N²",
    subtitle: `${capitalize(noiseLabels[noise])} noise, on logarithmic axes`,
    legend: (theme) => [...averageKeys(theme), dashedKey("Theory", theme.muted), trialsKey(rows(), false)],
    render: ({width, theme}) =>
      Plot.plot({
        ...layout(width),
        x: logAxis("Networks N", networks),
        y: {
          type: "log",
          label: "Mean squared error of an entry",
          labelArrow: false,
          domain: [0.01, 2],
          ticks: [0.01, 0.03, 0.1, 0.3, 1],
          tickFormat: String,
          grid: true
        },
        marks: [
          (["uniform", "oracle"] as const).map((weighting) =>
            Plot.line(networks, {
              x: (N) => N,
              y: (N) => entryVariances(N, N ** 2)[weighting],
              stroke: theme.muted,
              strokeDasharray: DASH
            })
          ),
          bothAverages(rows(), "networks", theme, {line: 0, bars: false})
        ]
      }),
    data: rows
  };
}

export function recoveryFigure(run: Run, noise: NoiseKind): FigureOptions {
  const rows = () => run.summaries("recovery");
  const panel = (measure: string, title: string, top: number): Panel => ({
    title,
    render: ({width, theme}) =>
      Plot.plot({
        ...layout(width),
        marginTop: 12,
        x: logAxis("Nodes n", designs.recovery.nodes),
        y: {label: null, domain: [0, top], tickFormat: "%", ticks: 5, grid: true},
        marks: bothAverages(
          rows().filter((row) => row.measure === measure),
          "nodes",
          theme,
          {bars: false}
        )
      })
  });
  return {
    name: "simulation-recovery",
    title: "Communities found by K-means",
    subtitle: `${capitalize(noiseLabels[noise])} noise`,
    legend: (theme) => [...averageKeys(theme), trialsKey(rows(), false)],
    panels: [
      panel("exact", "Trials with every label right", 1),
      // Under the best renaming, no labelling gets more than this wrong.
      panel("mislabelled", "Nodes with the wrong label", 1 - 1 / designs.recovery.communities)
    ],
    data: rows
  };
}

function lookOf(average: Average, theme: Theme): Look {
  return {color: theme.weighting[average], symbol: average === "uniform" ? "square" : "circle"};
}

function averageKeys(theme: Theme): LegendEntry[] {
  return averages.map((average) => ({label: AVERAGES[average], ...lookOf(average, theme)}));
}

function bothAverages<Row extends Summary<{weighting: Average}>>(
  rows: Row[],
  x: keyof Row & string,
  theme: Theme,
  options?: {line?: number; bars?: boolean}
): Plot.Markish[] {
  return averages.map((average) => {
    const series = rows.filter(({weighting}) => weighting === average);
    return seriesMarks(series, x, lookOf(average, theme), options);
  });
}
