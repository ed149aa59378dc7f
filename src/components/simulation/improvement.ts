import * as Plot from "npm:@observablehq/plot";
import {range, sort, union} from "npm:d3";
import {simulationRow} from "../../engine/tables/simulation.js";
import {figureOne, type ImprovementPoint} from "../../engine/stats/simulation/improvement.js";
import {type Summary, Tally} from "../../engine/stats/simulation/tally.js";
import {expectedImprovement} from "../../engine/stats/simulation/theory.js";
import type {FigureOptions, Panel} from "../figure.js";
import {category, type Theme} from "../theme.js";
import {type Measure, noiseLabels, normLabels, weightLabels} from "./controls.js";
import {DASH, dashedKey, layout, logAxis, type Look, seriesMarks, trialsKey} from "./marks.js";
import type {Run, Settings} from "./run.js";

type Row = Summary<ImprovementPoint>;

const CURVE_STEPS = 40;

const yAxis = {label: "Improvement", labelArrow: false, tickFormat: "~%", grid: true, nice: true};

/** Both panels of the paper's Figure 1, with the reader's N drawn heavier. */
export function figureOnePanels(run: Run, settings: Settings, measure: Measure): FigureOptions {
  const {nodes, outlierVariance} = settings;
  const counts = sort(union(figureOne.networks, [settings.networks]));
  const variances = sort(union(figureOne.outlierVariances, [outlierVariance]));
  const rows = () => run.summaries("improvement").filter((row) => matches(row, measure));

  const panel = (title: string, x: "nodes" | "outlierVariance", label: string, ticks: number[]): Panel => ({
    title,
    render({width, theme}) {
      const all = rows();
      const shown = all.filter((row) => matches(row, x === "nodes" ? {outlierVariance} : {nodes}));
      const along = range(CURVE_STEPS + 1).map((i) => ticks[0] * (ticks.at(-1)! / ticks[0]) ** (i / CURVE_STEPS));
      const reach = all.flatMap(({mean, se}) => [mean - 2 * (se ?? 0), mean + 2 * (se ?? 0)]);
      const top = Math.max(expectedImprovement(2, variances.at(-1)!), ...reach);
      return Plot.plot({
        ...layout(width, 360),
        x: logAxis(label, ticks),
        y: {...yAxis, nice: false, domain: [Math.min(-0.02, ...reach), top + 0.02]},
        marks: [
          Plot.ruleY([0], {stroke: theme.faint}),
          counts.map((networks) => {
            const look = lookOf(networks, theme);
            const expected = (at: number) => expectedImprovement(networks, x === "nodes" ? outlierVariance : at);
            const series = shown.filter((row) => row.networks === networks);
            return [
              Plot.line(along, {x: (at) => at, y: expected, stroke: look.color, strokeWidth: 1, strokeDasharray: DASH}),
              seriesMarks(series, x, look, {line: networks === settings.networks ? 2.5 : 0})
            ];
          }),
          Plot.dot(
            shown.filter((row) => matches(row, chosenPoint(settings))),
            {x, y: "mean", r: 9, stroke: theme.foreground}
          )
        ]
      });
    }
  });

  return {
    name: "simulation-improvement",
    title: "What weighting gains over the plain average",
    subtitle: describe(settings, measure),
    caption:
      "The improvement is the share of the unweighted estimate’s error that weighting removes. The closed form is a " +
      "first-order result for the Frobenius norm with true weights. A solid line joins the points of the chosen N.",
    legend: (theme) => [
      ...counts.map((networks) => ({label: `N = ${networks}`, ...lookOf(networks, theme)})),
      dashedKey("Closed form (Frobenius)", theme.muted),
      {label: "Chosen setting", color: theme.foreground, symbol: "ring"},
      trialsKey(rows())
    ],
    panels: [
      panel(`(a) By the outlier’s variance, at n = ${nodes}`, "outlierVariance", "Outlier’s variance σ²", variances),
      panel(`(b) By size, at σ² = ${outlierVariance}`, "nodes", "Nodes n", figureOne.nodes)
    ],
    minPanelWidth: 320,
    data: () => rows().map((row) => ({...simulationRow(row), trials: row.trials}))
  };
}

/** Each trial of the chosen point, and the mean as it settles. */
export function trialByTrial(run: Run, settings: Settings, measure: Measure): FigureOptions {
  const {nodes, networks, outlierVariance, trials} = settings;
  const wanted = {...chosenPoint(settings), ...measure};
  const rows = () => {
    const tally = new Tally<ImprovementPoint>();
    const measurements = run.measurements("improvement").filter(({point}) => matches(point, wanted));
    return measurements.map((measurement) => {
      const [{trials, mean, se}] = tally.add([measurement]).summaries();
      return {trial: trials, improvement: measurement.value, mean, se};
    });
  };
  return {
    name: "simulation-trials",
    title: `Trial by trial, at n = ${nodes}, N = ${networks} and σ² = ${outlierVariance}`,
    subtitle: describe(settings, measure),
    legend: (theme) => [
      {label: "One trial", color: theme.muted, symbol: "circle"},
      {label: "Mean so far", color: theme.weighting.residual, symbol: "line"},
      {label: "± 2 SE", color: theme.weighting.residual, symbol: "band"},
      dashedKey("Closed form (Frobenius)", theme.foreground)
    ],
    render({width, theme}) {
      const shown = rows();
      const color = theme.weighting.residual;
      const band = shown.filter(({se}) => se !== null);
      return Plot.plot({
        ...layout(width, 240),
        x: {
          label: "Trial",
          labelAnchor: "center",
          labelArrow: false,
          domain: [1, trials],
          ticks: 5,
          tickFormat: "d",
          inset: 12
        },
        y: {...yAxis, ticks: 5, zero: true},
        marks: [
          Plot.areaY(band, {
            x: "trial",
            y1: (d) => d.mean - 2 * d.se,
            y2: (d) => d.mean + 2 * d.se,
            fill: color,
            fillOpacity: 0.25
          }),
          Plot.dot(shown, {x: "trial", y: "improvement", fill: theme.muted, r: 2.5}),
          Plot.line(shown, {x: "trial", y: "mean", stroke: color, strokeWidth: 2}),
          Plot.ruleY([expectedImprovement(networks, outlierVariance)], {
            stroke: theme.foreground,
            strokeDasharray: DASH
          })
        ]
      });
    },
    data: rows
  };
}

export function chosenSummary(run: Run, settings: Settings, measure: Measure): Row | undefined {
  return run.summaries("improvement").find((row) => matches(row, {...chosenPoint(settings), ...measure}));
}

function chosenPoint({nodes, networks, outlierVariance}: Settings): Partial<ImprovementPoint> {
  return {nodes, networks, outlierVariance};
}

function matches(point: ImprovementPoint, wanted: Partial<ImprovementPoint>): boolean {
  return (Object.keys(wanted) as (keyof ImprovementPoint)[]).every((key) => point[key] === wanted[key]);
}

/** The paper's values of N keep their looks, whichever the reader adds. */
function lookOf(networks: number, theme: Theme): Look {
  const index = figureOne.networks.indexOf(networks);
  return index < 0 ? {color: theme.foreground, symbol: "circle"} : category(theme, index);
}

function describe({noise}: Settings, {target, norm, weighting}: Measure): string {
  return `Error in ${target} in the ${normLabels[norm]} norm, with ${weightLabels[weighting]} weights and ${noiseLabels[noise]} noise`;
}
