/** The experiment of the paper's Figure 1: what weighting gains when one network is noisier than the rest. */

import {cross, sort, union} from "d3-array";
import {seededRandom} from "../random.js";
import {byWeighting, estimationErrors, observe, pool, type Target, targets} from "./estimate.js";
import type {Observation} from "./estimate.js";
import {latentModel} from "./models.js";
import type {NoiseKind} from "./noise.js";
import {type NormName, normNames} from "./norms.js";
import type {Measurement} from "./tally.js";

/** The paper's settings. Panel (a) holds the nodes fixed, and panel (b) the outlier's variance. */
export const figureOne = {
  nodes: [20, 50, 100, 200, 300, 500],
  networks: [2, 3, 5, 10, 20, 50, 100],
  outlierVariances: [1, 2, 3, 5, 10],
  fixed: {nodes: 200, outlierVariance: 5},
  trials: 50
};

/** Every pairing of `networks` with `outlierVariances`, at one size and with one noise. */
export interface Grid {
  seed: number;
  noise: NoiseKind;
  nodes: number;
  networks: readonly number[];
  outlierVariances: readonly number[];
}

export interface ImprovementPoint {
  noise: NoiseKind;
  nodes: number;
  networks: number;
  outlierVariance: number;
  target: Target;
  norm: NormName;
  weighting: "residual" | "oracle";
}

/** The sizes of both panels, each with the variances to run at it. The panels cross at `fixed`. */
export function bothPanels(fixed = figureOne.fixed): Pick<Grid, "nodes" | "outlierVariances">[] {
  return sort(union(figureOne.nodes, [fixed.nodes])).map((nodes) => ({
    nodes,
    outlierVariances: sort(union(nodes === fixed.nodes ? figureOne.outlierVariances : [], [fixed.outlierVariance]))
  }));
}

/** Networks held in memory before they are pooled. */
const BATCH = 8;

/**
 * One trial of every point in a grid. Its points share their draws: a larger cohort holds each smaller one, and the
 * outlier's noise is the same but for its scale. Each network has its own stream, so no point depends on the grid.
 */
export function improvementTrial(grid: Grid, trial: number): Measurement<ImprovementPoint>[] {
  const {seed, noise, nodes, outlierVariances} = grid;
  const stream = (part: string | number) => seededRandom(seed, "improvement", noise, nodes, trial, part);
  const model = latentModel(nodes, stream("positions"));
  const draw = (s: number, variance: number) => observe(model.expectation, {kind: noise, variance}, stream(s));
  const outliers = outlierVariances.map((variance) => draw(0, variance));

  let ordinary: Observation[] = [];
  let drawn = 1;
  return sort(grid.networks).flatMap((networks) => {
    for (; drawn < networks; ++drawn) {
      if (ordinary.length === BATCH) ordinary = [pool(ordinary)];
      ordinary.push(draw(drawn, 1));
    }
    const rest = pool(ordinary);
    return outlierVariances.flatMap((outlierVariance, k) => {
      const averages = pool([outliers[k], rest]);
      const errors = byWeighting((weighting) => estimationErrors(averages[weighting].network, model));
      return cross(targets, normNames).flatMap(([target, norm]) =>
        (["residual", "oracle"] as const).map((weighting) => ({
          point: {noise, nodes, networks, outlierVariance, target, norm, weighting},
          value: 1 - errors[weighting][target][norm] / errors.uniform[target][norm]
        }))
      );
    });
  });
}
