import {cumsum} from "d3-array";
import {type Address, allocate, doubles, integers, kernels, scoped, storeIntegers} from "../../linalg/workspace.js";
import type {Effect} from "./effects.js";
import type {Regression} from "./regression.js";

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

/**
 * Permutes people within the model's blocks, or flips its clusters, and counts how often each cell's Wald statistic is
 * matched. `effects` are the observed ones. Every cell sees the same resamples.
 */
export function permute(
  regression: Regression,
  effects: readonly (Effect | undefined)[],
  state: Int32Array,
  schedule: Schedule,
  listen?: Listener
): Permuted {
  return scoped(() => {
    const resample = resampler(regression);
    const generator = storeIntegers(state);
    const statistics = doubles(regression.statistics, effects.length);
    const bounds = Float64Array.from(effects, (effect) => (effect?.statistic ?? NaN) * TIE);
    const [matches, permutations] = [new Int32Array(effects.length), new Int32Array(effects.length)];
    const limit = schedule.limit(effects.filter(Boolean).length);

    for (const cells of regression.patterns) {
      if (!regression.open(cells)) continue;
      integers(generator, state.length).set(state);
      const live = integers(regression.picks, cells.length);
      for (let round = 1, count = cells.length; round <= limit && count > 0; ++round) {
        const estimable = resample(generator);
        if (estimable) regression.test(count);
        for (let k = count - 1; k >= 0; --k) {
          const cell = live[k];
          // An order that gives no statistic counts against the finding.
          const statistic = estimable ? statistics[cell] : NaN;
          if (!(statistic < bounds[cell])) ++matches[cell];
          permutations[cell] = round;
          listen?.(round, cell, statistic);
          if (round >= schedule.least && matches[cell] >= schedule.patience) live[k] = live[--count];
        }
      }
    }
    return {
      p: bounds.map((_, cell) => (permutations[cell] ? (matches[cell] + 1) / (permutations[cell] + 1) : NaN)),
      permutations
    };
  });
}

/** A function that moves the regression on to its next resample, and says whether that can be tested. */
function resampler(regression: Regression): (generator: Address) => boolean {
  const {model, order, signs, unitOf, unitCount} = regression;
  if (model.resampling === "flips") {
    const bits = allocate(Math.ceil(unitCount / 64));
    return (generator) => (kernels.flipSigns(signs, unitOf, model.rows.length, unitCount, bits, generator), true);
  }
  const members = storeIntegers(model.blocks.flat());
  const ends = storeIntegers(cumsum(model.blocks, (block) => block.length));
  return (generator) => (kernels.shuffle(order, members, ends, model.blocks.length, generator), regression.fit() > 0);
}
