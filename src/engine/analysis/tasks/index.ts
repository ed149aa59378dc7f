import type {Batch, Reply, ThreadHost} from "../../host.js";
import {toFailure} from "../failure.js";
import {readScansFrom} from "../scans/loader.js";
import * as averages from "./averages.js";
import * as connections from "./connections.js";
import * as scans from "./scans.js";
import * as subjects from "./subjects.js";

const tasks = {...scans, ...averages, ...subjects, ...connections};

export type Tasks = typeof tasks;

let queue: Promise<unknown> = Promise.resolve();

/** Tasks share their thread's buffers, so one batch ends before the next begins. */
export function runBatch(host: ThreadHost, {task, inputs}: Batch): Promise<unknown[]> {
  const result = queue.then(async () => {
    readScansFrom(host);
    const outputs: unknown[] = [];
    for (const input of inputs) outputs.push(await tasks[task as keyof Tasks](input as never));
    return outputs;
  });
  queue = result.catch(() => {});
  return result;
}

/** The whole life of a worker thread: returns the function that takes each batch it is sent. */
export function answerBatches(host: ThreadHost, post: (reply: Reply) => void): (batch: Batch) => void {
  let replies = Promise.resolve();
  return (batch) => {
    replies = replies.then(() =>
      runBatch(host, batch)
        .then((outputs) => post({outputs}))
        .catch((error) => post(toFailure(error)))
    );
  };
}
