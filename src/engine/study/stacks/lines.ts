import {dsvFormat} from "d3-dsv";
import {concat, latin1} from "../../formats/binary.js";
import {isGzip} from "../../formats/bytes.js";
import {type Cells, isComment, readCells, sniffDelimiter} from "../../formats/cells.js";
import {decodeText, narrow, wideEncoding} from "../../formats/encoding.js";
import {type Source, chunksOf, head, inMemory, inflateChunks, inflated} from "../../formats/source.js";
import {DECIMAL_COMMAS, rejectWords} from "../../formats/text-grid.js";
import {limitBytes, limitPeople} from "../../limits.js";
import {arePositions} from "../networks/labels.js";
import {checkOrder, refuseLength, vectorNodes} from "../networks/vectors.js";
import {count, refuse} from "../../problems.js";
import type {ReadingPlan, ReadingSettings} from "../networks/scan.js";

export type LineLayout = NonNullable<ReadingPlan["line"]>;

const ID_HEADING = /id$|^sub|^participant/i;

export interface Text {
  source: Source;
  chunks(): AsyncIterable<Uint8Array>;
}

interface Line {
  span: [number, number];
  /** Its first bytes, which hold the id if there is one. */
  start: Uint8Array;
}

/** A text file, gzipped or not, that can be read a line at a time. Only UTF-16 is held whole. */
export async function openText(file: Source): Promise<Text> {
  const start = await head(file, 4);
  if (isGzip(start)) return {source: inflated(file, {}), chunks: () => inflateChunks(file, false)};
  const source = wideEncoding(start) ? inMemory(narrow(await file.read(0, file.size)), file.files) : file;
  return {source, chunks: () => chunksOf(source)};
}

/** Finds each person's line in a text file of vectors, in one pass that parses only the first few. */
export async function indexVectors(
  text: Text,
  {order}: ReadingSettings,
  nodeCount?: number
): Promise<{spans: [number, number][]; ids?: string[]; line: LineLayout}> {
  const all = await findLines(text);
  if (!all.length) refuse("The file holds no numbers.", "Export it again.");
  const bytesOf = ({span: [from, to]}: Line) => text.source.read(from, to - from);
  const delimiter = sniffDelimiter(await bytesOf(all[Math.min(all.length - 1, 4)]));
  const top = [];
  for (const line of all.slice(0, 6)) top.push(outline(readCells(await bytesOf(line), delimiter)));
  const first = top.findIndex(({data}) => data);
  if (first < 0) refuse("The first lines hold no vector of numbers.", "Give each person one row of numbers.");

  const lines = all.slice(first);
  const {length, filled, named} = top[first];
  const header = top[first - 1];
  // pandas and R number the rows, under no heading, and ids may follow.
  const indexed = header && (header.names[0] === "" || header.length < length);
  const skips = [0, 1, 2].filter(
    (skip) =>
      skip >= Number(named) && (skip < 2 || (indexed && ID_HEADING.test(header.names[header.length - length + 1])))
  );
  const fit = (values: number) => vectorNodes(values, order).some((n) => n === (nodeCount ?? n));
  // A line may end in a spare delimiter, or in blanks for missing edges.
  const layouts = [length, length - 1]
    .filter((cells) => cells >= filled)
    .flatMap((cells) => skips.map((skip) => ({delimiter, skip, length: cells - skip})));
  const line = layouts.find(({length}) => fit(length)) ?? refuseLength(filled - Number(named), order, nodeCount);
  if (header) checkOrder(header.names.slice(0, header.filled).slice(-line.length), order);
  const spans = lines.map(({span}) => span);
  if (!line.skip) return {spans, line};
  const ids = lines.map(({start}) => fieldsOf(start, delimiter)[line.skip - 1] ?? "");
  const numbered = line.skip === 1 && arePositions(ids) && (ids[0] === "0" || indexed);
  return {spans, line, ids: numbered ? undefined : ids};
}

function outline({rows: [row], values, words, fields}: Cells) {
  const {length = 0, filled = 0} = row ?? {};
  const counting = filled > 4 && values.subarray(3, filled).every((value, k) => value === values[2] + k + 1);
  const data = filled > 2 && words.size < filled / 2 && !counting;
  const names = data || !row ? [] : fields(row);
  return {length, filled, named: words.has(0), names, data};
}

function fieldsOf(start: Uint8Array, delimiter: string): string[] {
  const text = decodeText(start);
  const [fields = []] = dsvFormat(delimiter).parseRows(delimiter === " " ? text.trim().replace(/\s+/g, " ") : text);
  return fields.map((field) => field.trim());
}

async function findLines({chunks}: Text): Promise<Line[]> {
  const lines: Line[] = [];
  let [offset, from, start] = [0, 0, new Uint8Array(0) as Uint8Array];
  let filled = false;
  const finish = (to: number) => {
    if (filled && !isComment(latin1(narrow(start), 0, 8))) limitPeople(lines.push({span: [from, to], start}) - 10);
    [from, start, filled] = [to + 1, new Uint8Array(0), false];
  };
  for await (const chunk of chunks()) {
    const next = {10: -1, 13: -1};
    const find = (byte: 10 | 13, at: number) =>
      next[byte] >= at ? next[byte] : (next[byte] = (chunk.indexOf(byte, at) + 1 || Infinity) - 1);
    for (let at = 0; at < chunk.length;) {
      const end = Math.min(find(10, at), find(13, at), chunk.length);
      if (start.length < 256) start = concat([start, chunk.subarray(at, Math.min(end, at + 256))]);
      filled ||= chunk.subarray(at, end).some((byte) => byte > 47 && byte !== 59 && byte < 123);
      limitBytes(offset + end - from);
      if (end < chunk.length) finish(offset + end);
      at = end + 1;
    }
    offset += chunk.length;
  }
  finish(offset);
  return lines;
}

export function readVector(
  bytes: Uint8Array,
  {delimiter, skip, length}: LineLayout
): {vector: Float64Array; repairs: string[]} {
  const cells = readCells(bytes, delimiter);
  const [row = {length: 0, filled: 0}] = cells.rows;
  if (row.length - skip < length || row.filled - skip > length) {
    refuse(
      `This person's line has ${count(row.length - skip, "value")}, but the first has ${count(length)}.`,
      "Give everyone the same edges, with NaN for a missing one. The file may also be cut short."
    );
  }
  rejectWords(
    cells,
    cells.rows,
    (column) => column >= skip,
    (_, column) => `column ${column}`
  );
  return {vector: cells.values.subarray(skip, skip + length), repairs: cells.decimalCommas ? [DECIMAL_COMMAS] : []};
}
