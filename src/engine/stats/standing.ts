/** A change in error smaller than this is no difference in practice, however precisely it is measured. */
const NEGLIGIBLE = 0.01;

export type Standing = "better" | "worse" | "same" | "unclear";

/**
 * Whether an estimator's held-out error, `relative` to the plain mean's, differs from it by over two standard errors
 * and by enough to matter.
 */
export function standing({relative, se}: {relative: number | null; se: number | null}): Standing {
  if (relative === null || se === null) return "unclear";
  const change = Math.abs(relative - 1);
  if (change + 2 * se < NEGLIGIBLE || (change < NEGLIGIBLE && change > 2 * se)) return "same";
  return change <= 2 * se ? "unclear" : relative < 1 ? "better" : "worse";
}
