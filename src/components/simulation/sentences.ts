/** What the trials so far show, in words. Every figure in these sentences is computed from the run. */

import {extent, min, sort} from "npm:d3";
import {designs, logSlope} from "../../engine/stats/simulation/theorems.js";
import {expectedImprovement} from "../../engine/stats/simulation/theory.js";
import {formatNumber, formatPercent, plural} from "../format.js";
import type {Measure} from "./controls.js";
import {chosenSummary} from "./improvement.js";
import type {Run, Settings} from "./run.js";

const waiting = ({state}: Run) => (state === "running" ? "The first trial is running." : "No trial has run yet.");

export function improvementSentence(run: Run, settings: Settings, measure: Measure): string {
  const {networks, outlierVariance} = settings;
  const setting =
    outlierVariance === 1
      ? `When all ${networks} networks are equally noisy`
      : `When one of ${networks} networks has ${outlierVariance} times the variance of the rest`;
  const expected = `For the Frobenius norm, the closed form gives a gain of ${percent(expectedImprovement(networks, outlierVariance))}.`;
  const row = chosenSummary(run, settings, measure);
  if (!row) return `${waiting(run)} ${expected}`;
  const change = percent(row.mean);
  const effect =
    change === percent(0)
      ? "changes the error by less than 0.05%"
      : `${row.mean > 0 ? "lowers" : "raises"} the error by ${change}`;
  const basis =
    row.se === null ? "in one trial" : `over ${row.trials} trials (standard error ${formatPercent(row.se, 1)})`;
  return `${setting}, weighting ${effect} ${basis}. ${expected}`;
}

export function rateSentence(run: Run): string {
  const rows = run.summaries("rate");
  if (rows.length === 0) return waiting(run);
  const slope = logSlope(rows.map(({rate, mean}) => [rate, mean]));
  const [low, high] = extent(rows, ({rate, mean}) => mean / rate) as [number, number];
  const room = min(rows, ({bound, max}) => bound / max)!;
  return (
    `${after(rows)} the slope is ${slope.toFixed(2)}, and the mean error is ${low.toFixed(2)} to ${high.toFixed(2)} times ` +
    `the rate. In every trial the bound was at least ${Math.floor(room)} times the error.`
  );
}

export function weightsSentence(run: Run): string {
  const nodes = designs.weights.nodes.at(-1)!;
  const rows = run.summaries("weights").filter((row) => row.nodes === nodes);
  if (rows.length === 0) return waiting(run);
  const ratio = (weighting: string, target: string, digits: number) =>
    rows.find((row) => row.weighting === weighting && row.target === target)!.mean.toFixed(digits);
  return (
    `${after(rows)} at n = ${nodes}, estimated weights have ${ratio("residual", "P", 3)} times the error of the true ones ` +
    `for P, and ${ratio("residual", "X", 3)} times for X. Equal weights have ${ratio("uniform", "P", 2)} and ` +
    `${ratio("uniform", "X", 2)} times.`
  );
}

export function outlierSentence(run: Run): string {
  const rows = run.summaries("outlier");
  if (rows.length === 0) return waiting(run);
  const course = (weighting: string) => {
    const series = rows.filter((row) => row.weighting === weighting);
    return `from ${formatNumber(series[0].mean)} to ${formatNumber(series.at(-1)!.mean)}`;
  };
  const {networks} = designs.outlier;
  return (
    `${after(rows)} as N goes from ${networks[0]} to ${networks.at(-1)}, the unweighted average’s squared error goes ` +
    `${course("uniform")}, and the weighted one’s ${course("residual")}.`
  );
}

export function recoverySentence(run: Run): string {
  const rows = run.summaries("recovery").filter(({measure}) => measure === "mislabelled");
  if (rows.length === 0) return waiting(run);
  const verdict = (weighting: string) => {
    const series = sort(
      rows.filter((row) => row.weighting === weighting),
      ({nodes}) => nodes
    );
    const first = series[series.findLastIndex(({max}) => max > 0) + 1];
    return first
      ? `has found every label in every trial, at each size tried from n = ${first.nodes} up`
      : `has still missed labels at n = ${series.at(-1)!.nodes}`;
  };
  return `${after(rows)} the weighted average ${verdict("residual")}. The unweighted one ${verdict("uniform")}.`;
}

function after([{trials}]: readonly {trials: number}[]): string {
  return `After ${plural(trials, "trial")},`;
}

function percent(share: number): string {
  return `${(100 * Math.abs(share)).toFixed(1)}%`;
}
