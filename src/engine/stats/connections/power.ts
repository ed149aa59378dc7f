import {median} from "d3-array";

// The z below which lie 80% of normal values.
const Z_POWER = 0.841621;

/** How well one thing was measured. */
export interface Precision {
  se: number;
  /** The standard error of its standardised estimate. */
  standardizedSe: number;
  df: number;
}

export interface Detectable {
  detectable: number | null;
  detectable_standardized: number | null;
}

/**
 * The effect whose t exceeds the `critical` one 80% of the time, at the median precision; null if no t could be enough.
 * It rests on the normal approximation to the noncentral t (Abramowitz and Stegun 26.7.10).
 */
export function detectable(criticalAt: (df: number) => number, precisions: readonly Precision[]): Detectable {
  const typical = (key: keyof Precision) => median(precisions, (precision) => precision[key]) ?? NaN;
  const df = typical("df");
  const critical = precisions.length > 0 ? criticalAt(df) : NaN;
  const shift = critical * (1 - 1 / (4 * df)) + Z_POWER * Math.sqrt(1 + critical ** 2 / (2 * df));
  const scaled = (se: number) => (Number.isFinite(shift * se) ? shift * se : null);
  return {detectable: scaled(typical("se")), detectable_standardized: scaled(typical("standardizedSe"))};
}
