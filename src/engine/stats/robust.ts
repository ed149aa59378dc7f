import {median, range, shuffler} from "d3-array";
import {type Packed, packedOrder} from "../linalg/packed.js";
import {allocateZeros, doubles, kernels, scoped, storeDoubles} from "../linalg/workspace.js";
import {seededRandom} from "./random.js";

/** How one scan compares with the cohort's edgewise median, off the diagonal and on the edges that both have. */
export interface Profile {
  edges: number;
  /** The mean squared difference. */
  distance: number;
  /** The mean difference. */
  offset: number;
  correlation: number;
  /** The standard deviation of the scan's own edges. */
  spread: number;
  /** In a sparse network, the value of its empty edges: the lowest, if over a tenth of them have it. */
  empty?: number;
  /** A random projection that roughly keeps squared distances between scans (a count sketch). */
  sketch: Float64Array;
}

export type Fault = "noisy" | "scale" | "shift" | "unlike";

export interface Screening {
  /** The robust weight before rescaling: 1 for an ordinary scan. */
  trust: number;
  /** Why the scan lost most of its weight, if it did. */
  fault?: Fault;
  /** Both over the cohort's median. */
  distance: number;
  spread: number;
}

const SKETCH = 64;

/** The scans whose median stands for the cohort: all of a small one, or a draw that ignores labels and fits in memory. */
export function medianSample(scans: number, packedLength: number, seed: number): number[] {
  const size = Math.max(9, Math.min(63, Math.floor(2 ** 25 / packedLength)));
  return scans <= size
    ? range(scans)
    : shuffler(seededRandom(seed, "median"))(range(scans))
        .slice(0, size)
        .sort((a, b) => a - b);
}

export function profile(network: Packed, typical: Packed): Profile {
  const [[edges, sumX, sumY, sumXX, sumYY, distance, least, ties], sketch] = scoped(() => {
    const [out, sketch] = [allocateZeros(8), allocateZeros(SKETCH)];
    kernels.compareEntries(storeDoubles(network), storeDoubles(typical), packedOrder(network), out, sketch);
    return [doubles(out, 8).slice(), doubles(sketch, SKETCH).slice()];
  });
  const [varianceX, varianceY] = [sumXX - sumX ** 2 / edges, sumYY - sumY ** 2 / edges];
  const covariance = (sumXX + sumYY - distance) / 2 - (sumX * sumY) / edges;
  return {
    edges,
    distance: distance / edges || 0,
    offset: (sumX - sumY) / edges || 0,
    correlation: varianceX > 0 && varianceY > 0 ? covariance / Math.sqrt(varianceX * varianceY) : 0,
    spread: Math.sqrt(varianceX / edges) || 0,
    empty: ties > Math.max(1, edges / 10) ? least : undefined,
    sketch
  };
}

// A scan keeps its whole weight up to this many times the usual distance: people differ, and that is not noise.
const ORDINARY_DISTANCE = 3;

const WRONG_SCALE = 2.5;

// In robust standard deviations of the cohort.
const OUTLYING = 4;

/**
 * Robust weights. Every threshold is relative to the cohort itself, and no label is used.
 * Regressing a scan on the median network tells the faults apart: noise leaves the slope as it is, a wrong scale moves
 * the slope and the spread together, and a wrong node order takes the slope away and leaves the spread.
 */
export function screen(profiles: readonly Profile[]): Screening[] {
  const [distances, spreads] = [standing(profiles, (p) => p.distance), standing(profiles, (p) => p.spread)];
  const [correlations, offsets] = [standing(profiles, (p) => p.correlation), standing(profiles, (p) => p.offset)];
  const empty = median(profiles, (p) => p.empty) ?? NaN;
  const emptyIsShared = 2 * profiles.filter((p) => p.empty === empty).length > profiles.length;

  return profiles.map((own) => {
    const [distance, spread, correlation] = [distances.ratio(own), spreads.ratio(own), correlations.ratio(own)];
    const setAside = (fault: Fault) => ({trust: 0, fault, distance, spread});
    if (profiles.length < 3) return {trust: 1, distance, spread};

    const slope = correlation * spread;
    if (Math.min(spread, slope) > WRONG_SCALE || Math.max(spread, slope) < 1 / WRONG_SCALE) return setAside("scale");
    if (Math.max(correlation, slope) < 0.5 && correlations.score(own) < -OUTLYING) return setAside("unlike");
    const shift = (own.offset - offsets.usual) ** 2;
    if (shift > ORDINARY_DISTANCE * distances.usual && Math.abs(offsets.score(own)) > OUTLYING)
      return setAside("shift");
    // Sparse networks can differ as much in their means as by a shift, but they agree on what an empty edge holds.
    if (emptyIsShared && Math.abs((own.empty ?? empty) - empty) > spreads.usual / 10) return setAside("shift");

    const trust = Math.min(1, ORDINARY_DISTANCE / distance) ** 2;
    return trust < 0.5
      ? {trust, fault: shift > own.distance / 2 ? "shift" : "noisy", distance, spread}
      : {trust, distance, spread};
  });
}

/** Where a scan stands in the cohort on one measure: as a ratio to the median, and in robust standard deviations. */
function standing(profiles: readonly Profile[], measure: (profile: Profile) => number) {
  const usual = median(profiles, measure)!;
  const deviation = 1.4826 * median(profiles, (profile) => Math.abs(measure(profile) - usual))!;
  return {
    usual,
    ratio: (profile: Profile) => (usual > 0 ? measure(profile) / usual : 1),
    score: (profile: Profile) => (measure(profile) - usual) / deviation
  };
}
