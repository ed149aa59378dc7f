// The engine's doors. Each loads its code only when it must, so that a study that the cache has whole costs little.
import type {Host} from "../host.js";
import {tableNames} from "../tables/schema.js";
import {recallStudy} from "./kept.js";
import {Pool} from "./pool.js";
import {Timetable} from "./timetable.js";
import type {AnalysisOptions, CheckOptions, Results, StudyCheck} from "./interface.js";

/** Analyses the study at `path`, a study file or its folder. Mistakes in the input throw an InputError. */
export async function analyzeStudy(host: Host, path: string, options: AnalysisOptions = {}): Promise<Results> {
  const wanted = tableNames.filter((name) => options.only?.includes(name) ?? true);
  const kept = recallStudy(host, path);
  const results = kept?.results(wanted) ?? (options.anyManifest ? kept?.results(wanted, tableNames) : undefined);
  if (results) return results;

  const timetable = new Timetable(options.progress);
  return withPool(host, {...options, progress: timetable.report}, async (pool) => {
    // A study that is new will need its threads, which warm up while the rest of the code loads.
    if (!kept) pool.start();
    const {windowBytes, take} = options;
    return (await import("./run.js")).run({host, pool, timetable, wanted, windowBytes, take}, path);
  }).finally(() => timetable.close());
}

/** Reads everything, and says what was understood or all that is wrong. Mistakes in the input do not throw. */
export function checkStudy(host: Host, path: string, options: CheckOptions = {}): Promise<StudyCheck> {
  return withPool(host, options, async (pool) => (await import("./check-study.js")).check(host, pool, path));
}

/** Text that changes whenever the study file, or any file that it leads to, does. A study with mistakes has one too. */
export async function fingerprintStudy(host: Host, path: string): Promise<string> {
  return (await import("./fingerprint.js")).fingerprint(host, path);
}

async function withPool<T>(host: Host, options: AnalysisOptions, work: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(host, options);
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
