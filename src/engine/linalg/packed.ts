/**
 * A symmetric matrix is held as its lower triangle, row after row, diagonal included:
 * (0,0), (1,0), (1,1), (2,0), … NaN marks a missing entry.
 */
export type Packed = Float64Array;

export function packedLength(n: number): number {
  return (n * (n + 1)) / 2;
}

/** The n of an n × n matrix, from its packed entries. */
export function packedOrder({length}: ArrayLike<number>): number {
  return Math.round((Math.sqrt(8 * length + 1) - 1) / 2);
}

export function packedIndex(i: number, j: number): number {
  return i >= j ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i;
}

/** Averages a square matrix with its transpose. */
export function pack(rows: ArrayLike<ArrayLike<number>>): Packed {
  const packed = new Float64Array(packedLength(rows.length));
  for (let i = 0, e = 0; i < rows.length; ++i) {
    for (let j = 0; j <= i; ++j) packed[e++] = (rows[i][j] + rows[j][i]) / 2;
  }
  return packed;
}

export function unpack(packed: ArrayLike<number>): number[][] {
  const length = packedOrder(packed);
  return Array.from({length}, (_, i) => Array.from({length}, (_, j) => packed[packedIndex(i, j)]));
}

/** The matrix of the given nodes alone, in the given order. */
export function submatrix(packed: ArrayLike<number>, nodes: ArrayLike<number>): Packed {
  const part = new Float64Array(packedLength(nodes.length));
  for (let i = 0, e = 0; i < nodes.length; ++i) {
    for (let j = 0; j <= i; ++j) part[e++] = packed[packedIndex(nodes[i], nodes[j])];
  }
  return part;
}
