import type {Files} from "../../files.js";
import {openArchive} from "../../formats/archive.js";
import {readWhole, reusableBuffer} from "../../formats/bytes.js";
import {type Cells, readCells} from "../../formats/cells.js";
import {decompressed} from "../../formats/compression.js";
import {type Grid, upright} from "../../formats/grid.js";
import {inMemory} from "../../formats/source.js";
import {textGrid} from "../../formats/text-grid.js";
import type {Notice} from "../../notice.js";
import type {Atlas} from "../atlas/table.js";
import {type Choice, type Wanted, choose, chooseSheet} from "./choose.js";
import {type EdgeList, edgesInGrid, edgesInText} from "./edge-list.js";
import {type Square, fromMatrix} from "./matrix.js";
import {fromOwnVector, vectorInArray, vectorInText} from "./own-vector.js";
import type {ReadingPlan, ReadingSettings} from "./scan.js";
import {fromTimeSeries, orient} from "./time-series.js";
import type {KnownNodes} from "./vectors.js";

/** One person's file, as it is stored. */
export interface ScanFile {
  files: Files;
  path: string;
  bytes: Uint8Array;
}

/** Room for a scan's values, which last until the next scan is read on this thread. */
export const roomForScan = reusableBuffer(Float64Array);

const scanFile = (files: Files, path: string): ScanFile => ({files, path, bytes: readWhole(files, path)});

/** How many nodes one person's file has, and their labels. `notices` takes what had to be assumed of a vector. */
export async function readShape(
  files: Files,
  path: string,
  settings: ReadingSettings,
  atlas?: Atlas,
  notices?: Notice[]
): Promise<Pick<Square, "size" | "labels">> {
  const known = {nodes: atlas?.table.rows.length, background: atlas?.background !== undefined};
  const {size, labels} = await readSquare(scanFile(files, path), {...settings, measure: undefined}, known, notices);
  return {size, labels};
}

export function readEdgeFile(files: Files, path: string, settings: ReadingSettings): Promise<EdgeList> {
  return readEdges(scanFile(files, path), settings);
}

/** Reads a file that holds one person's matrix, time series or vector. */
export async function readSquare(
  file: ScanFile,
  settings: ReadingSettings & Pick<ReadingPlan, "background">,
  known: KnownNodes = {},
  notices?: Notice[]
): Promise<Square> {
  const {nodes: nodeCount} = known;
  if (settings.input === "vectors") {
    const vector = await readContent(
      file,
      {...settings, input: "vector"},
      nodeCount,
      (choice) => vectorInArray(choice, settings),
      vectorInText
    );
    return fromOwnVector(vector, settings, known, notices);
  }
  const grid = await readGrid(file, settings, nodeCount);
  return settings.input === "timeseries" ? fromTimeSeries(orient(grid, nodeCount), settings) : fromMatrix(grid);
}

export function readGrid(file: ScanFile, settings: ReadingSettings, nodeCount?: number): Promise<Grid> {
  const kind = settings.input === "timeseries" ? "timeseries" : "matrix";
  return readContent(
    file,
    settings,
    nodeCount,
    (choice) => choice.read(undefined, 0, roomForScan),
    (cells) => textGrid(cells, kind, nodeCount)
  );
}

export function readEdges(file: ScanFile, settings: ReadingSettings): Promise<EdgeList> {
  return readContent(
    file,
    settings,
    undefined,
    async (choice) => edgesInGrid(upright(await choice.read())),
    edgesInText
  );
}

/** Reads a file's chosen array in one way, or its text or chosen sheet in another. */
async function readContent<T>(
  {files, path, bytes: stored}: ScanFile,
  wanted: Wanted,
  nodeCount: number | undefined,
  inArray: (choice: Choice) => Promise<T>,
  inText: (cells: Cells) => T
): Promise<T> {
  const bytes = await decompressed(stored, files);
  const archive = await openArchive(inMemory(bytes, files), path);
  if (!archive) return inText(readCells(bytes));
  try {
    const text = await chooseSheet(archive, wanted);
    return text ? inText(readCells(text, "\t")) : await inArray(await choose(archive, wanted, nodeCount));
  } finally {
    archive.close();
  }
}
