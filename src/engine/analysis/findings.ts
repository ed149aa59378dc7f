import type {Question} from "../stats/subjects/design.js";
import {observe} from "../stats/subjects/model.js";
import {smallestP} from "../stats/subjects/resample.js";
import type {Weighting} from "../tables/schema.js";
import {stage} from "./context.js";
import {chooseRank} from "./rank.js";
import {weighScans} from "./weighting.js";

/** What findings rest on. */
export interface Footing {
  weighting: Weighting;
  /** Each scan's, under that weighting. */
  weights: Float64Array;
  /** With the smallest p that the people who have weight can give. */
  questions: Question[];
}

export const findFooting = stage(async (analysis): Promise<Footing> => {
  const {weighting} = analysis.cohort.study;
  const weights = (await weighScans(analysis)).of(weighting, await chooseRank(analysis));
  const questions = analysis.questions.map((question) => {
    return {...question, smallestP: smallestP(question.model, observe(question.model, [], weights).weights)};
  });
  return {weighting, weights, questions};
});
