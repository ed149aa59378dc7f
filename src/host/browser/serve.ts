// What a web worker does. One coordinates each run and keeps the cache; the others are its threads.
import {toFailure} from "../../engine/analysis/failure.js";
import {analyzeStudy, checkStudy} from "../../engine/analysis/index.js";
import {answerBatches} from "../../engine/analysis/tasks/index.js";
import type {AnalysisOptions, Results, StudyCheck} from "../../engine/analysis/interface.js";
import type {Files} from "../../engine/files.js";
import type {Host, ThreadListener, ThreadPort} from "../../engine/host.js";
import {memoryCache} from "./cache.js";
import {browserFiles} from "./files.js";
import type {Order, StampedFiles, ToPage, ToWorker} from "./messages.js";

/** The two options that cannot be sent to a worker, and are made anew there. */
export type Controls = Pick<AnalysisOptions, "progress" | "signal">;

/** Something that a page can ask of the coordinator. Its arguments and result must be plain data. */
export type Job = (host: Host, controls: Controls, ...args: never[]) => unknown;

export const engineJobs = {
  analyze: (
    host: Host,
    controls: Controls,
    path: string,
    options?: Omit<AnalysisOptions, keyof Controls>
  ): Promise<Results> => analyzeStudy(host, path, {...options, ...controls}),
  check: (host: Host, controls: Controls, path: string): Promise<StudyCheck> => checkStudy(host, path, controls)
};

/** Makes this worker ready for either part. A worker's script needs nothing more. */
export function serve(jobs: Record<string, Job> = engineJobs): void {
  const cache = memoryCache();
  let running: AbortController | undefined;

  async function coordinate({job, args, files, version, cores}: Order): Promise<void> {
    const host: Host = {files: stampedFiles(files), version, cores, cache, startThread};
    running = new AbortController();
    const controls: Controls = {signal: running.signal, progress: (...progress) => tellPage({progress})};
    try {
      tellPage({result: await jobs[job](host, controls, ...(args as never[]))});
    } catch (error) {
      tellPage(toFailure(error));
    }
  }

  addEventListener("message", ({data}: MessageEvent<ToWorker>) => {
    if ("order" in data) return void coordinate(data.order);
    if ("cancel" in data) return running?.abort();
    const answer = answerBatches({files: stampedFiles(data.files)}, (reply) => data.port.postMessage(reply));
    data.port.onmessage = ({data: batch}) => answer(batch);
    data.port.onmessageerror = raiseLostMessage;
  });
  addEventListener("messageerror", raiseLostMessage);
}

/** The page makes the worker, because not every browser lets one that came from a blob make another. */
function startThread({reply}: ThreadListener): ThreadPort {
  const {port1, port2} = new MessageChannel();
  port1.onmessage = ({data}) => reply(data);
  port1.onmessageerror = raiseLostMessage;
  tellPage({port: port2}, [port2]);
  return {post: (batch) => port1.postMessage(batch), close: () => port1.close()};
}

function tellPage(message: ToPage, transfer: Transferable[] = []): void {
  postMessage(message, {transfer});
}

/** The page hears of whatever a worker throws. */
function raiseLostMessage(): never {
  throw new Error("a message could not be read, perhaps for want of memory");
}

function stampedFiles(stamped: StampedFiles): Files {
  const files = browserFiles(new Map(Array.from(stamped, ([path, {blob}]) => [path, blob])));
  return {
    ...files,
    stat(path) {
      const status = files.stat(path);
      // A blob never changes, so there is nothing to wait for.
      return status && {...status, changed: 0, stamp: stamped.get(path)?.stamp ?? ""};
    }
  };
}
