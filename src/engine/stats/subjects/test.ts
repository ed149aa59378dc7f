import type {Model, Observations} from "./model.js";
import {quickRefitTest, refitTest} from "./refit-test.js";
import {type Regression, withRegression} from "./regression.js";
import {quickScoreTest, scoreTest} from "./score-test.js";
import type {Adjusted, SubjectTest} from "./verdict.js";

export type {Adjusted, CellTest, SubjectTest, Verdict} from "./verdict.js";

/** The test of one model in every cell, by the model's own scheme. */
export function subjectTest(model: Model, observations: Observations, state: Int32Array): SubjectTest {
  return (model.resampling === "scores" ? scoreTest : refitTest)(model, observations, state);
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
