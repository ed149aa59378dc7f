import {max, range, rollups, sum} from "d3-array";
import type {Random} from "../random.js";
import {type Model, independentUnits} from "./model.js";

/** One draw from the null hypothesis. Only one of its parts differs from leaving everything as it is. */
export interface Resample {
  /** Which row of the design each row of the data meets. Weights stay with the data. */
  order: number[];
  /** ±1 for each row's null residual or score, the same throughout an independent unit. */
  signs: Int8Array;
}

/** One resample of any model, by its own scheme. */
export function drawResample(model: Model, random: Random): Resample {
  const {rows, resampling} = model;
  return resampling === "permutations"
    ? {order: shuffledRows(model, random), signs: new Int8Array(rows.length).fill(1)}
    : {order: range(rows.length), signs: flippedSigns(model, random)};
}

/** One random reordering of the model's rows within its blocks. */
export function shuffledRows({rows, blocks}: Model, random: Random): number[] {
  const order = range(rows.length);
  for (const block of blocks) {
    for (let i = block.length - 1; i > 0; --i) {
      const other = block[Math.floor(random() * (i + 1))];
      [order[block[i]], order[other]] = [order[other], order[block[i]]];
    }
  }
  return order;
}

function flippedSigns(model: Model, random: Random): Int8Array {
  const units = independentUnits(model);
  const signs = new Int8Array(max(units)! + 1).map(() => (random() < 0.5 ? 1 : -1));
  return new Int8Array(units.length).map((_, row) => signs[units[row]]);
}

/** The model with its tested columns reordered, while everyone keeps their own covariates. */
export function relabel(model: Model, order: readonly number[]): Model {
  const first = model.columns.length - model.tested;
  return {
    ...model,
    columns: model.columns.map((column, k) => (k < first ? column : column.map((_, row) => column[order[row]]))),
    strata: order.map((row) => model.strata[row])
  };
}

/** The share of resamples that must tie with the observed data: those that leave the design as it is, or mirror it. */
export function smallestP(model: Model, weights?: Float64Array): number {
  const {columns, tested, resampling} = model;
  if (resampling === "scores") return 0;
  const blocks = model.blocks
    .map((block) => block.filter((row) => weights?.[row] !== 0))
    .filter(({length}) => length > 1);
  if (resampling === "flips") {
    const units = independentUnits(model);
    return Math.min(1, 2 ** (1 - new Set(blocks.flat().map((row) => units[row])).size));
  }
  const logFactorial = (n: number) => sum(range(1, n + 1), Math.log);
  const kinds = blocks.map((block) =>
    rollups(
      block,
      ({length}) => length,
      (row) => columns.map((column) => column[row]).join()
    ).map(([, count]) => count)
  );
  const logOrders = sum(kinds, (counts) => logFactorial(sum(counts)) - sum(counts, logFactorial));
  const balanced = kinds.every(
    (counts) => counts.length === tested + 1 && counts.every((count) => count === counts[0])
  );
  return Math.min(1, Math.exp((balanced ? logFactorial(tested + 1) : 0) - logOrders));
}
