import {medianInto} from "../engine/linalg/edgewise.js";
import {leadingEigenpairs as solve} from "../engine/linalg/eigen.js";
import {type Packed, unpack} from "../engine/linalg/packed.js";
import {DENOISING_FOLDS, dealFolds, denoise, heldOutEigenvalues} from "../engine/stats/denoise.js";
import {embed, truncate} from "../engine/stats/embedding.js";
import {seededRandom} from "../engine/stats/random.js";
import {type Fault, type Screening, medianSample, profile, screen} from "../engine/stats/robust.js";
import {inverseVarianceWeights, normalize, residualVariances, weightedAverage} from "../engine/stats/weights.js";
import {POOLED, type Weighting, weightings} from "../engine/tables/schema.js";
import {type Matrix, checkNonNegative, checkRank, packAll} from "./input.js";

export interface AverageOptions {
  /** The rank d of the shared network, from 1 to n − 1. */
  rank: number;
  /** `residual`, the paper's, by default. */
  weighting?: Weighting;
  /** Known noise variances, one for each network, in place of the estimated ones. */
  variances?: ArrayLike<number>;
}

export interface Average {
  /** Each network's noise variance: as given, or its mean squared residual from its own truncation. */
  variances: number[];
  /** They sum to 1. */
  weights: number[];
  /** n × n. */
  average: number[][];
  /** n × n: the average's rank-d truncation. */
  truncation: number[][];
  /** n × d: U|S|^½. */
  embedding: number[][];
  /** The d of largest magnitude, with their signs. */
  eigenvalues: number[];
}

/**
 * Levin, Lodhia and Levina's noise-weighted average of N symmetric n × n networks, taken as they are, diagonal included.
 * NaN marks a missing entry, and every entry must be present in some network. The paper's weights favour a network that
 * was scaled down; `robust` ones do not.
 */
export function averageNetworks(
  networks: readonly Matrix[],
  {rank, weighting = "residual", variances: known}: AverageOptions
): Average {
  const packed = packAll(networks);
  checkRank(rank, networks[0].length);
  if (!weightings.includes(weighting)) throw new RangeError(`weighting must be one of ${weightings.join(", ")}`);
  if (known) checkNonNegative("variances", known, packed.length);
  const variances = known ? Array.from(known) : packed.map((network) => residualVariances(network, rank)[rank - 1]);
  const weights =
    weighting === "residual"
      ? inverseVarianceWeights(variances)
      : normalize(weighting === "robust" ? trustIn(packed) : Float64Array.from(packed, () => 1));
  const average = completeAverage(packed, weights);
  const fit = solve(average, rank);
  return {
    variances,
    weights: Array.from(weights),
    average: unpack(average),
    truncation: unpack(truncate(fit, rank)),
    embedding: embed(fit, rank),
    eigenvalues: Array.from(fit.values)
  };
}

/**
 * Compares each network with the cohort's edgewise median. `trust` is its robust weight before rescaling, 1 for an
 * ordinary network; `fault` says why it fell below a half. Most of the networks must be sound, and there must be three.
 */
export function screenNetworks(networks: readonly Matrix[]): {trust: number; fault: Fault | null}[] {
  return screenAll(packAll(networks)).map(({trust, fault = null}) => ({trust, fault}));
}

/**
 * The robust average, with eigenvalues shrunk by cross-validation over the networks, which must be independent.
 * It estimates the edges; the diagonal is the average's own. Time grows as n³.
 */
export function denoiseNetworks(networks: readonly Matrix[], {seed = 1}: {seed?: number} = {}): number[][] {
  const packed = packAll(networks);
  const trust = trustIn(packed, seed);
  const average = completeAverage(packed, trust);
  const {count, foldOf} = dealFolds(
    packed.map((_, k) => [k]),
    trust,
    DENOISING_FOLDS,
    seededRandom(seed, "folds", POOLED)
  );
  if (count < 2) return unpack(average);

  const mean = weightedAverage(
    packed,
    trust.map(() => 1)
  );
  const part = (keep: (fold: number) => boolean) =>
    weightedAverage(
      packed,
      trust.map((weight, k) => (keep(foldOf[k]) ? weight : 0))
    ).map((value, e) => (Number.isNaN(value) ? mean[e] : value));
  const folds = Array.from({length: count}, (_, held) =>
    heldOutEigenvalues(
      part((fold) => fold !== held),
      [part((fold) => fold === held)]
    )
  );
  return unpack(denoise(average, folds.flat()));
}

/** The `count` eigenpairs of largest magnitude of a symmetric matrix. `vectors[k]` has unit length, and its largest entry positive. */
export function leadingEigenpairs(matrix: Matrix, count: number): {values: number[]; vectors: number[][]} {
  const {values, vectors} = solve(packAll([matrix])[0], count);
  return {values: Array.from(values), vectors: vectors.map((vector) => Array.from(vector))};
}

function screenAll(packed: Packed[], seed = 1): Screening[] {
  const typical = new Float64Array(packed[0].length);
  medianInto(
    typical,
    medianSample(packed.length, typical.length, seed).map((k) => packed[k]),
    [0, typical.length]
  );
  return screen(packed.map((network) => profile(network, typical)));
}

function trustIn(packed: Packed[], seed?: number): Float64Array {
  return Float64Array.from(screenAll(packed, seed), ({trust}) => trust);
}

function completeAverage(packed: Packed[], weights: Float64Array): Packed {
  const average = weightedAverage(packed, weights);
  if (average.some(Number.isNaN))
    throw new RangeError("some entry is missing from every network that has weight; drop its node, or fill it in");
  return average;
}
