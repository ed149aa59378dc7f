import {cross} from "d3-array";
import {InputError} from "../../errors.js";
import {ANY_GROUP} from "./contrast.js";
import {changes} from "./layout.js";
import {type Heading, type Question, ask} from "./question.js";
import {type Design, type Factor, byIndividual, factorsOf, isNumeric} from "./variables.js";

export type {Question} from "./question.js";
export type {Design, Participant} from "./variables.js";

/**
 * Everything that a design asks: any interactions, each group against the reference, the omnibus test of three groups
 * or more, the predictor's slope, and the moderator's main effect. Throws an InputError if one cannot be estimated.
 */
export function questions(design: Design): Question[] {
  const {group, predictor, moderator} = factorsOf(design);
  const moderated = moderator && (group ?? predictor);
  const asked: Question[] = [];
  const note = (text: string) => asked[0].notices.push({level: "info", text});

  // A test that the study is not about is left out, rather than refused, if it cannot be made.
  const tryAsking = (heading: Heading) => {
    try {
      asked.push(ask(design, heading));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note(`There is no test of ${design.label?.contrast(heading.name) ?? heading.name}, which cannot be estimated.`);
    }
  };

  // Levels compared partly within people and partly between them have no single resampling scheme.
  const askFamily = (factors: Factor[], interactsWith?: string) => {
    const leads = interactsWith === undefined;
    const parts = cross(...factors.map(pairwise)) as Factor[][];
    const whole = parts.length > 1 && factors.every((factor) => hasOneScheme(design, factor));
    const headings = parts.map((part) => heading(part, leads && !whole));
    if (whole) headings.push(heading(factors, leads));
    for (const one of headings) {
      if (leads) asked.push(ask(design, one));
      else tryAsking({...one, interactsWith});
    }
    if (parts.length > 1 && !whole) note("There is no omnibus test, because only some of the groups share people.");
  };

  if (moderated) askFamily([moderated, moderator]);
  for (const factor of [group, predictor])
    if (factor) askFamily([factor], factor === moderated ? moderator!.column : undefined);
  if (moderated)
    for (const part of pairwise(moderator)) tryAsking({...heading([part], false), interactsWith: moderated.column});
  return asked;
}

/** Each level against the reference. */
function pairwise(factor: Factor): Factor[] {
  const [reference, ...others] = factor.levels;
  return isNumeric(factor) ? [factor] : others.map((other) => ({...factor, compared: [reference, other]}));
}

function hasOneScheme({people}: Design, factor: Factor): boolean {
  const individuals = byIndividual(people);
  const isWithin = (one: Factor) => individuals.some((scans) => changes(one, scans));
  return !isWithin(factor) || pairwise(factor).every(isWithin);
}

function heading(factors: Factor[], leads: boolean): Heading {
  const [{role, column}] = factors;
  const names = factors.map(({role, column, compared}) => {
    if (compared.length === 0) return column;
    if (compared.length > 2) return role === "group" ? ANY_GROUP : `any ${column}`;
    return factors.length > 1 ? `(${compared[1]} - ${compared[0]})` : `${compared[1]} - ${compared[0]}`;
  });
  const alone = ({group: "difference", predictor: "slope", moderator: "moderator"} as const)[role];
  const kind = factors.some(({compared}) => compared.length > 2)
    ? "omnibus"
    : factors.length > 1
      ? "interaction"
      : alone;
  // Groups and the moderator's levels may have the same codes.
  const prefix = kind === "moderator" && !isNumeric(factors[0]) ? `${column}: ` : "";
  return {name: prefix + names.join(" × "), kind, leads, factors};
}
