import {group} from "npm:d3";
import type {Row, Weighting} from "../../engine/tables/schema.js";
import {type Adjusted, type Cell, type CellTest, type Rule, byCell, byEvidence, cellKey, isRejected} from "./cell.js";

/** One test of a cell under some weighting and rank. */
export type Variant = Cell & Adjusted & {weighting: string; rank: number};

export interface Tally {
  rejecting: number;
  of: number;
}

/** How one cell's verdict holds when the analysis changes. */
export interface Robustness<T extends CellTest = CellTest> {
  test: T;
  rejected: boolean;
  /** The test under each weighting, at the rank of `test`. */
  weightings: Variant[];
  /** The test at each rank: under the same weights, or under residual ones where those alone depend on it. */
  ranks: Variant[];
  /** Which corrections reject the cell at this level. */
  corrections: {name: string; rejects: boolean}[];
  influence?: Row<"influence">;
  /** Whether leaving out some one person changes the verdict. */
  fragile?: boolean;
}

export interface RobustnessOptions {
  variants: readonly Variant[];
  influence: readonly Row<"influence">[];
  rule: Rule;
  rank: number;
  /** The weighting whose ranks are swept. */
  swept: Weighting;
}

/** Every cell, strongest evidence first. */
export function robustness<T extends CellTest>(tests: readonly T[], options: RobustnessOptions): Robustness<T>[] {
  const {rule, rank, swept} = options;
  const variants = group(options.variants, cellKey);
  const influences = byCell(options.influence);
  return byEvidence(tests).map((test) => {
    const own = variants.get(cellKey(test)) ?? [];
    const influence = influences.get(cellKey(test));
    const corrections = [
      {name: "BH", rejects: test.q_bh <= rule.level},
      {name: "BY", rejects: test.q_by <= rule.level}
    ];
    if ("p_fwer" in test) corrections.push({name: "family-wise", rejects: (test.p_fwer as number) <= rule.level});
    return {
      test,
      rejected: isRejected(test, rule),
      weightings: own.filter((variant) => variant.rank === rank),
      ranks: own.filter(({weighting}) => weighting === swept),
      corrections,
      influence,
      fragile:
        influence &&
        influence[`q_${rule.correction}_min`] <= rule.level &&
        influence[`q_${rule.correction}_max`] > rule.level
    };
  });
}

export function tally(variants: readonly Adjusted[], rule: Rule): Tally {
  return {rejecting: variants.filter((variant) => isRejected(variant, rule)).length, of: variants.length};
}

/** In a large cohort, only the people who move some cell most are left out in turn. */
export function triedEveryone({test, influence}: Robustness): boolean {
  return !("people" in test) || influence!.people_tried >= (test.people as number);
}

/** Whether every weighting and every rank rejects the cell, and no one person's absence undoes it. */
export function isFirm({rejected, weightings, ranks, fragile}: Robustness, rule: Rule): boolean {
  return rejected && !fragile && [...weightings, ...ranks].every((variant) => isRejected(variant, rule));
}
