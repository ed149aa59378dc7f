import {cumsum} from "d3-array";
import {doubles, integers, kernels, scoped, storeIntegers} from "../../linalg/workspace.js";
import type {Model, Observations} from "./model.js";
import {Regression} from "./regression.js";

export interface Schedule {
  /** Permutations that every cell sees. */
  least: number;
  /** After those, a cell stops once this many were as large as its statistic (Besag and Clifford 1991). */
  patience: number;
  /** The most permutations, for m cells. */
  limit(m: number): number;
}

export interface Permuted {
  /** (b + 1) / (B + 1); NaN for a cell that cannot be tested. */
  p: Float64Array;
  /** Each cell's B. */
  permutations: Int32Array;
}

/** Told of each statistic under permutation. The first `least` rounds visit every cell. */
export type Listener = (round: number, cell: number, statistic: number) => void;

// Reorderings that tie but for rounding count as ties.
export const TIE = 1 - 1e-9;

const MOST_PERMUTATIONS = 999_999;

/** Enough permutations to give a p this small, with a little to spare. */
export function permutationsFor(p: number): number {
  return Math.min(MOST_PERMUTATIONS, Math.max(10, Math.ceil(1.1 / p / 1000)) * 1000 - 1);
}

/** Permutes people within the model's blocks, and counts how often each cell's Wald statistic is matched. */
export function permute(
  model: Model,
  observations: Observations,
  state: Int32Array,
  schedule: Schedule,
  listen?: Listener
): Permuted {
  return scoped(() => {
    const regression = new Regression(model, observations);
    const members = storeIntegers(model.blocks.flat());
    const ends = storeIntegers(cumsum(model.blocks, (block) => block.length));
    const generator = storeIntegers(state);

    const observed = regression.testAll();
    const statistics = doubles(regression.statistics, observed.length);
    const [matches, permutations] = [new Int32Array(observed.length), new Int32Array(observed.length)];
    const live = regression.patterns
      .filter(({cells}) => !Number.isNaN(observed[cells[0]]))
      .map((pattern) => ({pattern, cells: integers(pattern.picks, pattern.cells.length), count: pattern.cells.length}));
    let left = live.reduce((total, {count}) => total + count, 0);
    const limit = schedule.limit(left);

    for (let round = 1; round <= limit && left > 0; ++round) {
      kernels.shuffle(regression.order, members, ends, model.blocks.length, generator);
      for (const group of live) {
        if (group.count === 0) continue;
        const estimable = regression.fit(group.pattern) > 0;
        if (estimable) regression.test(group.pattern, group.count);
        for (let k = group.count - 1; k >= 0; --k) {
          const cell = group.cells[k];
          // An order that gives no statistic counts against the finding.
          const statistic = estimable ? statistics[cell] : NaN;
          if (!(statistic < observed[cell] * TIE)) ++matches[cell];
          permutations[cell] = round;
          listen?.(round, cell, statistic);
          if (round < schedule.least || matches[cell] < schedule.patience) continue;
          group.cells[k] = group.cells[--group.count];
          --left;
        }
      }
    }
    return {
      p: observed.map((_, cell) => (permutations[cell] ? (matches[cell] + 1) / (permutations[cell] + 1) : NaN)),
      permutations
    };
  });
}
