// A model's algebra as plain arrays, for tests that resample many outcomes in kernels of their own.
import {range} from "d3-array";
import {integers} from "../../linalg/workspace.js";
import type {Model, Observations} from "./model.js";
import {type Regression, withRegression} from "./regression.js";

/** In the space of rows that are multiplied by the roots of their weights. */
export interface DesignVectors {
  /** Orthonormal, and orthogonal to the intercepts, with the tested columns last. A redundant column is all zeros. */
  basis: Float64Array[];
  /** The intercepts' unit vectors, one for each run, laid over one another. */
  units: Float64Array;
  /**
   * For each tested column q, the vector a such that q·y has the variance Σ (a·e)², where e is the residual and the sum
   * is over the model's clusters (CR2), or else its rows (HC2).
   */
  adjusted: Float64Array[];
}

/** Each outcome's weighted residual from the model without its tested terms; 0 where it has no value. */
export function nullResiduals(model: Model, observations: Observations): Float64Array[] {
  return withRegression(model, observations, (regression) => {
    for (const cells of regression.patterns) regression.open(cells);
    return observations.values.map((_, cell) => regression.column(regression.outcomes, cell).slice());
  });
}

/** For rows of these weights, with the design's rows in `order`. Undefined if the tested terms cannot be estimated. */
export function designVectors(
  model: Model,
  weights: Float64Array,
  order?: ArrayLike<number>
): DesignVectors | undefined {
  // Without clusters each row stands alone, even where one person has several.
  const byRow = {...model, individuals: range(model.rows.length)};
  return withDesign(byRow, weights, (regression) => {
    if (order) integers(regression.order, order.length).set(order);
    if (order && !regression.fit()) return;
    if (!model.clusters) regression.adjust(model.columns.length);
    return copyVectors(regression);
  });
}

/**
 * The `tested` columns r, free of the others, and each corrected for the others' leverage. With e an outcome's null
 * residual, an independent unit's score is its Σ a·e, and the statistic is r·e over the root of the scores' squares.
 */
export function scoreVectors(
  model: Model,
  weights: Float64Array
): (DesignVectors & {tested: Float64Array[]}) | undefined {
  return withDesign(model, weights, (regression) => {
    if (!regression.adjust(model.columns.length - model.tested)) return;
    const vectors = copyVectors(regression);
    return {...vectors, tested: vectors.basis.slice(-model.tested)};
  });
}

function withDesign<T>(model: Model, weights: Float64Array, work: (regression: Regression) => T): T | undefined {
  return withRegression(model, {values: [new Float64Array(weights.length)], weights}, (regression) =>
    regression.open(regression.patterns[0]) ? work(regression) : undefined
  );
}

function copyVectors(regression: Regression): DesignVectors {
  const {basis, units} = regression.hat();
  return {
    basis: basis.map((column) => column.slice()),
    units: units.slice(),
    adjusted: range(regression.model.tested).map((term) => regression.column(regression.adjusted, term).slice())
  };
}
