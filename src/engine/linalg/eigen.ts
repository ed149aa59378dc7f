import {densePairs} from "./dense.js";
import {Lanczos, type Operator, basisVector, createOperator, mayExceed} from "./lanczos.js";
import {packedOrder} from "./packed.js";
import {type Eigenpair, convergedPairs} from "./ritz.js";
import {doubles, kernels, padded, scoped, storeDoubles} from "./workspace.js";

export interface Eigenpairs {
  /** Largest magnitude first, with their signs. */
  values: Float64Array;
  /** Unit vectors, each with its largest entry positive. */
  vectors: Float64Array[];
}

// The newest Lanczos vectors may hold part of a missed eigenvector, which rounding error is bringing in.
const UNTRUSTED_STEPS = 12;

/**
 * The `count` eigenpairs of largest magnitude of a packed symmetric matrix, repeated eigenvalues included.
 * Each residual ‖Av − λv‖ is within `tolerance` × the largest magnitude.
 */
export function leadingEigenpairs(packed: ArrayLike<number>, count: number, tolerance = 1e-11): Eigenpairs {
  const n = packedOrder(packed);
  if (!Number.isInteger(count) || count < 1 || count > n) {
    throw new RangeError(`a ${n} × ${n} matrix has no ${count} eigenpairs`);
  }
  const pairs = scoped(() => {
    const matrix = storeDoubles(packed);
    const norm = Math.sqrt(kernels.dot(matrix, matrix, padded(packed.length)));
    if (!Number.isFinite(norm)) throw new RangeError("the matrix has an entry that is not finite");
    const dense = suitsDense(n, count, tolerance) && scoped(() => densePairs(matrix, n, norm, count, tolerance));
    if (dense === undefined) doubles(matrix, packed.length).set(packed);
    return dense || solve(createOperator(matrix, n, norm), count, tolerance);
  });
  return {values: Float64Array.from(pairs, ({value}) => value), vectors: pairs.map(({vector}) => fixSign(vector))};
}

/** The reduction costs n³ whatever is asked. Lanczos iteration costs n² a step, and takes more for more pairs and digits. */
function suitsDense(n: number, count: number, tolerance: number): boolean {
  return n <= 3 * count * Math.min(9, -Math.log10(tolerance));
}

/** One Lanczos run sees each distinct eigenvalue once, so look outside what it found until nothing larger is left. */
function solve(operator: Operator, count: number, tolerance: number): Eigenpair[] {
  const first = new Lanczos(operator, 0);
  const found = converge(first, count, tolerance);
  const bound = () => Math.abs(found[count - 1].value) + tolerance * Math.abs(found[0].value);
  if (first.steps === first.limit) return found;

  // Leaving out nearly all of the first run widens the gap below the bound, and so settles the usual case quickly.
  const trusted = first.steps - UNTRUSTED_STEPS;
  if (trusted >= 2 * count + UNTRUSTED_STEPS && !mayExceed(operator, trusted, bound())) return found;

  while (found.length < operator.n) {
    found.forEach(({vector}, k) => basisVector(operator, k).fill(0).set(vector));
    if (!mayExceed(operator, found.length, bound())) break;
    const next = new Lanczos(operator, found.length);
    const larger = converge(next, Math.min(count, next.limit), tolerance).filter(
      ({value}) => Math.abs(value) > bound()
    );
    if (larger.length === 0) break;
    found.push(...larger);
    found.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }
  return found.slice(0, count);
}

function converge(lanczos: Lanczos, count: number, tolerance: number): Eigenpair[] {
  // A check costs as much as several steps, so the first waits until it is likely to pass.
  for (let target = 3 * count + 6; ; target += Math.max(6, target >> 3)) {
    lanczos.extendTo(target);
    const pairs = convergedPairs(lanczos, count, tolerance);
    if (pairs) return pairs;
  }
}

function fixSign(vector: Float64Array): Float64Array {
  let largest = 0;
  // Entries that tie but for rounding go to the first of them.
  for (let i = 0; i < vector.length; ++i) if (Math.abs(vector[i]) > Math.abs(largest) * (1 + 1e-8)) largest = vector[i];
  if (largest < 0) for (let i = 0; i < vector.length; ++i) vector[i] = -vector[i];
  return vector;
}
