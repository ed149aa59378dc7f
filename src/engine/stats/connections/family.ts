import {type Fits, emptyFits, fitOutcomes, placeBlock, tilesLength} from "./fit.js";
import type {Plan} from "./plan.js";
import {type Family, resample, resamplings} from "./resample.js";
import {stepsFor} from "./sweep.js";
import {hotelling} from "./tails.js";
import type {Evidence} from "./chance.js";

export interface FamilyOptions {
  seed: number;
  contrast: string;
  /** Where the outcomes are the entries of a packed network, the thresholds of its subnetworks. */
  thresholds?: readonly number[];
}

/** A family of `count` outcomes, none of them fitted yet. `bytes` gives the memory for its tiles. */
export function openFamily(
  plan: Plan,
  count: number,
  {seed, contrast, thresholds}: FamilyOptions,
  bytes = (length: number) => new ArrayBuffer(length)
): {family: Family; fits: Fits} {
  const steps = thresholds && stepsFor(thresholds, hotelling(plan.model, plan.evenDf).errorDf);
  const tiles = new Float32Array(bytes(4 * tilesLength(plan, count)));
  return {family: {plan, count, tiles, steps, seed, contrast}, fits: emptyFits(count)};
}

/** Fits and resamples a family on this thread. `values` has, for each outcome, every scan's value. */
export function weighEvidence(
  plan: Plan,
  values: readonly ArrayLike<number>[],
  scanWeights: ArrayLike<number>,
  options: FamilyOptions & {resamples: number; unit: number}
): Evidence {
  const {family, fits} = openFamily(plan, values.length, options);
  for (let start = 0, width = blockWidth(scanWeights.length); start < values.length; start += width) {
    placeBlock(
      fits,
      family.tiles,
      fitOutcomes(plan, values.slice(start, start + width), scanWeights, values.length),
      start
    );
  }
  const nulls = resamplings(family, fits).map((one) => resample(one, 0, options.resamples));
  return {plan, fits, steps: family.steps, nulls, unit: options.unit};
}

/** The outcomes to fit at once: about 2 MB of values. */
export function blockWidth(scans: number): number {
  return Math.max(32, Math.floor(2 ** 18 / scans));
}
