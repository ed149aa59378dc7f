// A test's figures, under the names of the tables' columns.
import {studentQuantile} from "../distributions.js";
import type {Effect} from "./effects.js";
import type {Question} from "./question.js";
import type {CellTest} from "./test.js";

export type IntervalColumns = Record<"estimate" | "se" | "df" | "ci_low" | "ci_high", number>;

export type EffectColumns = IntervalColumns & Record<"t" | "standardized", number>;

export type PColumns = Pick<CellTest, "p" | "q_bh" | "q_by" | "p_fwer" | "p_permutation" | "permutations" | "people">;

/** t, or the omnibus F. */
export function signedStatistic({kind, model}: Question, {statistic, estimate}: Effect): number {
  return kind === "omnibus" ? statistic / model.tested : Math.sqrt(statistic) * (estimate < 0 ? -1 : 1);
}

export function intervalColumns({estimate, se, df}: Effect): IntervalColumns {
  const margin = se * studentQuantile(0.975, df);
  return {estimate, se, df, ci_low: estimate - margin, ci_high: estimate + margin};
}

export function effectColumns(question: Question, effect: Effect): EffectColumns {
  const {estimate, se, ...interval} = intervalColumns(effect);
  const standardized = estimate === 0 ? 0 : (estimate * question.unit) / effect.deviation;
  return {estimate, se, t: signedStatistic(question, effect), ...interval, standardized};
}

export function omnibusColumns(question: Question, effect: Effect): {f: number; df: number} {
  return {f: signedStatistic(question, effect), df: question.model.tested};
}

export function pColumns({p, q_bh, q_by, p_fwer, p_permutation, permutations, people}: CellTest): PColumns {
  return {p, q_bh, q_by, p_fwer, p_permutation, permutations, people};
}

export type GlobalColumns = Record<"contrast" | "measure", string> &
  Record<keyof typeof NO_FIGURES, number | null> &
  Record<"df" | "p" | "p_permutation" | "permutations" | "people", number>;

const NO_FIGURES = {estimate: null, se: null, t: null, f: null, ci_low: null, ci_high: null, standardized: null};

/** A whole row of the test of the mean edge, with the same columns for an omnibus test as for any other. */
export function globalColumns(question: Question, test: CellTest): GlobalColumns {
  const {p, p_permutation, permutations, people} = test;
  const figures = question.kind === "omnibus" ? omnibusColumns(question, test) : effectColumns(question, test);
  return {contrast: question.name, measure: "mean", ...NO_FIGURES, ...figures, p, p_permutation, permutations, people};
}
