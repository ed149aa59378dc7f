import type {Manifest} from "../../engine/tables/manifest.js";
import {paragraph} from "../format.js";
import {levelPhrases} from "../overview/sentences.js";
import type {Account, Cite} from "./account.js";
import {cohort, weighting} from "./data.js";
import {calibration, caveats, cellInference, otherLevels, wholeNetwork} from "./inference.js";
import {model} from "./model.js";
import {type ReferenceKey, citation} from "./references.js";

/** The Methods page's opening. */
export function methodsSentence({weighting, rank, contrasts, settings}: Manifest): string {
  const weights = {
    robust: "Every scan counts equally, unless it lies far from the rest of the cohort.",
    uniform: "Every scan counts equally.",
    residual: `Each scan is weighted by the inverse of its own noise at rank ${rank}.`
  }[weighting];
  return contrasts.length > 0
    ? `${weights} The headline rests on a test of ${levelPhrases[settings.primary]} whose sample is people.`
    : `${weights} The study has no groups to compare and no predictor, so nothing was tested.`;
}

/** A methods text that says what was done to this study and nothing else, and the works that it cites. */
export function manuscript(account: Account): {text: string; cited: ReferenceKey[]} {
  const {contrasts, version, settings} = account.manifest;
  const cited = new Set<ReferenceKey>();
  const cite: Cite = (key) => (cited.add(key), citation(key));
  const paragraphs = [
    [...cohort(account, cite), ...weighting(account, cite)],
    ...(contrasts.length === 0
      ? []
      : [
          [...model(account, cite), ...cellInference(account, cite), ...calibration(account)],
          [...wholeNetwork(account), ...otherLevels(account, cite)]
        ]),
    [caveatsParagraph(account)],
    [`The analysis used netcohort ${version} with seed ${settings.seed}.`]
  ].map((sentences) => paragraph(...sentences));
  return {text: paragraphs.filter(Boolean).join("\n\n"), cited: [...cited].sort()};
}

/** Both the methods and the results end on this, so that neither can be pasted without it. */
export function caveatsParagraph(account: Account): string {
  const all = caveats(account);
  return all.length === 0 ? "" : paragraph(all.length === 1 ? "One caveat applies." : "These caveats apply.", ...all);
}
