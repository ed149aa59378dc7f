import {type Grid, type ImprovementPoint, improvementTrial} from "../../engine/stats/simulation/improvement.js";
import type {Measurement} from "../../engine/stats/simulation/tally.js";

export default function runTrial({grid, trial}: {grid: Grid; trial: number}): Measurement<ImprovementPoint>[] {
  return improvementTrial(grid, trial);
}
