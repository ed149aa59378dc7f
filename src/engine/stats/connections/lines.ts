/**
 * What the kernels hold of each outcome: numbers to resample, and then a b and a c. A resampled t becomes
 * t + b·t² + c·t³, which gives it the tails of the observed t where the resampling alone would make them too thin.
 */
import {max, sum} from "d3-array";
import type {Effect} from "../subjects/effects.js";
import {innerProduct, subtract} from "../subjects/regression.js";
import {independentUnits} from "../subjects/model.js";
import {scoreVectors} from "../subjects/vectors.js";
import type {Plan} from "./plan.js";
import {ALPHA} from "./constants.js";
import {criticalT, hotelling} from "./tails.js";

/** Fills an outcome's lines from its null residuals. False if it cannot be resampled. */
type Fill = (lines: Float32Array, residuals: Float64Array, effect: Effect) => boolean;

/** Flips cannot mimic a statistic more skewed than this, such as that of a rare connection in unequal groups. */
const MOST_SKEW = 0.2;

/**
 * Null residuals, which are refitted. Those who lack the outcome take part with a residual of 0, so that one design
 * serves every outcome. They add degrees of freedom that the observed t has not, and c takes these away again.
 */
export function residualLines(plan: Plan, family: number): Fill {
  const rows = Int32Array.from(plan.bundles.flat());
  const cubics = new Map([[plan.evenDf, 0]]);
  const cubicFor = (df: number) => {
    const [own, whole] = [df, plan.evenDf].map((df) => hotelling(plan.model, df).errorDf);
    // The tails are matched where it matters most, near the critical t.
    const t = criticalT(ALPHA / family, own);
    // Among n values, t² = (n − 1) S² / (n − S²), where the self-normalised sum S is the same with or without zeros.
    const sum = ((own + 1) * t * t) / (own + t * t);
    const padded = Math.sqrt((whole * sum) / (whole + 1 - sum));
    return own < whole ? Math.max(0, (t / padded - 1) / padded ** 2) : 0;
  };
  return (lines, residuals, {evenDf}) => {
    const scale = 1 / Math.sqrt(moment(residuals, 2)) || 0;
    for (let line = 0; line < rows.length; ++line) lines[line] = residuals[rows[line]] * scale;
    if (!cubics.has(evenDf)) cubics.set(evenDf, cubicFor(evenDf));
    lines[rows.length + 1] = cubics.get(evenDf)!;
    return true;
  };
}

/**
 * Each bundle's score, of length 1 over the bundles, so that a flipped sum is the statistic of Hemerik, Goeman and Finos
 * (2020). That is bounded and symmetric, where t is neither: b and c are the terms of the Cornish–Fisher expansion that
 * lead from one to the other.
 */
export function scoreLines({model, weights, bundles}: Plan): Fill {
  const {tested, adjusted} = scoreVectors(model, weights)!;
  const skews = tested.map((column) => moment(column, 3) / moment(column, 2) ** 1.5);
  const unitOf = independentUnits(model);
  const bundleOfUnit = new Int32Array(max(unitOf)! + 1);
  bundles.forEach((rows, bundle) => rows.forEach((row) => (bundleOfUnit[unitOf[row]] = bundle)));
  const ofUnits = new Float64Array(bundleOfUnit.length);
  const ofBundles = adjusted.map(() => new Float64Array(bundles.length));
  const people = sum(weights, (weight) => +(weight > 0));

  return (lines, residuals, {df}) => {
    const ownSkew = (Math.sqrt(people) * moment(residuals, 3)) / moment(residuals, 2) ** 1.5;
    if (skews.some((skew) => Math.abs(skew * ownSkew) > MOST_SKEW)) return false;
    ofBundles.forEach((scores, term) => {
      const loadings = adjusted[term];
      ofUnits.fill(0);
      scores.fill(0);
      for (let row = 0; row < residuals.length; ++row) ofUnits[unitOf[row]] += loadings[row] * residuals[row];
      for (let unit = 0; unit < ofUnits.length; ++unit) scores[bundleOfUnit[unit]] += ofUnits[unit];
      const before = moment(scores, 2);
      for (const earlier of ofBundles.slice(0, term)) subtract(scores, innerProduct(scores, earlier), earlier);
      const after = moment(scores, 2);
      const scale = after > before * 1e-12 ? 1 / Math.sqrt(after) : 0;
      for (let bundle = 0; bundle < scores.length; ++bundle) scores[bundle] *= scale;
      lines.set(scores, term * scores.length);
    });
    const [bundled, unbundled] = [ofBundles.at(-1)!, ofUnits].map(
      (scores) => moment(scores, 4) / moment(scores, 2) ** 2 || 0
    );
    const skew = model.tested > 1 ? 0 : skews[0] * ownSkew;
    const cubic = Math.max(0, (bundled - unbundled) / 12 + 1 / (2 * df)) + (5 * skew ** 2) / 18;
    lines.set([-skew / 3, cubic], lines.length - 2);
    return true;
  };
}

/** Σ xᵏ. */
function moment(values: Float64Array, k: 2 | 3 | 4): number {
  let total = 0;
  for (let i = 0; i < values.length; ++i) {
    const x = values[i];
    total += x * x * (k === 2 ? 1 : k === 3 ? x : x * x);
  }
  return total;
}
