import * as averages from "./tasks/averages.js";
import * as scans from "./tasks/scans.js";
import type * as subjects from "./tasks/subjects.js";

export type Tasks = typeof scans & typeof averages & typeof subjects;

const common: Partial<Tasks> = {...scans, ...averages};

export default async function runBatch({task, inputs}: {task: keyof Tasks; inputs: never[]}): Promise<unknown[]> {
  // The distribution functions are slow to load, and only the subject tests need them here.
  const run = common[task] ?? (await import("./tasks/subjects.js"))[task as keyof typeof subjects];
  const outputs: unknown[] = [];
  for (const input of inputs) outputs.push(await run(input));
  return outputs;
}
