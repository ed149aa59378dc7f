import {type Address, allocate, allocateZeros, doubles, kernels, padded} from "./workspace.js";

/** A packed symmetric matrix in the kernels' memory, with room to work on it. */
export interface Operator {
  matrix: Address;
  n: number;
  /** What counts as zero on the matrix's scale. */
  zero: number;
  /** Room for n + 1 padded vectors. Only the part that is used is ever touched. */
  basis: Address;
  /** The state behind the start vectors. */
  seed: Address;
}

/** `norm` is about the matrix's Frobenius norm. */
export function createOperator(matrix: Address, n: number, norm: number): Operator {
  return {matrix, n, zero: norm * 1e-14, basis: allocate((n + 1) * padded(n)), seed: allocateZeros(1)};
}

export function basisVector({basis, n}: Operator, k: number): Float64Array {
  return doubles(basis + k * padded(n) * 8, padded(n));
}

/** One run of the Lanczos process (see ./assembly), outside the first `locked` vectors of the basis. */
export class Lanczos {
  /** The diagonal and the subdiagonal of its tridiagonal matrix. */
  readonly alphas: Address;
  readonly betas: Address;
  /** The most steps that the space allows. */
  readonly limit: number;
  steps = 0;

  constructor(
    readonly operator: Operator,
    readonly locked: number
  ) {
    this.limit = operator.n - locked;
    this.alphas = allocate(this.limit);
    this.betas = allocate(this.limit);
  }

  extendTo(steps: number): void {
    const {matrix, n, zero, basis, seed} = this.operator;
    const from = this.steps;
    this.steps = Math.min(steps, this.limit);
    kernels.extend(matrix, n, zero, basis, seed, this.locked, this.alphas, this.betas, from, this.steps);
  }
}

/** Whether the matrix may have an eigenvalue beyond ±`bound` outside the first `locked` vectors. */
export function mayExceed(operator: Operator, locked: number, bound: number): boolean {
  const {matrix, n, zero, basis, seed} = operator;
  const {alphas, betas} = new Lanczos(operator, locked);
  return kernels.mayExceed(matrix, n, zero, basis, seed, locked, alphas, betas, bound) !== 0;
}
