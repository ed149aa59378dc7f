import {sort} from "npm:d3";
import type {Contrast} from "../../engine/tables/manifest.js";
import {formatPIs} from "../format.js";
import {memo} from "../memo.js";

export interface Cell {
  system_a: string;
  system_b: string;
}

export interface Adjusted {
  q_bh: number;
  q_by: number;
}

/** What the subject, omnibus and edge tests have in common. */
export interface CellTest extends Cell, Adjusted {
  /** t, or the omnibus F. */
  statistic: number;
  p: number;
  /** The least p that its resamples could give. The edge test has none. */
  floor?: number;
}

export type Correction = "bh" | "by";

/** When a cell counts as rejected. */
export interface Rule {
  correction: Correction;
  level: number;
}

/** The rule that the Overview's findings rest on. */
export const FINDINGS_RULE: Rule = {correction: "bh", level: 0.05};

export function adjustedP(test: Adjusted, correction: Correction): number {
  return correction === "bh" ? test.q_bh : test.q_by;
}

/** The least p that a test's resamples could give. A score test's p comes from a distribution, and has no floor. */
export function floorOf({permutations}: {permutations: number}, {resampling, smallestP}: Contrast): number {
  return resampling === "scores" ? 0 : Math.max(smallestP, 1 / (permutations + 1));
}

/** The floor to print an adjusted p with: where p is only a bound, so is its adjustment. */
export function adjustedFloor({p, floor = 0}: Pick<CellTest, "p" | "floor">): number {
  return p <= floor ? 1 : 0;
}

/** "p = 0.0012, adjusted p = 0.031". */
export function pValues(test: CellTest, {correction}: Pick<Rule, "correction">): string {
  return `p ${formatPIs(test.p, test.floor)}, adjusted p ${formatPIs(adjustedP(test, correction), adjustedFloor(test))}`;
}

export function isRejected(test: Adjusted, {correction, level}: Rule): boolean {
  return adjustedP(test, correction) <= level;
}

/** "BH at 0.05". */
export function ruleLabel({correction, level}: Rule): string {
  return `${correction.toUpperCase()} at ${level}`;
}

export const correctionNames: Record<Correction, string> = {bh: "Benjamini–Hochberg", by: "Benjamini–Yekutieli"};

/** "Benjamini–Hochberg at 0.05", for a figure that may be read away from its page. */
export function ruleName({correction, level}: Rule): string {
  return `${correctionNames[correction]} at ${level}`;
}

/** The same for either order of the two systems, and different for every other cell. It names a cell in the address. */
export function cellKey({system_a, system_b}: Cell): string {
  return keyOf(system_a)(system_b);
}

const keyOf = memo((a: string) =>
  memo((b: string) => sort([a, b].map((name) => name.replace(/[\\*]/g, "\\$&"))).join("*"))
);

export function cellName({system_a, system_b}: Cell): string {
  return system_a === system_b ? `${system_a} (within)` : `${system_a} × ${system_b}`;
}

export function byCell<T extends Cell>(rows: readonly T[]): Map<string, T> {
  return new Map(rows.map((row) => [cellKey(row), row]));
}

/** The smallest p first. Permutation p-values often tie at their floor, where the statistic decides. */
export function byEvidence<T extends CellTest>(tests: readonly T[]): T[] {
  return sort(
    tests,
    ({p}) => p,
    ({statistic}) => -Math.abs(statistic)
  );
}
