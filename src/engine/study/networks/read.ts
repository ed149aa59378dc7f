import type {Files} from "../../files.js";
import {latin1} from "../../formats/binary.js";
import {openArchive} from "../../formats/archive.js";
import {gunzipped, readWhole} from "../../formats/bytes.js";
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

/** How many nodes one person's file has, and their labels. */
export async function readShape(
  files: Files,
  path: string,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Pick<Square, "size" | "labels">> {
  const {size, labels} = await readSquare(path, readWhole(files, path), settings, nodeCount, files);
  return {size, labels};
}

export function readEdgeFile(files: Files, path: string, settings: ReadingSettings): Promise<EdgeList> {
  return readEdges(path, readWhole(files, path), settings, files);
}

/** Reads a file that holds one person's matrix or time series. */
export async function readSquare(
  path: string,
  bytes: Uint8Array,
  settings: ReadingSettings,
  nodeCount: number | undefined,
  files: Files
): Promise<Square> {
  const grid = await readGrid(files, path, bytes, settings, nodeCount);
  return settings.input === "timeseries" ? fromTimeSeries(orient(grid, nodeCount)) : fromMatrix(grid);
}

export async function readGrid(
  files: Files,
  path: string,
  stored: Uint8Array,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Grid> {
  const bytes = await unwrap(files, stored);
  const kind = settings.input === "timeseries" ? "timeseries" : "matrix";
  return (await readBinary(files, path, bytes, settings, nodeCount)) ?? textGrid(readCells(bytes), kind, nodeCount);
}

export async function readEdges(
  path: string,
  stored: Uint8Array,
  settings: ReadingSettings,
  files: Files
): Promise<EdgeList> {
  const bytes = await unwrap(files, stored);
  const grid = await readBinary(files, path, bytes, settings);
  return grid ? edgesInGrid(upright(grid)) : edgesInText(readCells(bytes));
}

/** Takes off gzip, and turns a workbook of one sheet into text. */
async function unwrap(files: Files, stored: Uint8Array): Promise<Uint8Array> {
  const bytes = gunzipped(stored, files);
  if (!isZip(bytes) || !latin1(bytes.subarray(-4096)).includes("xl/workbook.xml")) return bytes;
  return (await import("../../formats/xlsx.js")).onlySheetAsText(inMemory(bytes, files));
}

async function readBinary(
  files: Files,
  path: string,
  bytes: Uint8Array,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Grid | undefined> {
  const archive = await openArchive(inMemory(bytes, files), path);
  try {
    return archive && (await (await choose(archive, settings, nodeCount)).read());
  } finally {
    archive?.close();
  }
}
