import {greatestIndex} from "d3-array";
import type {Files} from "../files.js";
import {refuse} from "../problems.js";
import {openArchive} from "./archive.js";
import {asStrings, isNumeric} from "./array.js";
import {upright} from "./grid.js";
import {type Source, inMemory} from "./source.js";
import {isZip} from "./zip.js";

/**
 * The cells of a table that is not delimited text; undefined for one that is. `isHeading` knows the columns that are
 * expected, and `repairs` takes the ends of sentences that start with the table.
 */
export function storedTable(
  files: Files,
  path: string,
  bytes: Uint8Array,
  isHeading: (cell: string) => boolean,
  repairs: string[]
): Promise<string[][] | undefined> {
  const source = inMemory(bytes, files);
  return isZip(bytes) ? sheetCells(source, isHeading, repairs) : arrayCells(source, path);
}

/** The sheet whose header has most of the expected columns, or else the first that is filled. */
async function sheetCells(source: Source, isHeading: (cell: string) => boolean, repairs: string[]) {
  const sheets = await (await import("./xlsx.js")).readSheets(source);
  const best = greatestIndex(sheets, ({top}) => Math.max(0, ...top.map((row) => row.filter(isHeading).length)))!;
  if (sheets.length > 1) repairs.push(`has ${sheets.length} filled sheets, of which number ${best + 1} was read`);
  return sheets[best]?.rows() ?? [];
}

/** A design matrix or a list of labels that was saved from MATLAB or NumPy. */
async function arrayCells(source: Source, path: string): Promise<string[][] | undefined> {
  const archive = await openArchive(source, path);
  if (!archive) return;
  try {
    const [variable, other] = archive.variables;
    if (!variable || other || (isNumeric(variable) && variable.shape.length > 2)) {
      refuse(
        "A binary file can serve as a table only if it holds one matrix or one list.",
        "Save the table as TSV, CSV or .xlsx."
      );
    }
    if (!isNumeric(variable) || variable.shape.length < 2) return (await asStrings(variable)).map((cell) => [cell]);
    const {rows, columns, values} = upright(await variable.read());
    return Array.from({length: rows}, (_, i) => Array.from(values.subarray(i * columns, (i + 1) * columns), String));
  } finally {
    archive.close();
  }
}
