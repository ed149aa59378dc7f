import {sort} from "d3";
import type {Contrast} from "../../engine/tables/manifest.js";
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

export function isRejected(test: Adjusted, {correction, level}: Rule): boolean {
  return adjustedP(test, correction) <= level;
}

/** "BH at 0.05". */
export function ruleLabel({correction, level}: Rule): string {
  return `${correction.toUpperCase()} at ${level}`;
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

/** How a positive and a negative statistic read. The omnibus test has no direction. */
export function directions({kind, name, groups}: Contrast): [up: string, down: string] | undefined {
  if (kind === "slope") return [`rises with ${name}`, `falls with ${name}`];
  if (kind === "difference") return [`higher in ${groups[1]}`, `lower in ${groups[1]}`];
}
