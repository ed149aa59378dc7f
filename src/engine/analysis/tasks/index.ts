import * as averages from "./averages.js";
import * as connections from "./connections.js";
import * as scans from "./scans.js";
import * as subjects from "./subjects.js";

const tasks = {...scans, ...averages, ...subjects, ...connections};

export type Tasks = typeof tasks;

export interface Batch {
  task: keyof Tasks;
  inputs: unknown[];
}

/** Tasks share their thread's buffers, so one batch must end before the next begins. */
export async function runBatch({task, inputs}: Batch): Promise<unknown[]> {
  const outputs: unknown[] = [];
  for (const input of inputs) outputs.push(await tasks[task](input as never));
  return outputs;
}
