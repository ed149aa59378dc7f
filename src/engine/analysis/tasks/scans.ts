// Tasks on single scans, and on ranges of edges across scans.
import {InputError, type Problem} from "../../errors.js";
import {type Range, type Sum, accumulate, medianInto} from "../../linalg/edgewise.js";
import type {Packed} from "../../linalg/packed.js";
import {type Picture, picture} from "../../stats/picture.js";
import {type Profile, profile} from "../../stats/robust.js";
import {
  type Origin,
  type Reading,
  type ScanHandle,
  loadEntries,
  loadNetwork,
  networkLength,
  readScan
} from "../scans/loader.js";
import type {Destination} from "../scans/shelf.js";

/** Mistakes come back as values, so that every file's can be reported at once. */
export async function read(
  input: Origin & {maxRank: number; into?: Destination}
): Promise<{reading: Reading; network?: Packed} | {problems: readonly Problem[]}> {
  const {recipe, maxRank, into} = input;
  const network = into === "reply" ? new Float64Array(networkLength(recipe)) : into;
  try {
    const reading = await readScan(input, maxRank, network);
    return into === "reply" ? {reading, network} : {reading};
  } catch (error) {
    if (error instanceof InputError) return {problems: error.problems};
    throw error;
  }
}

export async function load({scan, into}: {scan: ScanHandle; into: Destination}): Promise<Packed | undefined> {
  if (into === "reply") return loadNetwork(scan, new Float64Array(networkLength(scan.recipe)));
  await loadNetwork(scan, into);
}

export async function loadPart(input: {
  scan: ScanHandle;
  range: Range;
  into?: Float64Array | Float32Array;
}): Promise<Float64Array | undefined> {
  const entries = await loadEntries(input.scan, input.range);
  if (!input.into) return entries.slice();
  input.into.set(entries);
}

export async function profileScan({scan, typical}: {scan: ScanHandle; typical: Packed}): Promise<Profile> {
  return profile(await loadNetwork(scan), typical);
}

export async function pictureScan({scan, pixelOf}: {scan: ScanHandle; pixelOf: Int32Array}): Promise<Picture> {
  return picture(await loadNetwork(scan), pixelOf);
}

export function addUp(input: {
  totals: Packed[];
  sums: Sum[];
  networks: Packed[];
  range: Range;
  complete: boolean;
  /** What each total starts from, unless it has begun already. */
  starts?: number[];
}): void {
  input.starts?.forEach((value, k) => input.totals[k].fill(value, ...input.range));
  accumulate(input.totals, input.sums, input.networks, input.range, input.complete);
}

export function findMedian({median, networks, range}: {median: Packed; networks: Packed[]; range: Range}): void {
  medianInto(median, networks, range);
}
