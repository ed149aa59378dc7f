// The engine on Node: files on disk, worker threads, and a cache that processes share.
import {availableParallelism} from "node:os";
import {resolve} from "node:path";
import {Worker} from "node:worker_threads";
import * as engine from "../../engine/analysis/index.js";
import type {AnalysisOptions, CheckOptions, Results, StudyCheck} from "../../engine/analysis/interface.js";
import type {Host, ThreadListener, ThreadPort} from "../../engine/host.js";
import {type CachePlace, defaultCacheFolder, resultCache, scanCache, tidyCache} from "./cache.js";
import {runningCode, workerFile} from "./code.js";
import {diskFiles} from "./files.js";
import {version} from "./package.js";
import {diskSpills} from "./spill.js";

export interface CacheOption {
  /** The cache's folder, or false for no cache. By default it is NETCOHORT_CACHE, or else the user's own. */
  cache?: boolean | string;
}

// Taken as the code loads, because a process may outlast an edit of its source.
const {code, compiled} = runningCode();

export function nodeHost({cache}: CacheOption = {}): Host {
  const folder = cacheFolder(cache);
  const place = folder === undefined ? undefined : {folder, code};
  const exits: Promise<void>[] = [];
  return {
    files: diskFiles,
    version,
    cores: availableParallelism(),
    startThread: compiled ? (listener) => startThread(listener, exits, place) : undefined,
    cache: place && resultCache(place),
    scanCache: place && scanCache(place),
    spills: diskSpills(() => Promise.all(exits))
  };
}

/** Analyses the study at `path`, a study file or its folder. Mistakes in the input throw an InputError. */
export async function analyzeStudy(path: string, options: AnalysisOptions & CacheOption = {}): Promise<Results> {
  const folder = cacheFolder(options.cache);
  try {
    return await engine.analyzeStudy(nodeHost(options), path, options);
  } finally {
    if (folder) tidyCache(folder);
  }
}

/** Reads everything, and says what was understood or all that is wrong. It leaves nothing in the cache. */
export function checkStudy(path: string, options: CheckOptions = {}): Promise<StudyCheck> {
  return engine.checkStudy(nodeHost({cache: false}), path, options);
}

/** Text that changes whenever the study file, or any file that it leads to, does. */
export function fingerprintStudy(path: string, options: CacheOption = {}): Promise<string> {
  return engine.fingerprintStudy(nodeHost(options), path);
}

function cacheFolder(cache: CacheOption["cache"] = true): string | undefined {
  return cache === false ? undefined : resolve(cache === true ? defaultCacheFolder() : cache);
}

function startThread({reply, fail}: ThreadListener, exits: Promise<void>[], place?: CachePlace): ThreadPort {
  // The process's own flags, such as --input-type, are meant for the caller's code.
  const worker = new Worker(workerFile, {execArgv: [], workerData: place});
  worker.on("message", reply).on("error", fail).on("messageerror", fail);
  worker.on("exit", (status) => fail(new Error(`a worker thread ended with status ${status}`)));
  exits.push(new Promise((resolve) => worker.on("exit", () => resolve())));
  return {post: (batch) => worker.postMessage(batch), close: () => void worker.terminate()};
}
