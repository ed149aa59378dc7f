import {type Packed, pack} from "../engine/linalg/packed.js";

/** A square matrix, as rows. */
export type Matrix = ArrayLike<ArrayLike<number>>;

/** Checks that the matrices are square, symmetric but for rounding, and alike in size. NaN is a missing entry. */
export function packAll(matrices: readonly Matrix[]): Packed[] {
  if (matrices.length === 0) throw new RangeError("give at least one network");
  const n = matrices[0].length;
  return matrices.map((rows, k) => {
    if (rows.length !== n || Array.from(rows).some((row) => row.length !== n))
      throw new RangeError(`network ${k} is not ${n} × ${n}`);
    let [largest, gap] = [0, 0];
    for (let i = 0; i < n; ++i) {
      for (let j = 0; j < n; ++j) {
        const value = rows[i][j];
        if (typeof value !== "number" || Math.abs(value) === Infinity) {
          throw new RangeError(
            `network ${k} has ${value} at [${i}][${j}]; use a finite number, or NaN for a missing entry`
          );
        }
        largest = Math.max(largest, Math.abs(value) || 0);
        gap = Math.max(gap, Math.abs(value - rows[j][i]) || 0);
      }
    }
    if (gap > largest * 1e-4) throw new RangeError(`network ${k} is not symmetric`);
    return pack(rows);
  });
}

export function checkLength(name: string, values: ArrayLike<unknown>, length: number): void {
  if (values.length !== length) throw new RangeError(`${name} has ${values.length} entries, not ${length}`);
}

export function checkRank(rank: number, n: number): void {
  if (!Number.isInteger(rank) || rank < 1 || rank >= n)
    throw new RangeError(`rank must be a whole number from 1 to ${n - 1}`);
}

export function checkNonNegative(name: string, values: ArrayLike<number>, length: number): void {
  checkLength(name, values, length);
  if (!Array.from(values).every((value) => Number.isFinite(value) && value >= 0))
    throw new RangeError(`${name} must be finite and not negative`);
}

/** Labels of any kind as whole numbers from 0, and the label that each number stands for. */
export function encode<T>(labels: ArrayLike<T>): {codes: number[]; names: T[]} {
  const names = [...new Set(Array.from(labels))];
  return {codes: Array.from(labels, (label) => names.indexOf(label)), names};
}
