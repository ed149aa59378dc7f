// Tasks on averages and their eigenpairs.
import {type Eigenpairs, leadingEigenpairs} from "../../linalg/eigen.js";
import type {Packed} from "../../linalg/packed.js";
import {type CellMoments, type Partition, truncationMoments} from "../../stats/cells.js";
import {bestCommunities, communityRandom, meanDiscrepancy, singleRuns} from "../../stats/communities.js";
import {denoise, heldOutEigenvalues} from "../../stats/denoise.js";
import {embed} from "../../stats/embedding.js";
import {edgeError, truncationErrors} from "../../stats/held-out.js";
import {seededRandom} from "../../stats/random.js";

export function decompose({average, count}: {average: Packed; count: number}): Eigenpairs {
  return leadingEigenpairs(average, count);
}

export function truncatedMoments({
  fit,
  rank,
  partition
}: {
  fit: Eigenpairs;
  rank: number;
  partition: Partition;
}): CellMoments {
  return truncationMoments(fit, rank, partition);
}

/** For a shuffle, whose p-values are only compared with a level, and so need few digits. */
export function shuffledMoments({
  average,
  rank,
  partition
}: {
  average: Packed;
  rank: number;
  partition: Partition;
}): CellMoments {
  return truncationMoments(leadingEigenpairs(average, rank, 1e-6), rank, partition);
}

/** The restart floor of the unweighted fit, then each weighted fit's discrepancy from it. */
export function compareRuns(input: {
  seed: number;
  population: string;
  rank: number;
  k: number;
  fits: Eigenpairs[];
}): {mean: number; se: number}[] {
  const {seed, population, rank, k, fits} = input;
  const random = seededRandom(seed, "discrepancy", population, rank, k);
  const [plain, ...weighted] = fits.map((fit) => singleRuns(embed(fit, rank), k, random));
  return [meanDiscrepancy(plain), ...weighted.map((runs) => meanDiscrepancy(plain, runs))];
}

export function cluster(input: {
  seed: number;
  population: string;
  weighting: string;
  rank: number;
  fit: Eigenpairs;
}): Int32Array {
  const {seed, population, weighting, rank, fit} = input;
  return bestCommunities(embed(fit, rank), rank, communityRandom(seed, population, weighting, rank, rank));
}

export function validateEigenvalues({training, heldOut}: {training: Packed; heldOut: Packed[]}): Float64Array[] {
  return heldOutEigenvalues(training, heldOut);
}

export function denoiseAverage({average, folds}: {average: Packed; folds: Float64Array[]}): Packed {
  return denoise(average, folds);
}

export function scoreDenoised({
  training,
  heldOut,
  folds
}: {
  training: Packed;
  heldOut: Packed;
  folds: Float64Array[];
}): number {
  return edgeError(denoise(training, folds), heldOut);
}

export function scoreTruncations(input: {training: Packed; heldOut: Packed; maxRank: number}): {
  whole: number;
  ranks: Float64Array;
} {
  const {training, heldOut, maxRank} = input;
  return {
    whole: edgeError(training, heldOut),
    ranks: truncationErrors(leadingEigenpairs(training, maxRank, 1e-8), heldOut)
  };
}
