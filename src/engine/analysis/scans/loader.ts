// Runs on any thread: from a scan's file, or the cache, to its network and variances.
import {InputError} from "../../errors.js";
import type {Spill, ThreadHost} from "../../host.js";
import type {Range} from "../../linalg/edgewise.js";
import {type Packed, packedLength, submatrix} from "../../linalg/packed.js";
import {shown} from "../../problems.js";
import {residualVariances} from "../../stats/weights.js";
import {openScan} from "../../study/networks/open-scan.js";
import type {ReadingPlan, Scan, ScanSource, ScanSummary} from "../../study/networks/scan.js";
import {type Trace, type TracedFiles, holds, traced} from "../../trace.js";

/** How every scan of a cohort becomes a network. */
export interface Recipe {
  plan: ReadingPlan;
  /** The nodes to keep, when some are dropped. */
  keep?: number[];
  /** A digest of both. */
  key: string;
  /** Whether the cache has room for the networks themselves. */
  cachesNetworks: boolean;
  /** Where the networks stay, if not in memory. */
  spill?: Spill;
}

/** Where a scan's network comes from. */
export interface Origin {
  recipe: Recipe;
  source: ScanSource;
  /** Its place in the spill. */
  slot: number;
}

/** A scan as it was when it was hashed. */
export interface Version {
  digest: string;
  trace: Trace;
}

export interface Reading extends Version {
  summary: ScanSummary;
  /** Entry d − 1 is for rank d. */
  variances: number[];
  /** False when the cache had it. */
  decomposed: boolean;
}

/** Where a scan that has been read can be had again. */
export interface ScanHandle extends Origin, Version {
  /** Its network, once the whole cohort is in memory. */
  resident?: Packed;
}

let host: ThreadHost;
let files: TracedFiles;

/** Sets where this thread finds scans, so that no task need pass that along. */
export function readScansFrom(own: ThreadHost): void {
  if (own !== host) [host, files] = [own, traced(own.files)];
}

const buffers = new Map<string, Packed>();

/** A thread handles one scan at a time, so a buffer for each purpose serves them all. */
function scratch(purpose: string, length: number): Packed {
  if (buffers.get(purpose)?.length !== length) buffers.set(purpose, new Float64Array(length));
  return buffers.get(purpose)!;
}

export function networkLength({plan, keep}: Recipe): number {
  return packedLength(keep?.length ?? plan.nodeCount);
}

/** Reads a scan and decomposes it up to `maxRank`, unless the cache has it. At rank 0 it is only read. */
export async function readScan({recipe, source, slot}: Origin, maxRank: number, into?: Packed): Promise<Reading> {
  const trace = files.begin();
  const scan = await openScan(files, source, recipe.plan);
  const digest = scan.digest();
  const handle = {recipe, source, slot, digest, trace};
  const key = [digest, recipe.key, maxRank].join();

  const record = host.scanCache?.get<Pick<Reading, "summary" | "variances">>(key);
  if (record) {
    if (into && !record.summary.absent) await loadNetwork(handle, into, scan);
    return {digest, trace, ...record, decomposed: false};
  }
  // Memory that threads share is slow to copy from, so the work is done elsewhere.
  const network = scratch("network", networkLength(recipe));
  const summary = await decode(handle, network, scan);
  into?.set(network);
  const variances = summary.absent || maxRank === 0 ? [] : Array.from(residualVariances(network, maxRank));
  host.scanCache?.set(key, {summary, variances});
  return {digest, trace, summary, variances, decomposed: true};
}

/** The scan's network: valid until this thread loads another, unless it goes `into` a buffer of the caller's. */
export async function loadNetwork(handle: ScanHandle, into?: Packed, scan?: Scan): Promise<Packed> {
  if (handle.resident) return handle.resident;
  const network = into ?? scratch("network", networkLength(handle.recipe));
  if (readSpilled(handle, network)) return network;
  if (host.scanCache?.readNetwork(networkKey(handle), network)) spill(handle, network);
  else await decode(handle, network, scan);
  return network;
}

/** Some of the network's entries, valid until this thread loads more. A spill or the cache gives them alone. */
export async function loadEntries(handle: ScanHandle, [start, end]: Range): Promise<Float64Array> {
  if (handle.resident) return handle.resident.subarray(start, end);
  const part = scratch("entries", end - start);
  if (readSpilled(handle, part, start) || host.scanCache?.readNetwork(networkKey(handle), part, start)) return part;
  return (await loadNetwork(handle)).subarray(start, end);
}

function readSpilled({recipe, slot}: Origin, into: Float64Array, start?: number): boolean {
  return recipe.spill !== undefined && host.spills!.read(recipe.spill, slot, into, start);
}

function spill({recipe, slot}: Origin, network: Packed): void {
  if (recipe.spill) host.spills!.write(recipe.spill, slot, network);
}

function networkKey({digest, recipe}: ScanHandle): string {
  return [digest, recipe.key].join();
}

async function decode(handle: ScanHandle, into: Packed, scan?: Scan): Promise<ScanSummary> {
  const {recipe, source, trace} = handle;
  const {plan, keep} = recipe;
  const whole = keep ? scratch("whole", packedLength(plan.nodeCount)) : into;
  if (!scan) files.begin();
  const summary = await (scan ?? (await openScan(files, source, plan))).decode(whole);
  if (!holds(host.files, trace)) {
    throw new InputError({
      file: shown(source.path),
      cause: "The file changed during the analysis.",
      remedy: "Run the analysis again."
    });
  }
  if (keep) into.set(submatrix(whole, keep));
  if (recipe.cachesNetworks && !summary.absent) host.scanCache?.writeNetwork(networkKey(handle), into);
  spill(handle, into);
  return summary;
}
