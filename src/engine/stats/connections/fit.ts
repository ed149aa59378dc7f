// The observed fit of many outcomes, by the model code of the cells, and what their resamples will need.
import {median, range} from "d3-array";
import {fisherP, studentP} from "../distributions.js";
import {type Effect, effectsOf} from "../subjects/effects.js";
import {observe} from "../subjects/model.js";
import {withRegression} from "../subjects/regression.js";
import {smallestP} from "../subjects/resample.js";
import {LARGEST_T} from "./constants.js";
import type {Plan} from "./plan.js";
import {residualLines, scoreLines} from "./lines.js";
import {hotelling} from "./tails.js";

const COLUMNS = ["estimate", "se", "statistic", "p", "deviation", "df", "evenDf"] as const;

/** For each outcome, its `Effect` and Student's p. `statistic` is NaN for one that is not tested. */
export type Fits = Record<(typeof COLUMNS)[number], Float64Array>;

/** Some outcomes' fits, and for each in turn its `lines` numbers and the b and c of ./lines.ts. */
export interface Block {
  fits: Fits;
  lines: Float32Array;
}

/** Outcomes in a tile: see ./assembly/tile.ts. */
export const TILE = 16;

/** An outcome that too few people have would have such heavy tails that it alone would set the critical t. */
const isScarce = ({evenDf}: Effect, plan: Plan) => evenDf < Math.min(plan.evenDf / 2, 20);

function isConstant({statistic, se, deviation}: Effect, {model}: Plan): boolean {
  return statistic === 0 && (model.tested > 1 ? deviation === 0 : !(se > deviation * 1e-9));
}

export function emptyFits(count: number): Fits {
  return Object.fromEntries(COLUMNS.map((name) => [name, new Float64Array(count).fill(NaN)])) as Fits;
}

/** `values` has, for each outcome, every scan's value. `family` is how many outcomes there are in all. */
export function fitOutcomes(
  plan: Plan,
  values: readonly ArrayLike<number>[],
  scanWeights: ArrayLike<number>,
  family: number
): Block {
  const {model, weights} = plan;
  const fill = plan.kernel === "scores" ? scoreLines(plan) : residualLines(plan, family);
  const fits = emptyFits(values.length);
  const size = plan.lines + 2;
  const lines = new Float32Array(values.length * size);
  let ties: number | undefined;
  const effects = withRegression(model, observe(model, values, scanWeights), (regression) =>
    effectsOf(regression).map((effect, k) => {
      if (!effect || isConstant(effect, plan) || isScarce(effect, plan)) return;
      const residuals = regression.column(regression.outcomes, k);
      return fill(lines.subarray(k * size, (k + 1) * size), residuals, effect) ? effect : undefined;
    })
  );
  effects.forEach((effect, k) => {
    if (!effect) return;
    const {statistic, df} = effect;
    const {scale, errorDf} = hotelling(model, df);
    const p =
      model.tested > 1
        ? fisherP((scale * statistic) / model.tested, model.tested, errorDf)
        : studentP(Math.sqrt(statistic), df);
    fits.estimate[k] = effect.estimate;
    fits.se[k] = effect.se;
    fits.statistic[k] = statistic;
    // With no variance left Student's p is 0, though chance alone can part two groups of counts.
    fits.p[k] = statistic < LARGEST_T ** 2 ? p : Math.max(p, (ties ??= smallestP(model, weights)));
    fits.deviation[k] = effect.deviation;
    fits.df[k] = df;
    fits.evenDf[k] = effect.evenDf;
  });
  return {fits, lines};
}

/** The entries of the tiles for this many outcomes. */
export function tilesLength({lines}: Plan, count: number): number {
  return Math.ceil(count / TILE) * TILE * (lines + 2);
}

/** Puts a block in its place among all the outcomes. */
export function placeBlock(all: Fits, tiles: Float32Array, {fits, lines}: Block, start: number): void {
  for (const name of COLUMNS) all[name].set(fits[name], start);
  const size = lines.length / fits.p.length;
  for (let k = 0, from = 0; k < fits.p.length; ++k) {
    const lane = (start + k) % TILE;
    const first = (start + k - lane) * size + lane;
    for (let line = 0; line < size; ++line) tiles[first + line * TILE] = lines[from++];
  }
}

export function testedOutcomes({statistic}: Fits): number[] {
  return range(statistic.length).filter((k) => !Number.isNaN(statistic[k]));
}

/** The share of its degrees of freedom that unequal variances leave the median outcome. */
export function keptDf({df, evenDf}: Fits): number {
  return median(df.map((own, k) => own / evenDf[k])) ?? 1;
}
