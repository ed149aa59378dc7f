import {cumsum, group, groups, mean, range} from "d3-array";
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

/** Groups are compared within people if anyone was scanned in two of the `compared` ones, and otherwise between people. */
export function groupLayout(people: readonly Participant[], compared: readonly string[]): Layout {
  const split = byIndividual(people).map((scans) => groups(scans, (scan) => people[scan].group).map(([, row]) => row));
  const isCompared = ([scan]: number[]) => compared.includes(people[scan].group!);
  const partnered = split.filter((rows) => rows.filter(isCompared).length > 1);
  if (partnered.length > 0) return {pairing: "within", individuals: partnered};
  // Where people span other groups, those rows would make one person count twice.
  const spanning = split.some((rows) => rows.length > 1);
  return between(split.flat().filter((row) => !spanning || isCompared(row)));
}

/**
 * A slope is taken within people if the predictor changes between anyone's scans, and otherwise between people.
 * People have slopes of their own, so a row for each scan would overstate the evidence. Each person gives two rows,
 * their scans below and above their mean predictor, and so one difference.
 */
export function slopeLayout(people: readonly Participant[]): Layout {
  const individuals = byIndividual(people);
  const predictor = (scan: number) => people[scan].predictor!;
  const halves = individuals.flatMap((scans) => {
    const center = mean(scans, predictor)!;
    const rows = groups(scans, (scan) => predictor(scan) > center).map(([, row]) => row);
    return rows.length > 1 ? [rows] : [];
  });
  return halves.length > 0 ? {pairing: "within", individuals: halves} : between(individuals);
}

/** Where each run of rows that has its own intercept ends. */
export function interceptRuns({pairing, individuals}: Layout): number[] {
  return pairing === "within" ? Array.from(cumsum(individuals, (rows) => rows.length)) : [individuals.length];
}
