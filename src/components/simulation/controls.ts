import {type Target, targets} from "../../engine/stats/simulation/estimate.js";
import {figureOne, type ImprovementPoint} from "../../engine/stats/simulation/improvement.js";
import {type NoiseKind, noiseKinds} from "../../engine/stats/simulation/noise.js";
import {type NormName, normNames} from "../../engine/stats/simulation/norms.js";
import {choice, type Control} from "../controls.js";
import {capitalize} from "../format.js";
import type {Settings} from "./run.js";

/** Which of a trial's errors to show. Every trial measures them all, so a change needs no new run. */
export type Measure = Pick<ImprovementPoint, "target" | "norm" | "weighting">;

export const noiseLabels: Record<NoiseKind, string> = {
  laplace: "Laplace",
  gaussian: "Gaussian",
  exponential: "exponential",
  gamma: "gamma"
};

export const normLabels: Record<NormName, string> = {
  frobenius: "Frobenius",
  spectral: "spectral",
  "two-infinity": "(2,∞)"
};

export const weightLabels = {residual: "estimated", oracle: "true"};

type Choices = Settings & Measure;

export function simulationControls(): {[Name in keyof Choices]: Control<Choices[Name]>} {
  const {fixed} = figureOne;
  return {
    nodes: choice("nodes", figureOne.nodes, {label: "Nodes n", value: fixed.nodes}),
    networks: choice("networks", [2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100], {label: "Networks N", value: 5}),
    outlierVariance: choice("variance", [1, 1.5, 2, 3, 5, 10, 25, 100], {
      label: "Outlier’s variance σ²",
      value: fixed.outlierVariance
    }),
    noise: choice("noise", noiseKinds, {label: "Noise", format: (kind) => capitalize(noiseLabels[kind])}),
    trials: choice("trials", [5, 50, 200], {label: "Trials", value: figureOne.trials}),
    target: choice<Target>("target", targets, {label: "Error in"}),
    norm: choice("norm", normNames, {label: "Norm", format: (norm) => capitalize(normLabels[norm])}),
    weighting: choice<Measure["weighting"]>("weights", ["residual", "oracle"], {
      label: "Weights",
      format: (weighting) => capitalize(weightLabels[weighting])
    })
  };
}
