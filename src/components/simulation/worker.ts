import {type Grid, improvementTrial} from "../../engine/stats/simulation/improvement.js";
import type {NoiseKind} from "../../engine/stats/simulation/noise.js";
import {type Theorem, theoremTrial} from "../../engine/stats/simulation/theorems.js";

export type Task = {trial: number} & (
  {experiment: "improvement"; grid: Grid} | {experiment: Theorem; seed: number; noise: NoiseKind}
);

onmessage = ({data: task}: MessageEvent<Task>) => {
  const {trial} = task;
  postMessage(
    task.experiment === "improvement" ? improvementTrial(task.grid, trial) : theoremTrial(task.experiment, task, trial)
  );
};
