import type {Cell, CellMoments} from "./cells.js";
import {studentP} from "./distributions.js";
import {adjust} from "./fdr.js";

export interface EdgeTest {
  difference: number;
  t: number;
  df: number;
  p: number;
  q_bh: number;
  q_by: number;
}

/**
 * The paper's test: in each cell, Welch's t between the entries of two groups' truncated averages.
 * Its sample is edges, not people, so it rejects freely between groups that do not differ.
 */
export function edgeTests(reference: CellMoments, other: CellMoments, cells: readonly Cell[]): EdgeTest[] {
  // A cell that is constant in both averages still varies by rounding error, which must not pass for a finding.
  const largest = reference.means.reduce(
    (most, mean, c) => Math.max(most, Math.abs(mean), Math.abs(other.means[c])),
    0
  );
  const rounding = largest * 1e-9;
  const tests = cells.map(({edges}, c) => {
    const difference = other.means[c] - reference.means[c];
    const [v0, v1] = [reference.variances[c] / edges, other.variances[c] / edges];
    const constant = Math.sqrt(v0 + v1) <= rounding;
    const t = constant && Math.abs(difference) <= rounding ? 0 : difference / Math.sqrt(v0 + v1);
    const df = (constant ? 2 : (v0 + v1) ** 2 / (v0 ** 2 + v1 ** 2)) * (edges - 1);
    return {difference, t, df, p: studentP(t, df), q_bh: 1, q_by: 1};
  });
  const {bh, by} = adjust(tests.map(({p}) => p));
  return tests.map((test, c) => Object.assign(test, {q_bh: bh[c], q_by: by[c]}));
}
