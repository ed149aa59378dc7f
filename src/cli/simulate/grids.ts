import {availableParallelism} from "node:os";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {cross, range, sort} from "d3-array";
import {Tinypool} from "tinypool";
import type {Progress} from "../../engine/notice.js";
import {packageRoot} from "../../host/node/package.js";
import {bothPanels, figureOne, type Grid, type ImprovementPoint} from "../../engine/stats/simulation/improvement.js";
import type {NoiseKind} from "../../engine/stats/simulation/noise.js";
import {Tally} from "../../engine/stats/simulation/tally.js";
import {type SimulationRow, simulationRow} from "../../engine/tables/simulation.js";

export interface SimulationRequest {
  nodes?: number[];
  networks?: number[];
  outlierVariance?: number[];
  noise?: NoiseKind[];
  seed: number;
}

/** Both panels of Figure 1; or, given sizes or variances, every pairing of them, with the paper's value for the other. */
export function planGrids({nodes, networks, outlierVariance, noise, seed}: SimulationRequest): Grid[] {
  const {fixed} = figureOne;
  const outlierVariances = sort(outlierVariance ?? [fixed.outlierVariance]);
  const sizes =
    nodes || outlierVariance ? sort(nodes ?? [fixed.nodes]).map((nodes) => ({nodes, outlierVariances})) : bothPanels();
  return cross(noise ?? (["laplace"] as const), sizes, (noise, size) => {
    return {seed, noise, ...size, networks: sort(networks ?? figureOne.networks)};
  });
}

/** Runs the trials on worker threads. */
export async function runGrids(
  grids: readonly Grid[],
  replications: number,
  {jobs = availableParallelism(), progress}: {jobs?: number; progress?: Progress} = {}
): Promise<SimulationRow[]> {
  const tasks = cross(range(replications), grids, (trial, grid) => ({grid, trial}));
  const threads = Math.min(jobs, tasks.length);
  const filename = pathToFileURL(join(packageRoot, "dist", "simulation-worker.js")).href;
  const workers = new Tinypool({filename, minThreads: threads, maxThreads: threads});
  const tally = new Tally<ImprovementPoint>();
  progress?.("Simulating", 0, tasks.length);
  try {
    // Trials are added in order, however they finish, so that not even rounding depends on the threads.
    await tasks.reduce(async (earlier, task, done) => {
      const [measurements] = await Promise.all([workers.run(task), earlier]);
      tally.add(measurements);
      progress?.("Simulating", done + 1, tasks.length);
    }, Promise.resolve());
  } finally {
    await workers.destroy();
  }
  return tally.summaries().map(simulationRow);
}
