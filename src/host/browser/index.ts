// The engine, as a page sees it. All of its work is done in web workers, which run ./worker.ts.
import {fromFailure} from "../../engine/analysis/failure.js";
import type {Host} from "../../engine/host.js";
import type {Order, StampedFiles, ToPage, ToWorker} from "./messages.js";
import type {Controls, Job, engineJobs} from "./serve.js";

export interface BrowserEngineOptions {
  /** The address of the workers' script, which may be a blob's, or a function that starts one. */
  worker: string | URL | (() => Worker);
  /** netcohort's own, for the manifest. */
  version: string;
  /** By default one for each core, up to 8. */
  threads?: number;
}

type Arguments<J> = J extends (host: Host, controls: Controls, ...args: infer A) => unknown ? A : never;

export interface BrowserEngine<Jobs extends Record<string, Job>> {
  /**
   * Runs a job on `files`, which go by absolute paths. Jobs take turns. One that is given the same Blob objects as an
   * earlier one reuses its decompositions. Mistakes in the input throw an InputError, and a signal throws its reason.
   */
  run<Name extends keyof Jobs & string>(
    job: Name,
    files: ReadonlyMap<string, Blob>,
    args: Arguments<Jobs[Name]>,
    controls?: Controls
  ): Promise<Awaited<ReturnType<Jobs[Name]>>>;
  /** Ends the workers and the job under way, and forgets the cache. */
  close(): void;
}

// Each thread has its own copy of the code and its own buffers.
const MOST_THREADS = 8;

// A coordinator that is stuck, as in a damaged HDF5 file, hears no cancel. It is ended, though that loses the cache.
const PATIENCE_MS = 5000;

export function browserEngine<Jobs extends Record<string, Job> = typeof engineJobs>({
  worker,
  version,
  threads: cores = Math.min(MOST_THREADS, navigator.hardwareConcurrency || 2)
}: BrowserEngineOptions): BrowserEngine<Jobs> {
  const start = typeof worker === "function" ? worker : () => new Worker(worker);
  let coordinator: Worker | undefined;
  let abandon: ((error: Error) => void) | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  function dismiss(error: Error): void {
    coordinator?.terminate();
    coordinator = undefined;
    abandon?.(error);
  }

  /** Settles when the coordinator is free again. */
  function carryOut(order: Order, {progress, signal}: Controls): Promise<unknown> {
    signal?.throwIfAborted();
    const chief = (coordinator ??= watched(start(), dismiss));
    const threads: Worker[] = [];
    let death: Error | undefined;
    let patience: ReturnType<typeof setTimeout> | undefined;
    const cancel = () => {
      patience ??= setTimeout(() => dismiss(death ?? signal!.reason), PATIENCE_MS);
      send(chief, {cancel: true});
      for (const thread of threads) thread.terminate();
    };
    signal?.addEventListener("abort", cancel);
    return new Promise((resolve, reject) => {
      abandon = reject;
      const died = (error: Error) => ((death ??= error), cancel());
      chief.onmessage = ({data}: MessageEvent<ToPage>) => {
        try {
          if ("result" in data) resolve(data.result);
          else if ("problems" in data || "error" in data) reject(death ?? fromFailure(data));
          else if (signal?.aborted || death) return;
          else if ("progress" in data) progress?.(...data.progress);
          else {
            threads.push(watched(start(), died));
            send(threads.at(-1)!, {port: data.port, files: order.files}, [data.port]);
          }
        } catch (error) {
          died(error as Error);
        }
      };
      send(chief, {order});
    }).finally(() => {
      clearTimeout(patience);
      signal?.removeEventListener("abort", cancel);
      for (const thread of threads) thread.terminate();
    });
  }

  return {
    run(job, files, args, controls = {}) {
      const order = {job, args, files: stamped(files), version, cores};
      const result = queue.then(() => carryOut(order, controls));
      queue = result.catch(() => {});
      // The coordinator may take a moment to notice a signal, and the caller need not wait for that.
      return Promise.race([result, aborted(controls.signal)]) as never;
    },
    close: () => dismiss(new Error("The analysis was stopped."))
  };
}

function watched(worker: Worker, died: (error: Error) => void): Worker {
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    const why = (event as ErrorEvent).message || "it could not be started, or ran out of memory";
    died(new Error(`A worker stopped: ${why}.`));
  };
  return worker;
}

function send(worker: Worker, message: ToWorker, transfer: Transferable[] = []): void {
  worker.postMessage(message, transfer);
}

function aborted(signal?: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    if (signal?.aborted) reject(signal.reason);
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
}

const stamps = new WeakMap<Blob, string>();
let blobsSeen = 0;

/** A blob's size and date do not tell it from an edited copy, and only the page can know it by sight. */
function stamped(files: ReadonlyMap<string, Blob>): StampedFiles {
  for (const blob of files.values()) if (!stamps.has(blob)) stamps.set(blob, String(++blobsSeen));
  return new Map(Array.from(files, ([path, blob]) => [path, {blob, stamp: stamps.get(blob)!}]));
}
