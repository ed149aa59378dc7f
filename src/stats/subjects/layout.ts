import {cumsum, group, groups, range} from "d3-array";
import type {Participant} from "./terms.js";

/** How scans become the rows of one question's regression. */
export interface Layout {
  pairing: "none" | "within" | "averaged";
  /** For each individual, their rows; for each row, its scans. */
  individuals: number[][][];
}

/** Scans by individual. Without `pair`, each scan is one. */
function byIndividual(people: readonly Participant[]): number[][] {
  return [...group(range(people.length), (scan) => people[scan].pair ?? scan).values()];
}

function between(individuals: number[][]): Layout {
  const pairing = individuals.some((scans) => scans.length > 1) ? "averaged" : "none";
  return {pairing, individuals: individuals.map((scans) => [scans])};
}

/** Only individuals with two rows or more say anything about change within a person. */
function within(individuals: number[][][]): Layout {
  return {pairing: "within", individuals: individuals.filter((rows) => rows.length > 1)};
}

/** Groups are compared within people if anyone was scanned in two of the `compared` ones, and otherwise between people. */
export function groupLayout(people: readonly Participant[], compared: readonly string[]): Layout {
  const split = byIndividual(people).map((scans) => groups(scans, (scan) => people[scan].group).map(([, row]) => row));
  const isCompared = ([scan]: number[]) => compared.includes(people[scan].group!);
  if (split.some((rows) => rows.filter(isCompared).length > 1)) return within(split);
  // Where people span other groups, those rows would make one person count twice.
  const spanning = split.some((rows) => rows.length > 1);
  return between(split.flat().filter((row) => !spanning || isCompared(row)));
}

/** A slope is taken within people if the predictor changes between anyone's scans, and otherwise between people. */
export function slopeLayout(people: readonly Participant[]): Layout {
  const individuals = byIndividual(people);
  const changes = individuals.some((scans) =>
    scans.some((scan) => people[scan].predictor !== people[scans[0]].predictor)
  );
  return changes ? within(individuals.map((scans) => scans.map((scan) => [scan]))) : between(individuals);
}

/** Where each run of rows that has its own intercept ends. */
export function interceptRuns({pairing, individuals}: Layout): number[] {
  return pairing === "within" ? Array.from(cumsum(individuals, (rows) => rows.length)) : [individuals.length];
}
