import {cross} from "d3-array";
import type {Question} from "../stats/subjects/design.js";
import type {TestInput} from "../stats/subjects/test.js";
import {type Weighting, weightings} from "../tables/schema.js";
import type {Analysis} from "./context.js";
import {chooseRank} from "./rank.js";
import {weighScans} from "./weighting.js";

export function testInput(
  {cohort}: Analysis,
  {name, model}: Question,
  values: Float64Array[],
  weights: Float64Array
): TestInput {
  return {seed: cohort.study.seed, contrast: name, model, values, weights};
}

/** A result for each question under each weighting, in the order of `everyTest`. Equal weights are tested once. */
export async function runEveryTest<T>(
  analysis: Analysis,
  values: Float64Array[],
  run: (inputs: TestInput[]) => Promise<T[]>
): Promise<T[]> {
  const [{of}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  const {questions} = analysis;
  const distinct = [...new Set(weightings.map((weighting) => of(weighting, rank)))];
  const results = await run(cross(questions, distinct, (one, weights) => testInput(analysis, one, values, weights)));
  return questions.flatMap((_, q) =>
    weightings.map((weighting) => results[q * distinct.length + distinct.indexOf(of(weighting, rank))])
  );
}

export function everyTest({questions}: Analysis): {question: Question; weighting: Weighting}[] {
  return cross(questions, weightings, (question, weighting) => ({question, weighting}));
}
