// From one distribution's tail to another's.
import {chiSquareP, fisherP, studentP} from "../distributions.js";
import type {Model} from "../subjects/model.js";
import {LARGEST_T} from "./constants.js";

/** The t whose two-sided p is this, however far out; at most `LARGEST_T`. */
export function criticalT(p: number, df: number): number {
  if (p >= 1) return 0;
  if (p <= studentP(LARGEST_T, df)) return LARGEST_T;
  // log p is concave in log t, so from the right secants fall to the root without passing it.
  const excess = (logT: number) => Math.log(studentP(Math.exp(logT), df) / p);
  const beyond = Math.sqrt(df * Math.expm1((-2 * Math.log(p)) / Math.max(df - 1, df / 2))) + 0.1;
  let far = Math.log(Math.min(LARGEST_T, beyond));
  let [near, farExcess] = [far - 1e-3, excess(far)];
  for (let round = 0; round < 60 && Math.abs(far - near) > 1e-10; ++round) {
    const nearExcess = excess(near);
    if (nearExcess === farExcess) break;
    [far, farExcess, near] = [near, nearExcess, near - (nearExcess * (near - far)) / (nearExcess - farExcess)];
  }
  return Math.exp(near);
}

/** The t that is as rare as this z. */
export function tOfZ(z: number, df: number): number {
  return criticalT(chiSquareP(z * z, 1), df);
}

/**
 * Wald's F, times `scale`, follows Fisher's F with `errorDf` below. A covariance that is not pooled is taken as
 * Wishart's, as in Hotelling's T², which is close to Welch's analysis of variance.
 */
export function hotelling({tested, variance, clusters}: Model, df: number): {scale: number; errorDf: number} {
  if (tested === 1 || (variance === "equal" && !clusters)) return {scale: 1, errorDf: df};
  const wishartDf = Math.max(tested, (df * (tested + 1)) / (2 * tested));
  return {scale: (wishartDf - tested + 1) / wishartDf, errorDf: wishartDf - tested + 1};
}

/** The entries of `equivalentTs` for each unit of F^¼. */
export const KNOTS = 16;

// Past this, doubles lose the tail.
const RAREST = 1e-290;

/** The t that is as rare as F, at equal steps of F^¼, in which it is smooth enough to interpolate. */
export function equivalentTs(model: Model, df: number): Float32Array {
  const {scale, errorDf} = hotelling(model, df);
  const table = new Float32Array(Math.ceil(Math.sqrt(LARGEST_T) * KNOTS) + 2);
  for (let knot = 1; knot < table.length; ++knot) {
    const p = fisherP(scale * (knot / KNOTS) ** 4, model.tested, errorDf);
    const growth = (knot / (knot - 1)) ** 2;
    table[knot] = p > RAREST ? criticalT(p, errorDf) : Math.min(LARGEST_T, table[knot - 1] * growth);
  }
  return table;
}

export function equivalentT(table: Float32Array, f: number): number {
  const place = Math.sqrt(Math.min(LARGEST_T, Math.sqrt(f))) * KNOTS;
  const knot = Math.floor(place);
  return table[knot] + (place - knot) * (table[knot + 1] - table[knot]);
}
