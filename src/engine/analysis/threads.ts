// A pool package would start a worker for every core. Starting one takes a tenth as long as a small cohort's whole
// analysis, so here the calling thread can stand in for one.
import type {Batch, Host, ThreadHost} from "../host.js";
import {fromFailure} from "./failure.js";

export interface Thread {
  /** The most inputs to hand it at once. */
  batchSize: number;
  run(batch: Batch): Promise<unknown[]>;
  /** Whatever it has not finished fails with `reason`. */
  close(reason: unknown): void;
}

/** One of the host's threads, which replies to batches in the order that it got them. */
export function workerThread(host: Host): Thread {
  const waiting: {resolve(outputs: unknown[]): void; reject(reason: unknown): void}[] = [];
  let failure: unknown;
  const fail = (reason: unknown) => {
    failure ??= reason;
    for (const {reject} of waiting.splice(0)) reject(failure);
  };
  const port = host.startThread!({
    reply(reply) {
      const caller = waiting.shift();
      if ("outputs" in reply) caller?.resolve(reply.outputs);
      else caller?.reject(fromFailure(reply));
    },
    fail
  });
  return {
    batchSize: 32,
    run: (batch) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        port.post(batch);
        waiting.push({resolve, reject});
      }),
    close(reason) {
      fail(reason);
      port.close();
    }
  };
}

let tasks: Promise<typeof import("./tasks/index.js")> | undefined;

const TURN_MS = 1;

/** The calling thread, which attends to the workers' replies between inputs, if a moment has passed. */
export function ownThread(host: ThreadHost): Thread {
  let failure: unknown;
  let lastTurn = -Infinity;
  return {
    batchSize: 1,
    async run(batch) {
      const {runBatch} = await (tasks ??= import("./tasks/index.js"));
      if (performance.now() - lastTurn > TURN_MS) {
        await nextTurn();
        lastTurn = performance.now();
      }
      if (failure) throw failure;
      return runBatch(host, batch);
    },
    close: (reason) => void (failure = reason)
  };
}

/** Lets waiting messages in. A timer would take a millisecond or more, so it serves only where nothing else does. */
function nextTurn(): Promise<void> {
  const {setImmediate: later = setTimeout} = globalThis as {setImmediate?(then: () => void): unknown};
  return new Promise((resolve) => void later(resolve));
}
