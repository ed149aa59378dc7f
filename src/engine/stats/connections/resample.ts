import {seededRandom} from "../random.js";
import {COUNTED} from "./constants.js";
import {withScheme} from "./draws.js";
import {type Fits, TILE, keptDf} from "./fit.js";
import {allocate, doubles, store, write} from "./kernels.js";
import type {Plan} from "./plan.js";
import {type Steps, maximaCount, prepareSweep} from "./sweep.js";
import {KNOTS, equivalentTs} from "./tails.js";

/** Each batch of resamples has a random stream of its own, and serves a tile while that is in the cache. */
export const BATCH = 25;

/** The bins that they are counted in, each a thousandth of its own height: see ./assembly/sizes.ts. */
const BINS = 14 * 1024;

/** Outcomes that are corrected together. */
export interface Family {
  plan: Plan;
  count: number;
  tiles: Float32Array;
  /** For the entries of a packed network. Without it only |t| is measured. */
  steps?: Steps;
  seed: number;
  /** Names the random streams. */
  contrast: string;
}

/** What chance gives. */
export interface Resampled {
  /** One resample's maxima after another's. */
  maxima: Float64Array;
  /** The outcomes in each bin of |t|, summed over the counted resamples. */
  counts: Float64Array;
}

/** The bin that holds this |t|. */
export function binOf(size: number): number {
  const octave = Math.floor(Math.log2(size));
  return size < 1 / 16 ? 0 : Math.floor((octave + 3 + size / 2 ** octave) * 1024);
}

/**
 * The ways to resample a family, of which the least favourable counts. Permuting mixes the groups' variances, so where
 * these differ its tails are too thin. Flipping signs keeps them apart, though it is not exact, as permuting is.
 */
export function resamplings(family: Family, fits: Fits): Family[] {
  const {plan} = family;
  if (plan.model.resampling !== "permutations" || keptDf(fits) >= 0.95) return [family];
  return [family, {...family, plan: {...plan, kernel: "refit", model: {...plan.model, resampling: "flips"}}}];
}

/** Makes resamples `first` (a multiple of `BATCH`) up to `last`. */
export function resample({plan, count, tiles, steps, seed, contrast}: Family, first: number, last: number): Resampled {
  return withScheme(plan, (scheme, kernels) => {
    const {model, lines, evenDf} = plan;
    const [tileCount, tileSize, width] = [Math.ceil(count / TILE), TILE * (lines + 2), maximaCount(steps)];
    const stride = 4 * TILE * tileCount;
    const equivalents = model.tested > 1 ? store(equivalentTs(model, evenDf)) : 0;
    kernels.prepareStatistics(lines, scheme.terms, model.tested, stride, equivalents, KNOTS);
    const sweep = steps && prepareSweep(kernels, count, steps);
    // Many tiles pass through a small window, so that no thread holds a copy of them all.
    const isCopiedOnce = tiles.length <= 2 ** 22;
    const windowTiles = isCopiedOnce ? tileCount : Math.ceil(2 ** 15 / tileSize);
    const [window, draws, t] = [4 * tileSize * windowTiles, 4 * scheme.size * BATCH, stride * BATCH].map(allocate);
    const [maxima, counts] = [(last - first) * width, BINS].map((length) => store(new Float64Array(length)));

    for (let start = first; start < last; start += BATCH) {
      const size = Math.min(BATCH, last - start);
      const random = seededRandom(seed, "connections", contrast, start);
      for (let k = 0; k < size; ++k) write(draws + 4 * scheme.size * k, scheme.draw(random));
      for (let tile = 0; tile < tileCount; ++tile) {
        const place = tile % windowTiles;
        if (place === 0 && (start === first || !isCopiedOnce))
          write(window, tiles.subarray(tile * tileSize, (tile + windowTiles) * tileSize));
        scheme.run(t + 4 * TILE * tile, window + 4 * tileSize * place, draws, size);
      }
      for (let k = 0; k < size; ++k) {
        const own = maxima + 8 * width * (start - first + k);
        kernels.findLargest(t + stride * k, TILE * tileCount, own);
        if (start < COUNTED) kernels.countSizes(t + stride * k, count, counts);
        sweep?.(t + stride * k, own);
      }
    }
    return {maxima: doubles(maxima, (last - first) * width).slice(), counts: doubles(counts, BINS).slice()};
  });
}

/** Joins consecutive runs of resamples. */
export function joinResampled(parts: readonly Resampled[]): Resampled {
  const maxima = new Float64Array(parts.reduce((total, part) => total + part.maxima.length, 0));
  const counts = new Float64Array(BINS);
  let at = 0;
  for (const part of parts) {
    maxima.set(part.maxima, at);
    at += part.maxima.length;
    for (let bin = 0; bin < BINS; ++bin) counts[bin] += part.counts[bin];
  }
  return {maxima, counts};
}
