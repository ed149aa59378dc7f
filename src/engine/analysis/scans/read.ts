import type {Problem} from "../../errors.js";
import type {Host, Spill} from "../../host.js";
import {packedLength} from "../../linalg/packed.js";
import type {Cohort} from "../../study/cohort.js";
import {holds} from "../../trace.js";
import type {Pool} from "../pool.js";
import type {Reading, Recipe, ScanHandle} from "./loader.js";
import type {Shelf} from "./shelf.js";

export interface ReadOptions {
  /** The last rank to decompose to; 0 only reads. */
  maxRank: number;
  /** The nodes to keep, when some are dropped. */
  keep?: number[];
  /** Where the networks are to stay, should they all fit. */
  shelf?: Shelf;
  /** Where they are to stay otherwise. It loses whatever it held. */
  spill?: Spill;
}

/** One for each person, unless there are problems. */
export interface Scans {
  readings: Reading[];
  handles: ScanHandle[];
  problems: Problem[];
}

/** Reads and decomposes every scan, but for those whose files are as an earlier run left them. */
export async function readScans(host: Host, pool: Pool, cohort: Cohort, options: ReadOptions): Promise<Scans> {
  const {study, sources, plan} = cohort;
  const {maxRank, keep, shelf, spill} = options;
  if (spill) host.spills!.clear(spill);
  const bytes = sources.length * packedLength(keep?.length ?? plan.nodeCount) * 8;
  const recipe: Recipe = {
    plan,
    keep,
    key: host.files.digest(JSON.stringify([plan, keep])),
    cachesNetworks: host.scanCache?.hasRoom(bytes) ?? false,
    spill
  };

  const key = JSON.stringify(["readings", study.folder, study.networks, recipe.key, maxRank]);
  const known = host.cache?.get<Map<string, Reading>>(key) ?? new Map<string, Reading>();
  const names = sources.map((source) => JSON.stringify(source));
  const readings = names.map((name) => known.get(name)!);
  const unread = [...sources.keys()].filter((scan) => !readings[scan] || !holds(host.files, readings[scan].trace));

  // A few networks in memory would save little, so they stay only when all are read.
  const stay = shelf && unread.length === sources.length && sources.length <= shelf.capacity;
  const places = stay ? shelf.destinations(sources.length) : undefined;
  const inputs = unread.map((scan) => ({recipe, source: sources[scan], slot: scan, maxRank, into: places?.[scan]}));
  const results = await pool.run("Reading scans", "read", inputs);

  const problems = results.flatMap((result) => ("problems" in result ? result.problems : []));
  const networks = results.map((result, k) => {
    if ("problems" in result) return;
    const {reading, network} = result;
    readings[unread[k]] = reading;
    if (reading.trace.settled) known.set(names[unread[k]], {...reading, decomposed: false});
    return network;
  });
  if (unread.length > 0) host.cache?.set(key, known);
  if (problems.length > 0) return {readings: [], handles: [], problems};

  const handles = readings.map(({digest, trace}, scan) => {
    const place = places?.[scan];
    const resident = place === "reply" ? networks[scan] : place;
    return {recipe, source: sources[scan], slot: scan, digest, trace, resident};
  });
  return {readings, handles, problems};
}
