import {accumulate} from "../linalg/edgewise.js";
import {leadingEigenpairs} from "../linalg/eigen.js";
import {type Packed, packedIndex, packedOrder, submatrix} from "../linalg/packed.js";
import {sumOfSquares} from "../linalg/products.js";

// An eigenvalue's error is the square of its residual, so variances need less of the solver than averages do.
const TOLERANCE = 1e-8;

// Below this share of the network's sum of squares, the closed form has lost too many digits.
const CANCELLATION = 1e-7;

// Below this share, a residual is rounding error.
const ROUNDING = 1e-24;

/**
 * A network's mean squared residual from its own truncation, over i ≤ j: entry d − 1 is for rank d.
 * Only the nodes and edges that it has count. A network that is exactly of rank d has variance 0 there.
 */
export function residualVariances(network: Packed, maxRank: number): Float64Array {
  let observed = network;
  let squares = sumOfSquares(observed);
  if (Number.isNaN(squares)) {
    observed = submatrix(network, presentNodes(network));
    squares = sumOfSquares(observed);
  }
  const n = packedOrder(observed);
  const count = Math.min(maxRank, n);
  const variances = new Float64Array(maxRank);
  if (Number.isNaN(squares)) variances.set(directVariances(observed, fillMissingEdges(observed), count));
  else variances.set(closedFormVariances(observed, squares, count) ?? directVariances(observed, observed, count));
  return variances;
}

function presentNodes(network: Packed): number[] {
  const nodes = Array.from({length: packedOrder(network)}, (_, i) => i);
  return nodes.filter((i) => nodes.some((j) => j !== i && !Number.isNaN(network[packedIndex(i, j)])));
}

/** One decomposition serves every rank: 2 Σ_{i≤j} r² = ‖A‖² − Σ λ² + Σᵢ rᵢᵢ². Undefined if that cancels. */
function closedFormVariances(network: Packed, squares: number, count: number): Float64Array | undefined {
  const {values, vectors} = leadingEigenpairs(network, count, TOLERANCE);
  const n = packedOrder(network);
  const diagonal = diagonalOf(network, n);
  const whole = 2 * squares - sumOfSquares(diagonal);
  const variances = new Float64Array(count);
  let left = whole;
  for (let k = 0; k < count; ++k) {
    left -= values[k] ** 2;
    variances[k] = (left + deflate(diagonal, values[k], vectors[k])) / (n * (n + 1));
  }
  return left > whole * CANCELLATION ? variances : undefined;
}

function diagonalOf(network: Packed, n: number): Float64Array {
  const diagonal = new Float64Array(n);
  for (let i = 0; i < n; ++i) diagonal[i] = network[packedIndex(i, i)];
  return diagonal;
}

/** Takes an eigenpair's part from a diagonal, and returns the sum of squares that is left. */
function deflate(diagonal: Float64Array, value: number, vector: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < diagonal.length; ++i) squares += (diagonal[i] -= value * vector[i] ** 2) ** 2;
  return squares;
}

/** Subtracts one eigenpair of `filled` after another, and sums the residual where `network` has an entry. */
function directVariances(network: Packed, filled: Packed, count: number): Float64Array {
  const {values, vectors} = leadingEigenpairs(filled, count, 1e-13);
  const residual = network.slice();
  const floor = sumOfSquares(filled) * ROUNDING;
  return values.map((value, k) => {
    const vector = vectors[k];
    let [sum, entries] = [0, 0];
    for (let i = 0, e = 0; i < vector.length; ++i) {
      for (let j = 0; j <= i; ++j, ++e) {
        if (Number.isNaN(residual[e])) continue;
        sum += (residual[e] -= value * vector[i] * vector[j]) ** 2;
        ++entries;
      }
    }
    return sum > floor ? sum / entries : 0;
  });
}

/** A decomposition needs every entry. Each gap gets the mean of its two nodes' mean edges, and is not scored. */
function fillMissingEdges(network: Packed): Packed {
  const n = packedOrder(network);
  const means = new Float64Array(n).map((_, i) => {
    let [sum, count] = [0, 0];
    for (let j = 0; j < n; ++j) {
      const value = network[packedIndex(i, j)];
      if (j === i || Number.isNaN(value)) continue;
      sum += value;
      ++count;
    }
    return sum / count;
  });
  const filled = network.slice();
  for (let i = 0, e = 0; i < n; ++i) {
    for (let j = 0; j <= i; ++j, ++e) if (Number.isNaN(filled[e])) filled[e] = (means[i] + means[j]) / 2;
  }
  return filled;
}

/**
 * Weights in proportion to 1 / variance, summing to 1. A variance of 0 counts as 10⁻¹² of the smallest positive one:
 * exact networks share the weight equally, and the others still decide the edges that those lack.
 */
export function inverseVarianceWeights(variances: ArrayLike<number>): Float64Array {
  const values = Float64Array.from(variances);
  const smallest = values.reduce((least, variance) => (variance > 0 ? Math.min(least, variance) : least), Infinity);
  return normalize(values.map((variance) => (variance > 0 ? smallest / variance : 1e12)));
}

export function normalize(weights: Float64Array): Float64Array {
  const shares = new Float64Array(weights.length);
  let total = 0;
  for (let k = 0; k < weights.length; ++k) total += weights[k];
  for (let k = 0; k < weights.length; ++k) shares[k] = weights[k] / total;
  return shares;
}

/** Averages each entry over the networks that have it, with their weights rescaled; NaN where none does. */
export function weightedAverage(networks: readonly Packed[], weights: ArrayLike<number>): Packed {
  const {length} = networks[0];
  const [sum, total] = [new Float64Array(length), new Float64Array(length)];
  accumulate([sum], [{of: "value", weights}], networks, [0, length], true);
  if (!Number.isNaN(sumOfSquares(sum))) total.fill(Float64Array.from(weights).reduce((a, b) => a + b));
  else {
    const sums = [{of: "value", weights} as const, {of: "presence", weights} as const];
    accumulate([sum.fill(0), total], sums, networks, [0, length], false);
  }
  for (let e = 0; e < length; ++e) sum[e] /= total[e];
  return sum;
}

/** Kish's effective sample size: the number of equally weighted scans that weights this uneven are worth. */
export function effectiveSize(weights: Float64Array): number {
  return 1 / sumOfSquares(normalize(weights));
}
