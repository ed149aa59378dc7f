import {closest, distance} from "fastest-levenshtein";
import {listed} from "../problems.js";

/** The choice that was probably meant, if one is near enough. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  if (!choices.length) return;
  const typed = word.toLowerCase();
  const lower = choices.map((choice) => choice.toLowerCase());
  const best = closest(typed, lower);
  if (distance(typed, best) <= Math.max(typed.length > 3 ? 2 : 1, typed.length / 3))
    return choices[lower.indexOf(best)];
}

export function suggest(word: string, choices: readonly string[], noun: string): string {
  const meant = nearest(word, choices);
  return meant ? `Did you mean ${meant}?` : `The ${noun} are: ${listed(choices, 30)}.`;
}
