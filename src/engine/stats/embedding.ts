import type {Packed} from "../linalg/packed.js";
import {outerSum} from "../linalg/products.js";

/** Eigenpairs, largest magnitude first, whether fresh from the solver or read from a table. */
export interface Spectrum {
  values: ArrayLike<number>;
  vectors: readonly ArrayLike<number>[];
}

/** USUᵀ over the first `rank` eigenpairs, signs kept. */
export function truncate({values, vectors}: Spectrum, rank: number): Packed {
  return outerSum(values, vectors.slice(0, rank));
}

/** The adjacency spectral embedding U|S|^½: one row of `rank` coordinates for each node. */
export function embed({values, vectors}: Spectrum, rank: number): number[][] {
  const rows = Array.from(vectors[0], (): number[] => []);
  for (let k = 0; k < rank; ++k) {
    const scale = Math.sqrt(Math.abs(values[k]));
    for (let i = 0; i < rows.length; ++i) rows[i].push(vectors[k][i] * scale);
  }
  return rows;
}
