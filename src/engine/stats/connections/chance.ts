// What the resamples say of an observed value.
import {bisectLeft, max} from "d3-array";
import {smallestP} from "../subjects/resample.js";
import {sizeOf} from "./components.js";
import type {Fits} from "./fit.js";
import type {Plan} from "./plan.js";
import {ALPHA, COUNTED} from "./constants.js";
import {type Resampled, binOf} from "./resample.js";
import {type Steps, maximaCount} from "./sweep.js";

// Resamples are in single precision, so one that comes this close is a tie.
const TIE = 1 - 1e-4;

/** All that a family's verdicts rest on, as plain data. */
export interface Evidence {
  plan: Plan;
  fits: Fits;
  steps?: Steps;
  /** One for each of its `resamplings`. */
  nulls: Resampled[];
  /** What a standardised estimate is per. */
  unit: number;
}

export function resampleCount({nulls: [{maxima}], steps}: Evidence): number {
  return maxima.length / maximaCount(steps);
}

/** The distribution of one of the resamples' maxima: a value's family-wise `p`, and what it must exceed to be found. */
export function nullMaximum(evidence: Evidence, column: number): {p(value: number): number; critical: number} {
  const {plan, nulls, steps} = evidence;
  const [count, width] = [resampleCount(evidence), maximaCount(steps)];
  const sorted = nulls
    .map(({maxima}) => new Float64Array(count).map((_, k) => maxima[k * width + column]).sort())
    .reduce((one, other) => one.map((value, k) => Math.max(value, other[k])));
  // A sample of the resamples can hold too few of those that must tie.
  const floor = smallestP(plan.model, plan.weights);
  const allowed = Math.floor(ALPHA * (count + 1));
  return {
    p: (value) => Math.max(floor, (count - bisectLeft(sorted, value * TIE) + 1) / (count + 1)),
    critical: floor > ALPHA || allowed === 0 ? Infinity : sorted[count - allowed]
  };
}

/**
 * For each tested outcome's t, the share of all outcomes in all counted resamples, the observed one included, that reach
 * it. Unlike Student's p this holds in the far tail, which is where Benjamini–Hochberg looks.
 */
export function pooledP(evidence: Evidence, t: readonly number[]): number[] {
  const bins = t.map((one) => binOf(sizeOf(one) * TIE));
  const tails = evidence.nulls.map(({counts}) => {
    const tail = counts.slice();
    for (const one of t) ++tail[binOf(sizeOf(one))];
    for (let bin = tail.length - 1; bin > 0; --bin) tail[bin - 1] += tail[bin];
    return tail;
  });
  const total = t.length * (Math.min(COUNTED, resampleCount(evidence)) + 1);
  return bins.map((bin) => Math.min(1, max(tails, (tail) => tail[bin])! / total));
}
