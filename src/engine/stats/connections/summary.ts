// What a level found, and what it could have found, as the columns of the table `levels`.
import {min} from "d3-array";
import type {Resampling} from "../subjects/contrast.js";
import {type Evidence, resampleCount} from "./chance.js";
import {ALPHA} from "./constants.js";
import type {Detectable} from "./power.js";
import type {ConnectionTest, OutcomeTest, Subnetwork} from "./verdicts.js";
import {detectableOutcome, detectableSubnetwork} from "./verdicts.js";

export const SCHEMES: Record<Resampling, string> = {
  permutations: "permutations",
  flips: "sign flips",
  scores: "score flips"
};

export interface Summary extends Detectable {
  scheme: string;
  resamples: number;
  tested: number;
  untested: number;
  found: number;
  higher: number;
  lower: number;
  smallest_p: number | null;
  found_bh: number | null;
  found_resampled: number | null;
  found_tfnbs: number | null;
  threshold: number | null;
  edges: number | null;
  nodes: number | null;
  least_edges: number | null;
}

export const SKIPPED: Summary = {
  scheme: "skipped",
  resamples: 0,
  tested: 0,
  untested: 0,
  found: 0,
  higher: 0,
  lower: 0,
  smallest_p: null,
  found_bh: null,
  found_resampled: null,
  found_tfnbs: null,
  threshold: null,
  edges: null,
  nodes: null,
  least_edges: null,
  detectable: null,
  detectable_standardized: null
};

/** Counts the tests whose corrected `p` passes, by the `sign` of their effect. */
export function tally<T>(tests: readonly T[], p: (test: T) => number, sign: (test: T) => number): Summary {
  const signs = tests.filter((test) => p(test) <= ALPHA).map(sign);
  return {
    ...SKIPPED,
    tested: tests.length,
    found: signs.length,
    higher: signs.filter((one) => one > 0).length,
    lower: signs.filter((one) => one < 0).length,
    smallest_p: min(tests, p) ?? null
  };
}

/** `total` counts those that were not tested too. */
export function summariseOutcomes(evidence: Evidence, tests: readonly OutcomeTest[], total: number): Summary {
  return {
    ...tally(
      tests,
      ({p_fwer}) => p_fwer,
      ({estimate}) => estimate ?? 0
    ),
    ...resamplingOf(evidence),
    ...detectableOutcome(evidence),
    untested: total - tests.length,
    found_bh: tests.filter(({q_bh}) => q_bh <= ALPHA).length,
    found_resampled: tests.filter(({q_resampled}) => q_resampled <= ALPHA).length
  };
}

export function summariseConnections(evidence: Evidence, tests: readonly ConnectionTest[], nodes: number): Summary {
  const found_tfnbs = tests.filter(({p_tfnbs}) => p_tfnbs <= ALPHA).length;
  return {...summariseOutcomes(evidence, tests, (nodes * (nodes - 1)) / 2), found_tfnbs};
}

/** `subnetworks` are those at the threshold, the largest first. */
export function summariseSubnetworks(
  evidence: Evidence,
  subnetworks: readonly Subnetwork[],
  threshold: number
): Summary {
  return {
    ...tally(
      subnetworks,
      ({p_fwer}) => p_fwer,
      ({direction}) => ({higher: 1, lower: -1, any: 0})[direction]
    ),
    ...resamplingOf(evidence),
    ...detectableSubnetwork(evidence, threshold),
    threshold,
    edges: subnetworks[0]?.edges ?? null,
    nodes: subnetworks[0]?.nodes ?? null
  };
}

function resamplingOf(evidence: Evidence): Pick<Summary, "scheme" | "resamples"> {
  const scheme = SCHEMES[evidence.plan.model.resampling];
  return {
    scheme: evidence.nulls.length > 1 ? `${scheme} and ${SCHEMES.flips}` : scheme,
    resamples: resampleCount(evidence)
  };
}
