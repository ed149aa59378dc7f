import {Argument, InvalidArgumentError, Option} from "commander";

/** What `jobsOption` and `cacheOption` give a command. */
export interface ComputeOptions {
  jobs?: number;
  cache: boolean;
}

export const studyArgument = (): Argument =>
  new Argument("<study>", "a study file, or the folder that holds study.yaml");

export const jobsOption = (): Option =>
  new Option("--jobs <n>", "threads to use; results do not depend on it (default: one for each core)").argParser(
    wholeNumber(1, 1024)
  );

export const cacheOption = (): Option =>
  new Option("--no-cache", "neither read nor write the cache of scans and results");

/** A parser of whole numbers from `min` to `max`. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && +text >= min && +text <= max) return +text;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A parser of one of the `choices`. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    if (choices.includes(text as T)) return text as T;
    throw new InvalidArgumentError(`"${text}" is not one of ${choices.join(", ")}.`);
  };
}

/** A parser of lists with commas between the items. Repeats count once. */
export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => [...new Set(text.split(",").map((item) => parse(item.trim())))];
}
