import {seededState} from "../random.js";
import {type Model, type Observations, observe} from "./model.js";
import {quickRefitTest, refitTest} from "./refit-test.js";
import {type Regression, withRegression} from "./regression.js";
import {type Scale, relativeValues} from "./relative.js";
import {quickScoreTest, scoreTest} from "./score-test.js";
import type {Adjusted, CellTest, SubjectTest} from "./verdict.js";

export type {Adjusted, CellTest, SubjectTest, Verdict} from "./verdict.js";

/** A question's model, and every scan's values and weight. */
export interface TestInput {
  seed: number;
  contrast: string;
  model: Model;
  values: Float64Array[];
  weights: Float64Array;
}

/** The test of one model in every cell, by the model's own scheme. */
export function subjectTest(model: Model, observations: Observations, state: Int32Array): SubjectTest {
  return (model.resampling === "scores" ? scoreTest : refitTest)(model, observations, state);
}

/** A contrast sees the same resamples whatever its values and weights, so its tests differ by those alone. */
export function testScans({seed, contrast, model, values, weights}: TestInput): SubjectTest {
  return subjectTest(model, observe(model, values, weights), seededState(seed, "permutations", contrast));
}

export function testValues(input: TestInput): CellTest[] {
  return testScans(input).cells;
}

/** The test on each scale that takes out the scans' mean edges. */
export function testRelativeValues(input: TestInput & {means: Float64Array}): [Scale, CellTest[]][] {
  const scales = relativeValues(input.values, input.means, input.weights);
  return scales.map(([scale, values]) => [scale, testValues({...input, values})]);
}

/** The same test with no more work than counting its rejections needs. */
export function quickSubjectTest(model: Model, observations: Observations, state: Int32Array): Adjusted[] {
  return withRegression(model, observations, (regression) => quickTest(regression, state));
}

/** The quick test after each shuffle of the labels. The fit of the covariates is shared. */
export function shuffledTests(
  model: Model,
  observations: Observations,
  shuffles: readonly {order: readonly number[]; state: Int32Array}[]
): Adjusted[][] {
  return withRegression(model, observations, (regression) =>
    shuffles.map(({order, state}) => {
      regression.relabel(order);
      return quickTest(regression, state);
    })
  );
}

function quickTest(regression: Regression, state: Int32Array): Adjusted[] {
  return regression.model.resampling === "scores" ? quickScoreTest(regression) : quickRefitTest(regression, state);
}
