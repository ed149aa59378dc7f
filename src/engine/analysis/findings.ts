import {extent} from "d3-array";
import type {Question} from "../stats/subjects/design.js";
import {observe} from "../stats/subjects/model.js";
import {smallestP} from "../stats/subjects/permutation.js";
import {stage} from "./context.js";
import {chooseRank} from "./rank.js";
import {weighScans} from "./weighting.js";

// On sound cohorts the paper's weights vary about twofold.
const LOPSIDED = 10;

export interface Footing {
  /** The weighting that findings rest on. */
  weighting: "residual" | "robust";
  /** Whether it is robust only because the paper's weights are too uneven, as when a scan is nearly of low rank. */
  lopsided: boolean;
  /** With the smallest p that the people who have weight can give. */
  questions: Question[];
}

export const findFooting = stage(async (analysis): Promise<Footing> => {
  const [{of, screenings}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  const [lightest, heaviest] = extent(of("residual", rank)) as [number, number];
  const distrusted = screenings.some(({trust}) => trust < 0.5);
  const lopsided = !distrusted && heaviest > LOPSIDED * lightest;
  const weighting = distrusted || lopsided ? "robust" : "residual";
  const questions = analysis.questions.map((question) => {
    const {weights} = observe(question.model, [], of(weighting, rank));
    return {...question, smallestP: smallestP(question.model, weights)};
  });
  return {weighting, lopsided, questions};
});
