import * as averages from "./tasks/averages.js";
import * as scans from "./tasks/scans.js";
import * as subjects from "./tasks/subjects.js";

const tasks = {...scans, ...averages, ...subjects};

export type Tasks = typeof tasks;

export default async function runBatch({task, inputs}: {task: keyof Tasks; inputs: never[]}): Promise<unknown[]> {
  const outputs: unknown[] = [];
  for (const input of inputs) outputs.push(await tasks[task](input));
  return outputs;
}
