import {greatestIndex, range} from "d3-array";
import type {Files} from "../files.js";
import {attempt, refuse} from "../problems.js";
import {openArchive} from "./archive.js";
import {type Sheet, type Variable, isNumeric} from "./array.js";
import {upright} from "./grid.js";
import {inMemory} from "./source.js";
import {asStrings} from "./variables.js";

type HeadingTest = (cell: string) => boolean;

/**
 * The cells of a table that is not delimited text; undefined for one that is. `isHeading` knows the columns that are
 * expected, and `repairs` takes the ends of sentences that start with the table.
 */
export async function storedTable(
  files: Files,
  path: string,
  bytes: Uint8Array,
  isHeading: HeadingTest,
  repairs: string[]
): Promise<string[][] | undefined> {
  const archive = await openArchive(inMemory(bytes, files), path);
  if (!archive) return;
  try {
    const {sheets = [], variables} = archive;
    return await (sheets.length
      ? sheetCells(sheets, isHeading, repairs)
      : variables.length > 1
        ? columnCells(variables, isHeading)
        : arrayCells(variables[0]));
  } finally {
    archive.close();
  }
}

/** The sheet whose header has most of the expected columns, or else the first that is filled. */
function sheetCells(sheets: Sheet[], isHeading: HeadingTest, repairs: string[]): Promise<string[][]> {
  const best = greatestIndex(sheets, ({top}) => Math.max(0, ...top.map((row) => row.filter(isHeading).length)))!;
  if (sheets.length > 1) repairs.push(`has ${sheets.length} filled sheets, of which number ${best + 1} was read`);
  return sheets[best].rows();
}

/** A design matrix or a list of labels. */
async function arrayCells(variable?: Variable): Promise<string[][]> {
  if (!variable || (isNumeric(variable) && (variable.shape.length > 2 || variable.listed))) refuseContents();
  if (!isNumeric(variable) || variable.shape.length < 2) return (await asStrings(variable)).map((cell) => [cell]);
  const {rows, columns, values, rowLabels, columnLabels} = upright(await variable.read());
  const cells = range(rows).map((i) => Array.from(values.subarray(i * columns, (i + 1) * columns), String));
  if (columnLabels) cells.unshift(columnLabels);
  return rowLabels && columnLabels ? cells.map((row, i) => [rowLabels[i - 1] ?? "", ...row]) : cells;
}

/** Lists of one length, such as the fields of a struct, each headed by its name. One that is expected sets the length. */
async function columnCells(variables: Variable[], isHeading: HeadingTest): Promise<string[][]> {
  const lengthOf = (variable: Variable) =>
    isNumeric(variable) ? variable.shape.length === 1 && variable.shape[0] : variable.length;
  const split = ({name}: Variable) => /^(.*?)([^.]*)$/s.exec(name)!.slice(1);
  const known = variables.find((variable) => lengthOf(variable) && isHeading(split(variable)[1])) ?? refuseContents();
  const columns: string[][] = [];
  for (const variable of variables) {
    const [parent, heading] = split(variable);
    if (parent !== split(known)[0] || (lengthOf(variable) ?? lengthOf(known)) !== lengthOf(known)) continue;
    const cells = await (isHeading(heading) ? asStrings(variable) : attempt([], () => asStrings(variable)));
    if (cells) columns.push([heading, ...cells]);
  }
  return columns[0].map((_, i) => columns.map((column) => column[i]));
}

function refuseContents(): never {
  refuse(
    "Such a file can serve as a table only if it holds a sheet, a data frame, one matrix, or lists named as its columns.",
    "Save the table as TSV, CSV or .xlsx."
  );
}
