// Runs in the worker threads: from a scan's file, or the cache, to its network and variances.
import {statSync} from "node:fs";
import {diskFiles} from "../../../host/node/files.js";
import {InputError} from "../../errors.js";
import {type Packed, packedLength, submatrix} from "../../linalg/packed.js";
import {residualVariances} from "../../stats/weights.js";
import {openScan} from "../../study/networks/open-scan.js";
import type {ReadingPlan, Scan, ScanSource, ScanSummary} from "../../study/networks/scan.js";
import {type Cache, cacheKey, readNetwork, readRecord, writeNetwork, writeRecord} from "./cache.js";

/** How every scan of a cohort becomes a network. */
export interface Recipe {
  plan: ReadingPlan;
  /** The nodes to keep, when some are dropped. */
  keep?: number[];
  cache?: Cache;
}

/** A scan's file as it was when it was hashed. */
export interface Version {
  stamp: string;
  digest: string;
}

export interface Reading extends Version {
  summary: ScanSummary;
  /** Entry d − 1 is for rank d. */
  variances: number[];
  /** False when the cache had it. */
  decomposed: boolean;
}

/** Where a scan that has been read can be had again. */
export interface ScanHandle extends Version {
  recipe: Recipe;
  source: ScanSource;
  /** Its network, when the whole cohort fits in shared memory. */
  resident?: Packed;
}

const buffers = new Map<string, Packed>();

/** A thread handles one scan at a time, so a buffer for each purpose serves them all. */
function scratch(purpose: string, nodes: number): Packed {
  if (buffers.get(purpose)?.length !== packedLength(nodes)) buffers.set(purpose, new Float64Array(packedLength(nodes)));
  return buffers.get(purpose)!;
}

/** Changes whenever the file does. */
export function fileStamp({path, member}: ScanSource): string {
  const status = statSync(path, {bigint: true, throwIfNoEntry: false});
  return [status?.ctimeMs, status?.ctimeNs, status?.mtimeNs, status?.size, status?.ino, member, path].join();
}

/** Reads and decomposes a scan, unless the cache has it. `known` is its version, if that is sure without reading it. */
export async function readScan(
  recipe: Recipe,
  source: ScanSource,
  maxRank: number,
  into?: Packed,
  known?: Version
): Promise<Reading> {
  const {plan, keep, cache} = recipe;
  const stamp = known?.stamp ?? fileStamp(source);
  const scan = known ? undefined : await openScan(diskFiles, source, plan);
  const digest = known?.digest ?? scan!.digest();
  const handle = {recipe, source, stamp, digest};
  const recordKey = cache && cacheKey(cache, digest, plan, keep, maxRank);

  const record = cache && readRecord<Pick<Reading, "summary" | "variances">>(cache, recordKey!);
  if (record) {
    if (into && !record.summary.absent) await loadNetwork(handle, into, scan);
    return {stamp, digest, ...record, decomposed: false};
  }
  const network = into ?? scratch("network", keep?.length ?? plan.nodeCount);
  const summary = await decode(handle, network, scan);
  const variances = summary.absent ? [] : Array.from(residualVariances(network, maxRank));
  if (cache) writeRecord(cache, recordKey!, {summary, variances});
  return {stamp, digest, summary, variances, decomposed: true};
}

/** The scan's network: valid until this thread loads another, unless it goes `into` a buffer of the caller's. */
export async function loadNetwork(handle: ScanHandle, into?: Packed, scan?: Scan): Promise<Packed> {
  if (handle.resident) return handle.resident;
  const {plan, keep, cache} = handle.recipe;
  const network = into ?? scratch("network", keep?.length ?? plan.nodeCount);
  if (!cache || !readNetwork(cache, cacheKey(cache, handle.digest, plan, keep), network))
    await decode(handle, network, scan);
  return network;
}

async function decode(
  {recipe: {plan, keep, cache}, source, stamp, digest}: ScanHandle,
  into: Packed,
  scan?: Scan
): Promise<ScanSummary> {
  const whole = keep ? scratch("whole", plan.nodeCount) : into;
  const summary = await (scan ?? (await openScan(diskFiles, source, plan))).decode(whole);
  if (fileStamp(source) !== stamp) {
    throw new InputError({
      file: source.path,
      cause: "The file changed during the analysis.",
      remedy: "Run the command again."
    });
  }
  if (keep) into.set(submatrix(whole, keep));
  if (cache && !summary.absent) writeNetwork(cache, cacheKey(cache, digest, plan, keep), into);
  return summary;
}
