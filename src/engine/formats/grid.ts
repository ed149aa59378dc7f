/** A two-dimensional array of numbers from any format, with whatever labels came with it. */
export interface Grid {
  rows: number;
  columns: number;
  /** Row after row. It may be a view of a reused buffer. */
  values: Float64Array;
  rowLabels?: string[];
  columnLabels?: string[];
  /** True when `values` holds the file's columns as rows, so that messages can name the file's own. */
  flipped?: boolean;
  /** True when the format itself says that these are Fisher z values. */
  fisherZ?: boolean;
  repairs: string[];
  warnings?: string[];
}

export function transpose(grid: Grid): Grid {
  const {rows, columns, rowLabels, columnLabels} = grid;
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < rows; ++i) for (let j = 0; j < columns; ++j) values[j * rows + i] = grid.values[i * columns + j];
  const flipped = !grid.flipped;
  return {...grid, rows: columns, columns: rows, values, rowLabels: columnLabels, columnLabels: rowLabels, flipped};
}

/** The grid with its rows and columns as the file has them. */
export function upright(grid: Grid): Grid {
  return grid.flipped ? transpose(grid) : grid;
}
