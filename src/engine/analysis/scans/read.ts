import {packedLength} from "../../linalg/packed.js";
import {mergeProblems, settleCohort} from "../../study/keep-usable.js";
import type {Cohort} from "../../study/cohort.js";
import type {ScanSummary} from "../../study/networks/scan.js";
import {highestRank} from "../check.js";
import {type Pool, workerFile} from "../pool.js";
import type {AnalysisOptions} from "../types.js";
import {openCache} from "./cache.js";
import {type Reading, type Recipe, fileStamp} from "./loader.js";
import {Shelf} from "./shelf.js";
import {ScanStore} from "./store.js";

export interface ReadCohort {
  /** Without absent people and dropped nodes. */
  cohort: Cohort;
  store: ScanStore;
  /** One for each person, with nodes counted after the dropping. */
  readings: Reading[];
  /** Of every scan that was found, whether or not it was kept. */
  digests: string[];
}

const WINDOW_BYTES = 2 ** 28;

// A file that changed just before it was hashed may change again within the resolution of its times.
const SETTLED_MS = 2000;

/** The first pass: reads and decomposes every scan, and reports all of their mistakes together. */
export async function readCohort(opened: Cohort, pool: Pool, options: AnalysisOptions): Promise<ReadCohort> {
  const bytes = opened.people.length * packedLength(opened.nodes.length) * 8;
  const cache = options.cache === false ? undefined : openCache(workerFile, bytes);
  let pass = await readAll(opened, {plan: opened.plan, cache}, pool, options);
  const digests = pass.readings.map(({digest}) => digest);
  const {cohort, keptPeople, keptNodes} = settleCohort(
    opened,
    pass.readings.map(({summary}) => summary)
  );

  // A scan's variance must not depend on nodes that are dropped.
  const dropped = keptNodes.length < opened.nodes.length;
  if (dropped) pass = await readAll(cohort, {plan: opened.plan, keep: keptNodes, cache}, pool, options);
  const kept = dropped ? [...keptPeople.keys()] : keptPeople;
  const readings = kept.map((scan) => ({
    ...pass.readings[scan],
    summary: restrict(pass.readings[scan].summary, keptNodes)
  }));
  const complete = readings.every(({summary}) => summary.missingNodes.length + summary.missingEdges === 0);
  const store = new ScanStore(
    pool,
    kept.map((scan) => pass.handles[scan]),
    pass.window,
    packedLength(keptNodes.length),
    complete
  );
  return {cohort, store, readings, digests};
}

async function readAll({study, sources, nodes}: Cohort, recipe: Recipe, pool: Pool, options: AnalysisOptions) {
  const {knownFiles, windowBytes = WINDOW_BYTES} = options;
  const window = new Shelf(packedLength(nodes.length), windowBytes, 9);
  const slots = sources.length <= window.capacity ? window.take(sources.length) : [];
  const maxRank = highestRank(study, nodes.length);
  const started = Date.now();
  const inputs = sources.map((source, scan) => {
    const stamp = knownFiles && fileStamp(source);
    const digest = knownFiles?.get(`${study.input},${study.variable},${stamp}`);
    return {recipe, source, maxRank, into: slots.at(scan), known: digest ? {stamp: stamp!, digest} : undefined};
  });
  const results = await pool.run("Reading scans", "read", inputs);
  const problems = results.flatMap((result) => ("problems" in result ? result.problems : []));
  if (problems.length > 0) throw mergeProblems(problems);

  const readings = results as Reading[];
  for (const {stamp, digest} of readings) {
    if (parseInt(stamp) < started - SETTLED_MS) knownFiles?.set(`${study.input},${study.variable},${stamp}`, digest);
  }
  const handles = readings.map(({stamp, digest}, scan) => ({
    recipe,
    source: sources[scan],
    stamp,
    digest,
    resident: slots.at(scan)
  }));
  return {readings, handles, window};
}

function restrict(summary: ScanSummary, keptNodes: number[]): ScanSummary {
  return {
    ...summary,
    missingNodes: summary.missingNodes.map((node) => keptNodes.indexOf(node)).filter((node) => node >= 0)
  };
}
