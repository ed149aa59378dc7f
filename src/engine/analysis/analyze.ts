import {Pool} from "./pool.js";
import type {AnalysisOptions, Results} from "./types.js";

/** Analyses the study at `path`, a study file or its folder. Mistakes in the input throw an InputError. */
export async function analyzeStudy(path: string, options: AnalysisOptions = {}): Promise<Results> {
  // The threads start first, and warm up while the rest of the code loads.
  const pool = new Pool(options);
  try {
    const {run} = await import("./run.js");
    return await run(path, pool, options);
  } finally {
    pool.close();
  }
}
