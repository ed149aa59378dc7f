// Tasks on single scans, and on ranges of edges across scans.
import {InputError, type Problem} from "../../errors.js";
import {type Range, type Sum, accumulate, medianInto} from "../../linalg/edgewise.js";
import type {Packed} from "../../linalg/packed.js";
import {type Partition, cellValues} from "../../stats/cells.js";
import {type Picture, picture} from "../../stats/picture.js";
import {type Profile, profile} from "../../stats/robust.js";
import type {ScanSource} from "../../study/networks/scan.js";
import {type Reading, type Recipe, type ScanHandle, type Version, loadNetwork, readScan} from "../scans/loader.js";

/** Mistakes come back as values, so that every file's can be reported at once. */
export async function read(input: {
  recipe: Recipe;
  source: ScanSource;
  maxRank: number;
  into?: Packed;
  known?: Version;
}): Promise<Reading | {problems: readonly Problem[]}> {
  try {
    return await readScan(input.recipe, input.source, input.maxRank, input.into, input.known);
  } catch (error) {
    if (error instanceof InputError) return {problems: error.problems};
    throw error;
  }
}

export async function load({scan, into}: {scan: ScanHandle; into: Packed}): Promise<void> {
  await loadNetwork(scan, into);
}

export async function profileScan({scan, typical}: {scan: ScanHandle; typical: Packed}): Promise<Profile> {
  return profile(await loadNetwork(scan), typical);
}

export async function measureCells(input: {
  scan: ScanHandle;
  partition: Partition;
  average?: Packed;
}): Promise<Float64Array> {
  return cellValues(await loadNetwork(input.scan), input.partition, input.average);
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
  first: boolean;
}): void {
  if (input.first) for (const total of input.totals) total.fill(0, ...input.range);
  accumulate(input.totals, input.sums, input.networks, input.range, input.complete);
}

export function findMedian({median, networks, range}: {median: Packed; networks: Packed[]; range: Range}): void {
  medianInto(median, networks, range);
}
