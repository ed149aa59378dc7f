import {packedIndex} from "../../engine/linalg/packed.js";
import {type Row, type Weighting, weightings} from "../../engine/tables/schema.js";
import {formatNumber} from "../format.js";

/** Each population's network, as a packed matrix. */
export interface Estimates {
  /** With the weights of the study's rank. */
  average(population: string, weighting: Weighting): ArrayLike<number>;
  denoised(population: string): ArrayLike<number>;
  /** With the weights of that rank. */
  truncation(population: string, weighting: Weighting, rank: number): ArrayLike<number>;
}

export const averageNames: Record<Weighting, string> = {uniform: "mean", residual: "weighted", robust: "robust"};

/** A population's network by one of the estimators of `held_out`, such as "robust-lowrank". */
export function estimateBy(
  estimates: Estimates,
  estimator: string,
  population: string,
  rank: number
): ArrayLike<number> {
  if (estimator === "denoised") return estimates.denoised(population);
  const weighting = weightings.find((weighting) => estimator.startsWith(averageNames[weighting]))!;
  return isTruncation(estimator)
    ? estimates.truncation(population, weighting, rank)
    : estimates.average(population, weighting);
}

export const isTruncation = (estimator: string): boolean => estimator.endsWith("-lowrank");

export function subtract(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const difference = new Float64Array(a.length);
  for (let e = 0; e < a.length; ++e) difference[e] = a[e] - b[e];
  return difference;
}

/** The tooltip of the edge between two nodes. */
export function describeEdge(
  nodes: readonly Row<"nodes">[],
  values: ArrayLike<number>
): (i: number, j: number) => string[] {
  return (i, j) => [
    formatNumber(values[packedIndex(i, j)]),
    ...[nodes[i], nodes[j]].map(({name, system}) => `${name} (${system})`)
  ];
}
