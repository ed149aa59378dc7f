import {openArchive} from "../../formats/archive.js";
import {gunzipped} from "../../formats/bytes.js";
import {readCells} from "../../formats/cells.js";
import {type Grid, upright} from "../../formats/grid.js";
import {inMemory} from "../../formats/source.js";
import {textGrid} from "../../formats/text-grid.js";
import {isZip} from "../../formats/zip.js";
import type {ReadingSettings} from "./scan.js";
import {choose} from "./choose.js";
import {type EdgeList, edgesInGrid, edgesInText} from "./edge-list.js";
import {type Square, fromMatrix} from "./matrix.js";
import {fromTimeSeries, orient} from "./time-series.js";

/** Reads a file that holds one person's matrix or time series. */
export async function readSquare(
  path: string,
  bytes: Buffer,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Square> {
  const grid = await readGrid(path, bytes, settings, nodeCount);
  return settings.input === "timeseries" ? fromTimeSeries(orient(grid, nodeCount)) : fromMatrix(grid);
}

export async function readGrid(
  path: string,
  stored: Buffer,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Grid> {
  const bytes = await unwrap(stored);
  const kind = settings.input === "timeseries" ? "timeseries" : "matrix";
  return (await readBinary(path, bytes, settings, nodeCount)) ?? textGrid(readCells(bytes), kind, nodeCount);
}

export async function readEdges(path: string, stored: Buffer, settings: ReadingSettings): Promise<EdgeList> {
  const bytes = await unwrap(stored);
  const grid = await readBinary(path, bytes, settings);
  return grid ? edgesInGrid(upright(grid)) : edgesInText(readCells(bytes));
}

/** Takes off gzip, and turns a workbook of one sheet into text. */
async function unwrap(stored: Buffer): Promise<Buffer> {
  const bytes = gunzipped(stored);
  if (!isZip(bytes) || !bytes.includes("xl/workbook.xml", -4096)) return bytes;
  return (await import("../../formats/xlsx.js")).onlySheetAsText(bytes);
}

async function readBinary(
  path: string,
  bytes: Buffer,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Grid | undefined> {
  const archive = await openArchive(inMemory(bytes), path);
  try {
    return archive && (await (await choose(archive, settings, nodeCount)).read());
  } finally {
    archive?.close();
  }
}
