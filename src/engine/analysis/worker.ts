import {parentPort} from "node:worker_threads";
import {InputError} from "../errors.js";
import {type Batch, runBatch} from "./tasks/index.js";
import type {Reply} from "./threads.js";

async function reply(batch: Batch): Promise<Reply> {
  try {
    return {outputs: await runBatch(batch)};
  } catch (error) {
    if (error instanceof InputError) return {problems: error.problems};
    throw error;
  }
}

let queue = Promise.resolve();
parentPort!.on("message", (batch: Batch) => {
  queue = queue.then(async () => parentPort!.postMessage(await reply(batch)));
});
