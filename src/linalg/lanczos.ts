import {type Address, allocate, doubles, kernels, padded} from "./workspace.js";

/** A packed symmetric matrix in the kernels' memory. */
export interface Operator {
  matrix: Address;
  n: number;
  /** About its Frobenius norm: the scale against which a number counts as zero. */
  norm: number;
  /** Room for n + 1 padded vectors. Only the part that is used is ever touched. */
  basis: Address;
  /** Fills start vectors. */
  random: () => number;
}

export function allocateBasis(n: number): Address {
  return allocate((n + 1) * padded(n));
}

export function basisVector({basis, n}: Operator, k: number): Float64Array {
  return doubles(basis + k * padded(n) * 8, padded(n));
}

/**
 * The Lanczos process with full reorthogonalisation, on the space orthogonal to the first `locked` vectors of the basis.
 * `alphas` and `betas` are the diagonal and the subdiagonal of the tridiagonal matrix that it builds.
 */
export class Lanczos {
  readonly alphas: number[] = [];
  readonly betas: number[] = [];
  /** The most steps that the space allows. */
  readonly limit: number;

  constructor(
    readonly operator: Operator,
    readonly locked: number
  ) {
    this.limit = operator.n - locked;
  }

  get steps(): number {
    return this.alphas.length;
  }

  /** Zero at the start, and whenever the vectors so far span an invariant subspace. */
  get beta(): number {
    return this.betas.at(-1) ?? 0;
  }

  step(): void {
    const {matrix, n, norm, basis} = this.operator;
    const k = this.locked + this.steps;
    if (this.beta === 0) this.restart(k);
    this.alphas.push(kernels.lanczosStep(matrix, n, basis, k, padded(n), this.beta));
    const beta = this.steps < this.limit ? kernels.orthonormalize(basis, k + 1, padded(n)) : 0;
    this.betas.push(beta > norm * 1e-14 ? beta : 0);
  }

  private restart(k: number): void {
    const {n, basis, random} = this.operator;
    const vector = basisVector(this.operator, k).fill(0);
    for (let i = 0; i < n; ++i) vector[i] = random() - 0.5;
    kernels.orthonormalize(basis, k, padded(n));
  }
}

/**
 * Whether the matrix may have an eigenvalue beyond ±`bound` outside the first `locked` vectors.
 *
 * Step j makes the unit vector pⱼ(A) q₀, so q₀'s part along an eigenvector of eigenvalue λ is at most 1 / |pⱼ(λ)|.
 * While no Ritz value passes the bound, pⱼ only grows beyond it. Once it is huge there, such an eigenvector would have
 * to be all but orthogonal to a random vector: a chance of about one in a million.
 */
export function mayExceed(operator: Operator, locked: number, bound: number): boolean {
  const lanczos = new Lanczos(operator, locked);
  const enough = 1e6 * Math.sqrt(operator.n);
  const ends = [1, -1].map((sign) => ({sign, value: 1, before: 0}));
  while (lanczos.steps < lanczos.limit) {
    const coupling = lanczos.beta;
    lanczos.step();
    const alpha = lanczos.alphas[lanczos.steps - 1];
    for (const end of ends) {
      const scaled = (bound - end.sign * alpha) * end.value - coupling * end.before;
      if (scaled < 0) return true;
      end.before = end.value;
      end.value = scaled / lanczos.beta;
    }
    if (lanczos.beta === 0 || ends.every(({value}) => value > enough)) break;
  }
  return false;
}
