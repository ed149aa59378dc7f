// A million rows take seconds to copy as objects, and milliseconds as columns.

type Column = Float64Array | {distinct: unknown[]; codes: Int32Array};

export interface Columns {
  length: number;
  columns: [name: string, column: Column][];
}

/** Every row must have the keys of the first. */
export function toColumns(rows: readonly object[]): Columns {
  const columns = Object.keys(rows[0] ?? {}).map((name): [string, Column] => {
    const values = rows.map((row) => (row as Record<string, unknown>)[name]);
    return [name, values.every((value) => typeof value === "number") ? new Float64Array(values) : encode(values)];
  });
  return {length: rows.length, columns};
}

function encode(values: unknown[]): Column {
  const [distinct, seen] = [[] as unknown[], new Map<unknown, number>()];
  const codes = new Int32Array(values.length).map((_, row) => {
    const value = values[row];
    // A Map would take -0 for 0.
    if (typeof value === "number") return distinct.push(value) - 1;
    if (!seen.has(value)) seen.set(value, distinct.push(value) - 1);
    return seen.get(value)!;
  });
  return {distinct, codes};
}

export function toRows({length, columns}: Columns): object[] {
  const blank = Object.fromEntries(columns.map(([name]) => [name, null]));
  const rows = Array.from({length}, (): Record<string, unknown> => ({...blank}));
  for (const [name, column] of columns) {
    if ("codes" in column) column.codes.forEach((code, row) => (rows[row][name] = column.distinct[code]));
    else column.forEach((value, row) => (rows[row][name] = value));
  }
  return rows;
}
