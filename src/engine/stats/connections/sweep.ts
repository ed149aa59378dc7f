// What one pass down a matrix of t measures: TFNBS scores, and the largest subnetworks at each threshold.
import {range} from "d3-array";
import {packedOrder} from "../../linalg/packed.js";
import {LARGEST_T} from "./constants.js";
import {sizeOf} from "./components.js";
import {type Address, type Kernels, doubles, store, withKernels} from "./kernels.js";
import {tOfZ} from "./tails.js";

/** MRtrix's defaults for TFNBS (Baggio et al. 2018). Heights are z, which doubles can follow up to 36. */
const TFNBS = {extentPower: 0.4, heightPower: 3, step: 0.1, highest: 36};

/** The bounds on |t| at which components are measured, as ./assembly/sweep.ts takes them. */
export interface Steps {
  thresholds: readonly number[];
  bounds: Float32Array;
  gains: Float64Array;
  slots: Int32Array;
}

export function stepsFor(thresholds: readonly number[], df: number): Steps {
  const steps = thresholds.map((bound, slot) => ({bound, gain: 0, slot}));
  for (const height of range(1, TFNBS.highest / TFNBS.step).map((k) => k * TFNBS.step)) {
    const bound = tOfZ(height, df);
    if (bound >= LARGEST_T) break;
    steps.push({bound, gain: height ** TFNBS.heightPower, slot: -1});
  }
  steps.sort((a, b) => a.bound - b.bound);
  return {
    thresholds,
    bounds: Float32Array.from([...steps.map(({bound}) => bound), Infinity]),
    gains: Float64Array.from(steps, ({gain}) => gain),
    slots: Int32Array.from(steps, ({slot}) => slot)
  };
}

/** Where each of a resample's maxima stands among its `maximaCount`. */
export const MAXIMUM = {
  t: 0,
  tfnbs: 1,
  extent: (slot: number): number => 2 + 2 * slot,
  intensity: (slot: number): number => 3 + 2 * slot
};

export function maximaCount(steps?: Steps): number {
  return steps ? MAXIMUM.extent(steps.thresholds.length) : 1;
}

type Sweep = (t: Address, maxima: Address, scores?: Address) => void;

/** Readies the kernels for packed matrices of this many entries. */
export function prepareSweep(kernels: Kernels, entries: number, steps: Steps): Sweep {
  const {bounds, gains, slots} = steps;
  const nodes = packedOrder({length: entries});
  kernels.prepareSweep(nodes, gains.length, store(bounds), store(gains), store(slots), TFNBS.extentPower);
  return (t, maxima, scores = 0) => void kernels.sweep(t, maxima, scores);
}

/** Each entry's TFNBS score, among the edges of its sign. `t` is packed, with NaN on the diagonal and where untested. */
export function tfnbsScores(t: Float64Array, steps: Steps): Float64Array {
  return withKernels((kernels) => {
    const sweep = prepareSweep(kernels, t.length, steps);
    const sizes = new Float32Array(t.length).map((_, entry) => Math.sign(t[entry]) * sizeOf(t[entry]) || 0);
    const scores = store(new Float64Array(t.length));
    sweep(store(sizes), store(new Float64Array(maximaCount(steps))), scores);
    return doubles(scores, t.length).slice();
  });
}
