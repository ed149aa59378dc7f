// A pool package would start a worker for every core. Starting one takes a tenth as long as a small cohort's whole
// analysis, so here the calling thread can stand in for one.
import {setImmediate} from "node:timers/promises";
import {Worker} from "node:worker_threads";
import {InputError, type Problem} from "../errors.js";
import type {Batch} from "./tasks/index.js";

export interface Thread {
  /** The most inputs to hand it at once. */
  batchSize: number;
  run(batch: Batch): Promise<unknown[]>;
  close(): void;
}

/** An error loses its class between threads, so the user's mistakes travel as plain data. */
export type Reply = {outputs: unknown[]} | {problems: readonly Problem[]};

/** A worker that replies to batches in the order that it got them. */
export function workerThread(file: string): Thread {
  // The process's own flags, such as --input-type, are meant for the caller's code.
  const worker = new Worker(file, {execArgv: []});
  const waiting: {resolve(outputs: unknown[]): void; reject(error: Error): void}[] = [];
  let failure: Error | undefined;
  worker.on("message", (reply: Reply) => {
    const caller = waiting.shift();
    if ("outputs" in reply) caller?.resolve(reply.outputs);
    else caller?.reject(new InputError(reply.problems));
  });
  worker.on("error", (error) => {
    failure = error;
    for (const {reject} of waiting.splice(0)) reject(error);
  });
  return {
    batchSize: 32,
    run: (batch) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        worker.postMessage(batch);
        waiting.push({resolve, reject});
      }),
    close: () => void worker.terminate()
  };
}

/** The calling thread, which attends to the workers' replies between one input and the next. */
export function ownThread(): Thread {
  let open = true;
  return {
    batchSize: 1,
    async run(batch) {
      const {runBatch} = await import("./tasks/index.js");
      await setImmediate();
      if (!open) throw new Error("the pool is closed");
      return runBatch(batch);
    },
    close: () => void (open = false)
  };
}
