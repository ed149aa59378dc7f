import type {Grid} from "../../formats/grid.js";
import {plainLabel} from "../../formats/labels.js";
import {limitNodes} from "../../limits.js";
import {quoted, refuse} from "../../problems.js";
import {arePositions, labelKey, positionsIn, sameLabels} from "./labels.js";

/** A square matrix as one file gives it, before it is matched with the atlas and prepared. */
export interface Square extends Pick<Grid, "values" | "flipped" | "fisherZ" | "repairs" | "warnings"> {
  size: number;
  labels?: string[];
  timePoints?: number;
  /** True when only the lower triangle of `values` is filled. */
  lowerOnly?: boolean;
}

export function fromMatrix(grid: Grid): Square {
  const {rows, columns, values, flipped, fisherZ, repairs, warnings} = grid;
  const [rowLabels, columnLabels] = [grid.rowLabels, grid.columnLabels].map((labels) => labels?.map(plainLabel));
  if (rows !== columns) {
    const [down, across] = flipped ? [columns, rows] : [rows, columns];
    const remedy =
      across === 3
        ? "If this is a list of edges, set input: edgelist."
        : Math.abs(rows - columns) <= 2
          ? "The file may be cut short. Export it again, with a row and a column for each node."
          : "If this is a time series, set input: timeseries. Otherwise the file may be cut short: export it again.";
    refuse(`The matrix is not square: it has ${down} rows and ${across} columns.`, remedy);
  }
  limitNodes(rows);
  const square = {size: rows, labels: columnLabels ?? rowLabels, values, flipped, fisherZ, repairs, warnings};
  if (!rowLabels || !columnLabels || sameLabels(rowLabels, columnLabels)) return square;
  const positions = positionsIn(columnLabels, rowLabels);
  if (positions) {
    const ordered = new Float64Array(rows * rows);
    positions.forEach((from, to) => ordered.set(values.subarray(from * rows, (from + 1) * rows), to * rows));
    const repair = "Rows were put in the order of the columns by their labels.";
    return {...square, values: ordered, repairs: [...repairs, repair]};
  }
  if (arePositions(rowLabels)) return square;
  if (arePositions(columnLabels)) return {...square, labels: rowLabels};
  // R and pandas make repeated column names distinct with a suffix, and R starts a name with X if it must.
  const i = rowLabels.findIndex((label, i) => !labelKey(columnLabels[i]).includes(labelKey(label)));
  if (i < 0) return {...square, labels: rowLabels};
  refuse(
    `Row ${i + 1} is labelled ${quoted(rowLabels[i])}, but column ${i + 1} is ${quoted(columnLabels[i])}.`,
    "Give the rows and the columns the same nodes."
  );
}
