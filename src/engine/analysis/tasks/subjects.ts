// Tasks of the test across people.
import {seededState} from "../../stats/random.js";
import {type Influence, leaveOneOut} from "../../stats/subjects/influence.js";
import {type Model, type Observations, observe} from "../../stats/subjects/model.js";
import {relabel} from "../../stats/subjects/resample.js";
import {type CellTest, type Verdict, quickSubjectTest, subjectTest} from "../../stats/subjects/test.js";

export interface Tested {
  cells: CellTest[];
  influence: Influence[];
  /** One for each of the other weights. */
  alternatives: Verdict[][];
}

export function testSubjects(input: {
  seed: number;
  contrast: string;
  model: Model;
  values: Float64Array[];
  weights: Float64Array;
  otherWeights: Float64Array[];
  withInfluence: boolean;
}): Tested {
  const {seed, contrast, model, values, weights, otherWeights, withInfluence} = input;
  const observations = observe(model, values, weights);
  const test = subjectTest(model, observations, seededState(seed, "permutations", contrast));
  return {
    cells: test.cells,
    influence: withInfluence ? leaveOneOut(model, observations, test) : [],
    alternatives: otherWeights.map((other) => test.retest(observe(model, values, other)))
  };
}

/** The BH-adjusted p-values after the labels are put in `order`. */
export function testShuffle(input: {
  state: Int32Array;
  model: Model;
  order: number[];
  observations: Observations;
}): number[] {
  return quickSubjectTest(relabel(input.model, input.order), input.observations, input.state).map(({q_bh}) => q_bh);
}
