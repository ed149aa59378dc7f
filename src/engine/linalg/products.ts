import {type Packed, packedLength, packedOrder} from "./packed.js";
import {type Address, allocate, doubles, kernels, padded, scoped, storeDoubles, storeVectors} from "./workspace.js";

/** Σ values[k] · vectors[k] vectors[k]ᵀ. */
export function outerSum(values: ArrayLike<number>, vectors: readonly ArrayLike<number>[]): Packed {
  return scoped(() => doubles(storeOuterSum(values, vectors), packedLength(vectors[0].length)).slice());
}

/** The same, left in the kernels' memory. */
export function storeOuterSum(values: ArrayLike<number>, vectors: readonly ArrayLike<number>[]): Address {
  const [n, count] = [vectors[0].length, vectors.length];
  const out = allocate(packedLength(n) + 8);
  kernels.outerSum(out, storeVectors(vectors, padded(n)), storeDoubles(values), count, n, allocate(count));
  return out;
}

/** vᵀAv for each vector v. */
export function quadraticForms(packed: Packed, vectors: readonly ArrayLike<number>[]): Float64Array {
  return scoped(() => {
    const n = packedOrder(packed);
    const [matrix, stored, out] = [
      storeDoubles(packed),
      storeVectors(vectors, padded(n)),
      allocate(vectors.length + 8)
    ];
    kernels.quadraticForms(out, matrix, stored, vectors.length, n, allocate(8 * n));
    return doubles(out, vectors.length).slice();
  });
}

export function sumOfSquares(values: ArrayLike<number>): number {
  return scoped(() => {
    const stored = storeDoubles(values);
    return kernels.dot(stored, stored, padded(values.length));
  });
}
