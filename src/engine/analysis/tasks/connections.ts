// Tasks of the tests of connections and nodes.
import type {Packed} from "../../linalg/packed.js";
import {type EdgeSets, cutEntries, setMeans} from "../../stats/connections/edge-sets.js";
import {weighEvidence} from "../../stats/connections/family.js";
import {type Block, fitOutcomes} from "../../stats/connections/fit.js";
import type {Plan} from "../../stats/connections/plan.js";
import {type Family, type Resampled, resample} from "../../stats/connections/resample.js";
import type {Evidence} from "../../stats/connections/chance.js";
import {type ScanHandle, loadNetwork} from "../scans/loader.js";

export async function measureEdgeSets(input: {
  scan: ScanHandle;
  sets: EdgeSets;
  average?: Packed;
}): Promise<Float64Array> {
  return setMeans(await loadNetwork(input.scan), input.sets, input.average);
}

/** `values` holds every scan's value of one entry after another, from `start` on, out of `entries` in all. */
export function fitConnections(input: {
  plan: Plan;
  weights: Float64Array;
  values: Float64Array;
  start: number;
  entries: number;
}): Block {
  const {plan, weights, values, start, entries} = input;
  return fitOutcomes(plan, cutEntries(values, weights.length, start), weights, entries);
}

export function resampleConnections({family, first, last}: {family: Family; first: number; last: number}): Resampled {
  return resample(family, first, last);
}

export function weighNodes(input: Parameters<typeof weighEvidence>): Evidence {
  return weighEvidence(...input);
}
