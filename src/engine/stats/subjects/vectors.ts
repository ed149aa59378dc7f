import {range} from "d3-array";
import type {Model} from "./model.js";
import {withRegression} from "./regression.js";

/** In the space of rows that are multiplied by the roots of their weights. */
export interface ScoreVectors {
  /** The tested columns r: orthonormal, and free of the other columns. */
  tested: Float64Array[];
  /**
   * Each r corrected for the other columns' leverage. With e an outcome's null residual, an independent unit's score is
   * its Σ a·e, and the statistic is r·e over the root of the scores' squares.
   */
  adjusted: Float64Array[];
}

/** For rows of these weights, or of equal ones. Undefined if the tested terms cannot be estimated. */
export function scoreVectors(
  model: Model,
  weights: Float64Array = new Float64Array(model.rows.length).fill(1)
): ScoreVectors | undefined {
  const first = model.columns.length - model.tested;
  return withRegression(model, {values: [new Float64Array(weights.length)], weights}, (regression) => {
    if (!regression.open(regression.patterns[0]) || !regression.adjust(first)) return;
    return {
      tested: range(model.tested).map((term) => regression.column(regression.basis, first + term).slice()),
      adjusted: range(model.tested).map((term) => regression.column(regression.adjusted, term).slice())
    };
  });
}
