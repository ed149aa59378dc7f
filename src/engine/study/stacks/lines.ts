import {range} from "d3-array";
import {dsvFormat} from "d3-dsv";
import {concat, latin1} from "../../formats/binary.js";
import {isGzip} from "../../formats/bytes.js";
import {type Cells, isComment, readCells, sniffDelimiter} from "../../formats/cells.js";
import {decodeText, narrow, wideEncoding} from "../../formats/encoding.js";
import {plainLabel} from "../../formats/labels.js";
import {isMissing} from "../../formats/numbers.js";
import {type Source, chunksOf, head, inMemory, inflateChunks, inflated} from "../../formats/source.js";
import {DECIMAL_COMMAS, rejectWords} from "../../formats/text-grid.js";
import {limitBytes, limitPeople} from "../../limits.js";
import {arePositions} from "../networks/labels.js";
import {refuseLength, requireOrder, vectorNodes} from "../networks/vectors.js";
import {type NamedEdges, namedEdges} from "../networks/edge-names.js";
import {ID_COLUMNS} from "../people/participants.js";
import {columnKey} from "../sheets/table.js";
import type {Expected} from "./survey.js";
import {count, refuse} from "../../problems.js";
import type {Order, ReadingPlan, ReadingSettings} from "../networks/scan.js";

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

/** Where a text file of vectors has its people and its edges. */
export interface Index {
  spans: [number, number][];
  ids?: string[];
  line: LineLayout;
  edges?: NamedEdges;
}

/** Finds each person's line in a text file of vectors, in one pass that parses only the first few. */
export async function indexVectors(text: Text, {order}: ReadingSettings, expected: Expected): Promise<Index> {
  const all = await findLines(text);
  if (!all.length) refuse("The file holds no numbers.", "Export it again.");
  const delimiter = sniffDelimiter(await bytesOf(text, all[Math.min(all.length - 1, 4)].span));
  const top = [];
  for (const {span} of all.slice(0, 6)) top.push(outline(readCells(await bytesOf(text, span), delimiter)));
  const wide = await indexWide(text, all, top, delimiter, order, expected);
  if (wide) return wide;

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
  const given = requireOrder(order);
  // A line may end in a spare delimiter, or in blanks for missing edges.
  const layouts = [length, length - 1]
    .filter((cells) => cells >= filled)
    .flatMap((cells) => skips.map((skip) => ({delimiter, cells, skip, length: cells - skip})));
  const line =
    layouts.find(({length}) => fitsNodes(length, given, expected)) ??
    refuseLength(filled - Number(named), given, expected.nodes);
  const spans = lines.map(({span}) => span);
  if (!line.skip) return {spans, line};
  const ids = lines.map(({start}) => plainLabel(fieldsOf(start, delimiter)[line.skip - 1] ?? ""));
  const numbered = line.skip === 1 && arePositions(ids) && (ids[0] === "0" || indexed);
  return {spans, line, ids: numbered ? undefined : ids};
}

export function fitsNodes(length: number, order: Order | undefined, {nodes, background}: Expected): boolean {
  return vectorNodes(length, order).some((n) => !nodes || n === nodes || (background && n === nodes + 1));
}

/** A table whose header shows which columns are edges, by naming their nodes or by numbering them. It may have any others. */
async function indexWide(
  text: Text,
  all: Line[],
  top: Outline[],
  delimiter: string,
  order: Order | undefined,
  expected: Expected
): Promise<Index | undefined> {
  const at = top.findIndex(({names, filled}) => names.length && filled > 5);
  if (at < 0 || top.slice(0, at).some(({data}) => data)) return;
  // pandas gives a line to each level of a header, and then one to the name of its index.
  const levels = top[at + 1]?.worded && top[at + 1].length === top[at].length ? 2 : 1;
  const first = at + levels + Number(levels === 2 && top[at + 2]?.filled === 1);
  if (!top[first] && !all[first]) return;
  const cells = top[at].filled + Number(levels === 1 && top[first].filled === top[at].filled + 1);
  const layout = {delimiter, cells, header: all.slice(at, at + levels).map(({span}) => span)};
  const headings = await readHeadings(text, layout);
  const edges = namedEdges(headings);
  const [from, to] = edges ? [edges.edges[0].column, edges.edges.at(-1)!.column + 1] : numberedRun(headings);
  if (!edges && !fitsNodes(to - from, order, expected)) return;

  const lines = all.slice(first);
  const own = new Set(edges?.edges.map(({column}) => column) ?? range(from, to));
  const others = range(cells).filter((j) => !own.has(j));
  const valuesOf = async (column: number) => {
    const values = [];
    for (const {span, start} of lines)
      values.push(plainLabel(fieldsOf(column < 2 ? start : await bytesOf(text, span), delimiter)[column] ?? ""));
    return values;
  };
  const ids = await idsAmong(others, headings, valuesOf, expected);
  // Spreadsheets have rows of totals and notes, which have no id.
  const kept = range(lines.length).filter((k) => !ids || !isMissing(ids[k]));
  return {
    spans: kept.map((k) => lines[k].span),
    ids: ids && kept.map((k) => ids[k]),
    line: {...layout, skip: from, length: to - from},
    edges
  };
}

/** The column of ids among those that are not edges: the one that the study names, a usual one, or a lone first one. */
async function idsAmong(
  columns: number[],
  headings: string[],
  valuesOf: (column: number) => Promise<string[]>,
  {id, pair}: Expected
): Promise<string[] | undefined> {
  const keys = [id ?? [], ID_COLUMNS.filter((name) => name !== pair)].flat().map(columnKey);
  const usual = keys.flatMap((key) => columns.filter((j) => columnKey(headings[j]) === key));
  const alike = columns.filter((j) => ID_HEADING.test(headings[j]) || (!j && (!headings[0] || columns.length === 1)));
  for (const column of [...usual, ...alike]) {
    const values = await valuesOf(column);
    const ids = values.filter((value) => !isMissing(value));
    const numbered = arePositions(ids) && (ids[0] === "0" || !headings[column]);
    if (usual.includes(column) ? ids.length : !numbered && new Set(ids).size === ids.length && ids.length)
      return values;
  }
}

/** The longest run of headings that count up under one stem, such as V1, V2 and so on. */
function numberedRun(headings: string[]): [from: number, to: number] {
  const parts = headings.map((heading) => /^(\D*)(\d+)$/.exec(heading));
  let [best, from] = [[0, 0] as [number, number], 0];
  parts.forEach((part, j) => {
    if (!part || part[1] !== parts[j - 1]?.[1] || +part[2] !== +parts[j - 1]![2] + 1) from = j;
    if (j + 1 - from > best[1] - best[0]) best = [from, j + 1];
  });
  return best[1] - best[0] > headings.length / 2 ? best : [0, 0];
}

/** A heading for each cell of a line. R leaves out that of the row names. */
export async function readHeadings(
  text: Text,
  {delimiter, cells, header = []}: Pick<LineLayout, "delimiter" | "cells" | "header">
): Promise<string[]> {
  const levels: string[][] = [];
  for (const span of header) levels.push(fieldsOf(await bytesOf(text, span), delimiter));
  const headings = levels[0].map((_, j) =>
    levels
      .map((level) => level[j])
      .filter(Boolean)
      .join("|")
  );
  while (headings.at(-1) === "") headings.pop();
  return headings.length < cells ? ["", ...headings] : headings;
}

function bytesOf({source}: Text, [from, to]: [number, number]): Promise<Uint8Array> {
  return source.read(from, to - from);
}

type Outline = ReturnType<typeof outline>;

function outline({rows: [row], values, words, fields}: Cells) {
  const {length = 0, filled = 0} = row ?? {};
  const counting = filled > 4 && values.subarray(3, filled).every((value, k) => value === values[2] + k + 1);
  const data = filled > 2 && words.size < filled / 2 && !counting;
  const names = data || !row ? [] : fields(row);
  return {length, filled, named: words.has(0), worded: words.size >= filled - 1 && filled > 5, names, data};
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

/** One person's edges; or, with `edges`, all the cells of their line. */
export function readVector(
  bytes: Uint8Array,
  {delimiter, cells: width, skip, length}: LineLayout,
  edges?: NamedEdges
): {vector: Float64Array; repairs: string[]} {
  const cells = readCells(bytes, delimiter);
  const [row = {length: 0, filled: 0}] = cells.rows;
  if (row.length < width || row.filled > width) {
    refuse(
      `This person's line has ${count(row.length - width + length, "value")}, but the first has ${count(length)}.`,
      "Give everyone the same edges, with NaN for a missing one. The file may also be cut short."
    );
  }
  const isEdge = (j: number) =>
    j >= skip && j < skip + length && (edges?.edges.some(({column}) => column === j) ?? true);
  rejectWords(cells, cells.rows, isEdge, (_, column) => `column ${column}`);
  return {
    vector: edges ? cells.values : cells.values.subarray(skip, skip + length),
    repairs: cells.decimalCommas ? [DECIMAL_COMMAS] : []
  };
}
