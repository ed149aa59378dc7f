import type {Row} from "../../tables/schema.js";
import {studentQuantile} from "../distributions.js";
import type {Question} from "./design.js";
import type {CellTest, Verdict} from "./test.js";

export type EffectColumns = Pick<
  Row<"subject_tests">,
  "estimate" | "se" | "t" | "df" | "ci_low" | "ci_high" | "standardized"
>;

export type PColumns = Pick<
  Row<"subject_tests">,
  "p" | "q_bh" | "q_by" | "p_fwer" | "p_permutation" | "permutations" | "people"
>;

/** t, or the omnibus F. */
export function signedStatistic({kind, model}: Question, {statistic, estimate}: Verdict): number {
  return kind === "omnibus" ? statistic / model.tested : Math.sqrt(statistic) * (estimate < 0 ? -1 : 1);
}

export function effectColumns(question: Question, test: CellTest): EffectColumns {
  const {estimate, se, df, deviation} = test;
  const margin = se * studentQuantile(0.975, df);
  const standardized = estimate === 0 ? 0 : (estimate * question.unit) / deviation;
  return {
    estimate,
    se,
    t: signedStatistic(question, test),
    df,
    ci_low: estimate - margin,
    ci_high: estimate + margin,
    standardized
  };
}

export function pColumns({p, q_bh, q_by, p_fwer, p_permutation, permutations, people}: CellTest): PColumns {
  return {p, q_bh, q_by, p_fwer, p_permutation, permutations, people};
}
