import {gunzipped} from "../formats/bytes.js";
import {readCells} from "../formats/cells.js";
import {textGrid} from "../formats/text-grid.js";
import type {ReadingSettings} from "../types.js";
import {type EdgeList, edgesInText} from "./edge-list.js";
import {type Square, fromMatrix} from "./matrix.js";
import {fromTimeSeries, orient} from "./time-series.js";

/** Reads a file that holds one person's matrix or time series. */
export async function readSquare(
  path: string,
  bytes: Buffer,
  {input}: ReadingSettings,
  nodeCount?: number
): Promise<Square> {
  const grid = textGrid(readCells(gunzipped(bytes)), input === "timeseries" ? input : "matrix", nodeCount);
  return input === "timeseries" ? fromTimeSeries(orient(grid, nodeCount)) : fromMatrix(grid);
}

export async function readEdges(path: string, bytes: Buffer, settings: ReadingSettings): Promise<EdgeList> {
  return edgesInText(readCells(gunzipped(bytes)));
}
