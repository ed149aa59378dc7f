import type {ImprovementPoint} from "../stats/simulation/improvement.js";
import type {Summary} from "../stats/simulation/tally.js";
import {expectedImprovement} from "../stats/simulation/theory.js";
import type {RowOf, TableSchema} from "./schema.js";

export const simulationSchema = {
  about: "What weighting gains over the plain average when one network has its own variance, and the others 1.",
  columns: {
    noise: ["text", "`laplace`, `gaussian`, `exponential` or `gamma`"],
    nodes: ["integer", "n"],
    networks: ["integer", "N, the outlier included"],
    outlier_variance: ["number", "σ²"],
    target: ["text", "`P`, or `X` after Procrustes alignment"],
    norm: ["text", "`frobenius`, `spectral` or `two-infinity`"],
    weighting: ["text", "`residual` (estimated, as in the paper) or `oracle` (from the true noise)"],
    improvement: ["number", "1 − weighted error / unweighted error, averaged over the trials"],
    se: ["number?", "Its standard error; empty after a single trial"],
    closed_form: ["number?", "The improvement to first order, in `frobenius` rows"]
  }
} as const satisfies TableSchema;

export type SimulationRow = RowOf<typeof simulationSchema>;

export function simulationRow(summary: Summary<ImprovementPoint>): SimulationRow {
  const {noise, nodes, networks, outlierVariance, target, norm, weighting, mean, se} = summary;
  return {
    noise,
    nodes,
    networks,
    outlier_variance: outlierVariance,
    target,
    norm,
    weighting,
    improvement: mean,
    se,
    closed_form: norm === "frobenius" ? expectedImprovement(networks, outlierVariance) : null
  };
}
