import {group, range} from "d3-array";
import {count, damaged, refuse} from "../problems.js";
import {type NumericArray, parsedArray, withLabels} from "./array.js";
import {latin1} from "./binary.js";
import {type Cells, readCells, readNumbers} from "./cells.js";
import {LineReader} from "./line-reader.js";
import type {Source} from "./source.js";
import {rejectWords} from "./text-grid.js";

export const isNetcc = (start: Uint8Array): boolean => /^#\s*\d+\s*#\s*Number of network ROIs/i.test(latin1(start));

/** The matrices of 3dNetCorr's .netcc or 3dTrackID's .grid, each named by the comment above it: CC, FZ, PC, NT and so on. */
export async function readNetcc(source: Source): Promise<NumericArray[]> {
  const lines = new LineReader(await source.read(0, source.size));
  const [n, matrices] = [lines.next(), lines.next()].map((line) => Number(/\d+/.exec(line)?.[0]));
  // Names may hold spaces, where tabs part them.
  const fields = (line: string) =>
    [line.trim().split(/\s*\t\s*/), line.trim().split(/\s+/)].find(({length}) => length === n) ??
    damaged("its labels are not as many as its data");
  const third = lines.next();
  const named = /WITH_ROI_LABELS/.test(third);
  const labels = fields(named ? lines.next() : third);
  if (named) lines.next();
  const arrays: NumericArray[] = [];
  for (lines.toComment(); !lines.done && arrays.length <= matrices;) {
    const [name, block] = [lines.next().slice(1).trim(), lines.toComment()];
    const array = withLabels(
      parsedArray(name, [n, n], false, () => readNumbers(block)),
      [labels, labels]
    );
    arrays.push({...array, read: async () => ({...(await array.read()), fisherZ: name === "FZ"})});
  }
  if (arrays.length !== matrices) damaged("its matrices are not as many as it claims");
  return arrays;
}

export const isRoiStats = (start: Uint8Array): boolean =>
  /^(#?\s*File\s+Sub-brick\b|name\t+(NZ)?Me\w+_)/.test(latin1(start));

/** The time series of 3dROIstats, one for each statistic: Mean_12 is the Mean of the region 12. */
export async function readRoiStats(source: Source): Promise<NumericArray[]> {
  const bytes = await source.read(0, source.size);
  const lines = new LineReader(bytes);
  const first = lines.next();
  // With -1Dformat the headings have a line of their own, and the names of files are comments.
  const header = first.includes("_") ? first : lines.next();
  const tabbed = header.includes("\t");
  const headings = header.split(tabbed ? /\s*\t\s*/ : /\s+/).flatMap((heading) => {
    const [, statistic, label] = /^#?\s*([a-z]+)_(.+)$/i.exec(heading.trim()) ?? [];
    return statistic ? {statistic, label} : [];
  });
  const table = lastColumns(readCells(bytes, tabbed ? "\t" : " "), first === header ? 1 : 2, headings.length);
  const times = table.length / headings.length;
  return Array.from(
    group(range(headings.length), (j) => headings[j].statistic),
    ([statistic, own]) => {
      const pick = () =>
        Float64Array.from(
          {length: times * own.length},
          (_, k) => table[Math.floor(k / own.length) * headings.length + own[k % own.length]]
        );
      const array = parsedArray(statistic, [times, own.length], false, pick);
      return array.shape.length === 2 ? withLabels(array, [undefined, own.map((j) => headings[j].label)]) : array;
    }
  );
}

/** The numbers that end each row below the header, after whatever names the file and the sub-brick. */
function lastColumns(cells: Cells, headerLines: number, width: number): Float64Array {
  const rows = cells.rows.filter(({line, filled}) => line > headerLines && filled);
  if (!rows.length || !width) refuse("There is a header but no numbers.", "Export the file again.");
  const skip = rows[0].filled - width;
  const odd = rows.find(({filled}) => filled !== rows[0].filled || skip < 0 || skip > 3);
  if (odd)
    refuse(
      `This line does not end in ${count(width, "value")}, as the header says.`,
      "Export the file again.",
      `line ${odd.line}`
    );
  rejectWords(cells, rows, (column) => column >= skip);
  const table = new Float64Array(rows.length * width);
  rows.forEach(({start}, t) => table.set(cells.values.subarray(start + skip, start + skip + width), t * width));
  return table;
}
