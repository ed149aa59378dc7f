import {type Packed, packedLength, packedOrder} from "./packed.js";
import {allocate, doubles, integers, kernels, padded, scoped, storeDoubles, storeVectors} from "./workspace.js";

/** Σ values[k] · vectors[k] vectors[k]ᵀ. */
export function outerSum(values: ArrayLike<number>, vectors: readonly ArrayLike<number>[]): Packed {
  return scoped(() => {
    const n = vectors[0].length;
    const count = vectors.length;
    const length = padded(n);
    // Vectors are cut into runs, so that a row of the triangle costs no more runs than it covers.
    const run = 32;
    const runs = Math.ceil(n / run);
    const [stored, weights, picks] = [allocate(runs * count * run), allocate(count), allocate(count)];
    const out = allocate(length + run);
    const [entries, factors, row] = [
      doubles(stored, runs * count * run),
      doubles(weights, count),
      doubles(out, length + run)
    ];
    entries.fill(0);
    vectors.forEach((vector, k) => {
      integers(picks, count)[k] = k;
      for (let i = 0; i < n; ++i) entries[((i >> 5) * count + k) * run + (i & 31)] = vector[i];
    });
    const packed = new Float64Array(packedLength(n));
    for (let i = 0; i < n; ++i) {
      for (let k = 0; k < count; ++k) factors[k] = values[k] * entries[((i >> 5) * count + k) * run + (i & 31)];
      row.fill(0);
      for (let r = 0; r <= i >> 5; ++r)
        kernels.combine(out + r * run * 8, stored + r * count * run * 8, run, picks, weights, count);
      packed.set(row.subarray(0, i + 1), packedLength(i));
    }
    return packed;
  });
}

/** vᵀAv for each vector v. */
export function quadraticForms(packed: Packed, vectors: readonly ArrayLike<number>[]): Float64Array {
  return scoped(() => {
    const n = packedOrder(packed);
    const length = padded(n);
    const [matrix, stored, product] = [storeDoubles(packed), storeVectors(vectors, length), storeVectors([[]], length)];
    return Float64Array.from(vectors, (_, k) => {
      kernels.multiplySymmetric(product, matrix, stored + k * length * 8, n);
      return kernels.dot(product, stored + k * length * 8, length);
    });
  });
}

export function sumOfSquares(values: ArrayLike<number>): number {
  return scoped(() => {
    const stored = storeDoubles(values);
    return kernels.dot(stored, stored, padded(values.length));
  });
}
