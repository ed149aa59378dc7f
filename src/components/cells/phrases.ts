/** How each kind of contrast is put into words. Every sentence about a finding is built from these. */

import type {Contrast} from "../../engine/tables/manifest.js";
import {columnLabel, levelPhrase, populationLabel} from "../study.js";

/** One side of a contrast: two levels or more of a column, the reference first, or none for a column of numbers. */
interface Term {
  name: string;
  levels: string[];
}

/** What a contrast tests, and in an interaction what that may depend on. */
function termsOf({kind, groups, predictor, moderator}: Contrast): [effect: Term, on?: Term] {
  const second = moderator && {
    name: columnLabel(moderator.column),
    levels: moderator.levels.map((level) => levelPhrase(moderator.column, level))
  };
  if (kind === "moderator") return [second!];
  return [{name: groups.length > 0 ? "group" : columnLabel(predictor!), levels: groups.map(populationLabel)}, second];
}

const isNumber = ({levels}: Term) => levels.length === 0;
const isPair = ({levels}: Term) => levels.length === 2;
const less = ({levels}: Term) => `${levels[1]} − ${levels[0]}`;
const than = ({levels}: Term) => `in ${levels[1]} than in ${levels[0]}`;
const fromTo = ({levels}: Term) => `from ${levels[0]} to ${levels[1]}`;
const between = (term: Term) =>
  isPair(term) ? `between ${term.levels[1]} and ${term.levels[0]}` : `among the ${term.levels.length} groups`;

/** Whether it tests an interaction, singly or in an omnibus test. */
export function isInteraction({kind, moderator}: Contrast): boolean {
  return kind !== "moderator" && moderator !== undefined;
}

/** An interaction as one quantity that is compared along a term: a change between groups, say, or a slope. */
function comparison(contrast: Contrast): {noun: string; detail: string; along: Term} {
  const [effect, on] = termsOf(contrast) as [Term, Term];
  if (isNumber(effect)) return {noun: "slope", detail: `on ${effect.name}`, along: on};
  if (isNumber(on)) return {noun: "slope", detail: `on ${on.name}`, along: effect};
  if (contrast.changing === "moderator") return {noun: "change", detail: fromTo(on), along: effect};
  return {noun: "difference", detail: `(${less(effect)})`, along: on};
}

/** "patient − control", "Slope on age" or "(patient − control) × (post − pre)". */
export function contrastLabel(contrast: Contrast): string {
  const [effect, on] = termsOf(contrast);
  if (!on) return isNumber(effect) ? `Slope on ${effect.name}` : isPair(effect) ? less(effect) : "Any group";
  const factor = (term: Term, any: string) =>
    isNumber(term) ? term.name : isPair(term) ? `(${less(term)})` : `${any} ${term.name}`;
  return `${factor(effect, "Any")} × ${factor(on, "any")}`;
}

/** The same within a sentence: "the slope on age", or "the test of any group". */
export function contrastPhrase(contrast: Contrast): string {
  const label = contrastLabel(contrast);
  if (effectNoun(contrast) === "slope") return estimatePhrase(contrast);
  return contrast.kind === "omnibus" ? `the test of ${label.replace(/^Any/, "any")}` : label;
}

/** "differs between patient and control". The form for `many` also follows "was found to". */
export function predicate(contrast: Contrast, many: boolean): string {
  const [effect, on] = termsOf(contrast);
  const [differ, vary, change, show] = many
    ? ["differ", "vary", "change", "show"]
    : ["differs", "varies", "changes", "shows"];
  if (!on) {
    const test = isNumber(effect) ? `${vary} with ${effect.name}` : `${differ} ${between(effect)}`;
    return `${test}${contrast.pairing === "within" ? " within people" : ""}${onAverage(contrast)}`;
  }
  if (contrast.kind === "interaction") {
    const {noun, along} = comparison(contrast);
    if (noun === "change") return `${change} ${fromTo(on)} differently ${than(effect)}`;
    if (noun === "slope" && isPair(along))
      return `${vary} with ${(along.name === on.name ? effect : on).name} differently ${than(along)}`;
  }
  const tested = isNumber(effect) ? `a slope on ${effect.name}` : `a difference ${between(effect)}`;
  return `${show} ${tested} that depends on ${on.name}`;
}

/** A main effect beside its interaction holds only on average. */
function onAverage({interactsWith}: Contrast): string {
  return interactsWith === undefined ? "" : ` on average over ${columnLabel(interactsWith)}`;
}

/** How a positive and a negative statistic read in a legend. The omnibus test has no direction. */
export function directions(contrast: Contrast): [up: string, down: string] | undefined {
  if (contrast.kind === "omnibus") return;
  const [effect, on] = termsOf(contrast);
  const direction = (up: boolean) => {
    if (on) {
      const {noun, along} = comparison(contrast);
      return `${noun} more ${up ? "positive" : "negative"} ${isNumber(along) ? `with ${along.name}` : `in ${along.levels[1]}`}`;
    }
    const average = contrast.interactsWith === undefined ? "" : " on average";
    return isNumber(effect)
      ? `${up ? "rises" : "falls"} with ${effect.name}${average}`
      : `${up ? "higher" : "lower"} in ${effect.levels[1]}${average}`;
  };
  return [direction(true), direction(false)];
}

/** A direction as a whole clause about `what`: "connectivity is higher in patient than in control". */
export function trend(contrast: Contrast, up: boolean, what = "connectivity"): string {
  const [effect, on] = termsOf(contrast);
  if (!on) {
    const way = isNumber(effect)
      ? `${up ? "rises" : "falls"} with ${effect.name}`
      : `is ${up ? "higher" : "lower"} ${than(effect)}`;
    return `${what} ${way}${onAverage(contrast)}`;
  }
  const {noun, detail, along} = comparison(contrast);
  const sign = `more ${up ? "positive" : "negative"}`;
  const way = isNumber(along) ? `grows ${sign} with ${along.name}` : `is ${sign} ${than(along)}`;
  return `the ${noun} ${noun === "slope" ? "of" : "in"} ${what} ${detail} ${way}`;
}

/** What kind of number the estimate is. */
export function effectNoun(contrast: Contrast): "difference" | "slope" | "interaction" {
  const [effect, on] = termsOf(contrast);
  return on ? "interaction" : isNumber(effect) ? "slope" : "difference";
}

/** The estimate, as the subject of a sentence: "the difference patient − control". */
export function estimatePhrase(contrast: Contrast): string {
  const [effect, on] = termsOf(contrast);
  if (!on) return isNumber(effect) ? `the slope on ${effect.name}` : `the difference ${less(effect)}`;
  const {noun, detail, along} = comparison(contrast);
  return isNumber(along)
    ? `the change in the ${noun} ${detail} for each unit of ${along.name}`
    : `the ${noun} ${detail} in ${along.levels[1]} less that in ${along.levels[0]}`;
}

/** What a standardised estimate is in: "SD", or "SD for each SD of age". */
export function standardUnit(contrast: Contrast): string {
  const numbers = termsOf(contrast).flatMap((term) => (term && isNumber(term) ? term.name : []));
  return numbers.length === 0 ? "SD" : `SD for each SD of ${numbers.join(" and of ")}`;
}

/** What finding nothing does not show. */
export function absence(contrast: Contrast): string {
  const noun = effectNoun(contrast);
  if (noun === "difference" && contrast.kind !== "moderator") return "the groups are the same";
  return `there is no ${noun === "slope" ? "association" : noun}`;
}
