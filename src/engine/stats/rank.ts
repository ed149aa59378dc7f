import {least, mean, minIndex, range, sum} from "d3-array";
import {pairedDifference} from "./held-out.js";

/** Zhu and Ghodsi's (2006) elbow: how many leading values to split off so that the two parts vary least. */
export function elbow(values: readonly number[]): number {
  const scatter = (part: number[]) => {
    const center = mean(part)!;
    return sum(part, (value) => (value - center) ** 2);
  };
  return least(range(1, values.length), (k) => scatter(values.slice(0, k)) + scatter(values.slice(k))) ?? 1;
}

/** The first elbow of the log spectrum, for a cohort too small to hold anyone out. */
export function logElbow(eigenvalues: ArrayLike<number>): number {
  const floor = Math.abs(eigenvalues[0]) * 1e-12;
  return elbow(Array.from(eigenvalues, (value) => Math.log(Math.max(floor, Math.abs(value)))));
}

/** The position of the first candidate whose held-out errors, one for each fold, are within a standard error of the best. */
export function simplestGoodEnough(candidates: readonly (readonly number[])[]): number {
  const best = candidates[minIndex(candidates, (errors) => mean(errors))];
  return candidates.findIndex((errors) => {
    const {mean, se} = pairedDifference(errors, best);
    return mean <= se;
  });
}

/** The highest rank that `auto` tries. Past half the nodes, too little of a scan is left over to tell its noise. */
export function lastAutoRank({ranks: [first, last], nodes}: {ranks: readonly number[]; nodes: number}): number {
  return Math.max(first, Math.min(last, Math.floor(nodes / 2)));
}
