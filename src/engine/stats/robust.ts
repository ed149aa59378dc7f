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
  /** Whether it would have lost most of its weight, were it not ordinary for its own group. */
  spared?: true;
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

// A group whose usual distance is this many times the cohort's has a look of its own.
const APART = 1.5;

/**
 * Robust weights. Every threshold is relative to the cohort itself. Labels play no part, unless most of one of the
 * `groups` of scans departs from the cohort: that is a difference and no fault, so its scans are held to its own norms.
 */
export function screen(profiles: readonly Profile[], groups: readonly number[][] = []): Screening[] {
  const cohort = normsOf(profiles);
  const screenings = profiles.map((own): Screening => {
    const standing = {distance: ratio(own, cohort, "distance"), spread: ratio(own, cohort, "spread")};
    return {...(profiles.length < 3 ? {trust: 1} : judge(own, cohort)), ...standing};
  });
  for (const scans of groups) {
    const departing = scans.filter((scan) => screenings[scan].trust < 1 || screenings[scan].distance > APART);
    if (scans.length < 2 || 2 * departing.length <= scans.length) continue;
    const norms = normsOf(
      scans.map((scan) => profiles[scan]),
      cohort
    );
    for (const scan of scans) {
      const [{trust, distance, spread}, verdict] = [screenings[scan], judge(profiles[scan], norms)];
      if (verdict.trust > trust)
        screenings[scan] = {...verdict, distance, spread, ...(trust < 0.5 && !verdict.fault && {spared: true})};
    }
  }
  return screenings;
}

/**
 * Regressing a scan on the median network tells the faults apart: noise leaves the slope as it is, a wrong scale moves
 * the slope and the spread together, and a wrong node order takes the slope away and leaves the spread.
 */
function judge(own: Profile, norms: Norms): Pick<Screening, "trust" | "fault"> {
  const [distance, spread, correlation] = (["distance", "spread", "correlation"] as const).map((measure) =>
    ratio(own, norms, measure)
  );
  const score = (measure: Measure) => (own[measure] - norms[measure].usual) / norms[measure].deviation;
  const setAside = (fault: Fault) => ({trust: 0, fault});

  const slope = correlation * spread;
  if (Math.min(spread, slope) > WRONG_SCALE || Math.max(spread, slope) < 1 / WRONG_SCALE) return setAside("scale");
  if (Math.max(correlation, slope) < 0.5 && score("correlation") < -OUTLYING) return setAside("unlike");
  const shift = (own.offset - norms.offset.usual) ** 2;
  if (shift > ORDINARY_DISTANCE * norms.distance.usual && Math.abs(score("offset")) > OUTLYING)
    return setAside("shift");
  // Sparse networks can differ as much in their means as by a shift, but they agree on what an empty edge holds.
  if (Math.abs((own.empty ?? NaN) - (norms.empty ?? NaN)) > norms.spread.usual / 10) return setAside("shift");

  const trust = Math.min(1, ORDINARY_DISTANCE / distance) ** 2;
  return trust < 0.5 ? {trust, fault: shift > own.distance / 2 ? "shift" : "noisy"} : {trust};
}

type Measure = "distance" | "spread" | "correlation" | "offset";

/** Each measure's median and robust standard deviation, and the value of an empty edge if most scans share one. */
type Norms = Record<Measure, {usual: number; deviation: number}> & {empty?: number};

/**
 * A group within a `cohort` may be too small to tell its own deviation, and borrows the cohort's. Of its two middle
 * values it takes the one nearer the cohort's, so that half of its scans cannot vouch for themselves.
 */
function normsOf(profiles: readonly Profile[], cohort?: Norms): Norms {
  const norm = (measure: Measure) => {
    const values = Float64Array.from(profiles, (profile) => profile[measure]).sort();
    const [low, high] = [values[(values.length - 1) >> 1], values[values.length >> 1]];
    if (cohort) return {...cohort[measure], usual: Math.max(low, Math.min(high, cohort[measure].usual))};
    const usual = median(values)!;
    return {usual, deviation: 1.4826 * median(values, (value) => Math.abs(value - usual))!};
  };
  const empty = median(profiles, (profile) => profile.empty);
  const isShared = 2 * profiles.filter((profile) => profile.empty === empty).length > profiles.length;
  return {
    distance: norm("distance"),
    spread: norm("spread"),
    correlation: norm("correlation"),
    offset: norm("offset"),
    empty: isShared ? empty : undefined
  };
}

function ratio(own: Profile, norms: Norms, measure: Measure): number {
  return norms[measure].usual > 0 ? own[measure] / norms[measure].usual : 1;
}
