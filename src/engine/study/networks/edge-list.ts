import type {Cells, Row} from "../../formats/cells.js";
import {DECIMAL_COMMAS, rejectWords, withoutTitle} from "../../formats/text-grid.js";
import type {Grid} from "../../formats/grid.js";
import {plainLabel} from "../../formats/labels.js";
import {count, listed, quoted, refuse} from "../../problems.js";
import type {ReadingPlan} from "./scan.js";
import {labelKey, likelyTwin} from "./labels.js";
import type {Square} from "./matrix.js";

export interface EdgeList {
  length: number;
  end(edge: number, side: 0 | 1): number | string;
  weight(edge: number): number;
  place(edge: number): string;
  repairs: string[];
}

const SHAPE = "Write each edge as two nodes and a weight. For a matrix, set input: matrix.";
const SOURCE = /^(source|from|i|row|(node|roi|region|var)[ _.-]?[1a])$/i;
const TARGET = /^(target|to|j|col(umn)?|(node|roi|region|var)[ _.-]?[2b])$/i;
const WEIGHT = /^(weight|value|w|r|z|corr(elation)?|count|streamlines)$/i;

export function edgesInText(cells: Cells): EdgeList {
  const {values, words} = cells;
  const repairs = cells.decimalCommas ? [DECIMAL_COMMAS] : [];
  const lines = withoutTitle(cells, repairs).filter((row) => row.filled);
  const header = headerOf(cells, lines);
  const rows = header ? lines.slice(1) : lines;
  if (!rows.length) refuse("There is a header but no edges.", "Export the file again, or exclude this person.");
  // R's write.table gives the row numbers no heading.
  if (header?.length === rows[0].filled - 1) header.unshift("");
  const width = header?.length ?? (rows.some((row) => row.filled > 2) ? 3 : 2);
  const [source, target, weight] = header ? columnsOf(header, lines[0].line) : [0, 1, 2].slice(0, width);
  const needed = Math.max(source, target, weight ?? 0) + 1;
  const odd = rows.find((row) => row.length < needed || row.filled > width);
  if (odd) refuse(`This line has ${count(odd.filled, "value")}, not ${width}.`, SHAPE, `line ${odd.line}`);
  if (weight === undefined) repairs.push("The edges have no weights, so each was given a weight of 1.");
  else rejectWords(cells, rows, (column) => column === weight);
  return {
    length: rows.length,
    end(edge, side) {
      const column = side ? target : source;
      const value = values[rows[edge].start + column];
      if (Number.isInteger(value)) return value;
      return plainLabel(words.get(rows[edge].start + column) ?? cells.fields(rows[edge])[column]);
    },
    weight: (edge) => (weight === undefined ? 1 : values[rows[edge].start + weight]),
    place: (edge) => `line ${rows[edge].line}`,
    repairs
  };
}

function headerOf({words, fields}: Cells, [top, next]: Row[]): string[] | undefined {
  const heading = fields(top).slice(0, top.filled);
  const worded = heading.every((field, k) => words.has(top.start + k) || !field);
  if (worded && (heading.length > 2 || SOURCE.test(heading[0]))) return heading;
  // pandas numbers the columns that have no name. Its 0,1,2 is no edge, because it writes weights with a point.
  if (/^(,0,1,2|,,0|,?level_0,level_1,0)$/.test(heading.join())) return heading;
  if (heading.join() === "0,1,2" && next && fields(next)[2]?.includes(".")) return heading;
}

/** The columns of the two nodes, and of the weight if there is one. */
function columnsOf(header: string[], line: number): number[] {
  // pandas and R put the row's number first, under no heading.
  const columns = [...header.keys()].slice(Number(!header[0] && (Boolean(header[1]) || header.length > 3)));
  const named = (name: RegExp) => columns.filter((j) => name.test(header[j]));
  const [sources, targets, weights] = [SOURCE, TARGET, WEIGHT].map(named);
  const plain = columns.filter((j) => !weights.includes(j));
  const ends = sources.length === 1 && targets.length === 1 ? [...sources, ...targets] : plain.slice(0, 2);
  const others = columns.filter((j) => !ends.includes(j));
  if (ends.length === 2 && others.length < 2) return [...ends, ...others];
  if (sources.length === 1 && targets.length === 1 && weights.length === 1) return [...ends, ...weights];
  refuse(
    `It is unclear which of the columns ${listed(header.map(quoted), 6)} are the two nodes and the weight.`,
    "Name them source, target and weight. For a matrix, set input: matrix.",
    `line ${line}`
  );
}

export function edgesInGrid({rows, columns, values, repairs}: Grid): EdgeList {
  if (columns !== 3) refuse(`The array has ${count(columns, "column")}, not 3.`, SHAPE);
  return {
    length: rows,
    end: (edge, side) =>
      Number.isInteger(values[3 * edge + side]) ? values[3 * edge + side] : String(values[3 * edge + side]),
    weight: (edge) => values[3 * edge + 2],
    place: (edge) => `row ${edge + 1}`,
    repairs
  };
}

/** An absent pair is 0. A pair listed in one direction holds for both, unless most pairs are listed in both. */
export function fromEdges(edges: EdgeList, plan: ReadingPlan): Square {
  const n = plan.nodeCount;
  const locate = locator(edges, plan);
  const values = new Float64Array(n * n);
  const given = new Uint8Array(n * n);
  let twice = 0;
  for (let edge = 0; edge < edges.length; ++edge) {
    const i = locate(edge, 0);
    const j = locate(edge, 1);
    const weight = edges.weight(edge);
    if (given[i * n + j] && !Object.is(values[i * n + j], weight)) {
      refuse("This pair of nodes is listed again with another weight.", "List each pair once.", edges.place(edge));
    }
    values[i * n + j] = weight;
    if (!given[j * n + i]) values[j * n + i] = weight;
    else if (i !== j) ++twice;
    given[i * n + j] = 1;
  }
  if (twice > edges.length / 4) for (let k = 0; k < n * n; ++k) if (!given[k]) values[k] = 0;
  return {size: n, values, repairs: edges.repairs};
}

function locator(
  edges: EdgeList,
  {ends = 0, labelings, nodeCount}: ReadingPlan
): (edge: number, side: 0 | 1) => number {
  if (ends === "labels") {
    const byKey = new Map(labelings[0].labels.map((label, i) => [labelKey(label), i]));
    const known = new Map<number | string, number>();
    return (edge, side) => {
      const end = edges.end(edge, side);
      if (!known.has(end)) {
        known.set(
          end,
          byKey.get(labelKey(String(end))) ?? refuseNode(String(end), labelings[0].labels, edges.place(edge))
        );
      }
      return known.get(end)!;
    };
  }
  return (edge, side) => {
    const end = edges.end(edge, side);
    if (typeof end === "number" && end >= ends && end < nodeCount + ends) return end - ends;
    refuse(
      `There is no node ${quoted(String(end))}: this cohort's edge lists number their nodes from ${ends} to ${nodeCount - 1 + ends}.`,
      "Number the nodes alike in every file, and give the atlas table a row for each.",
      edges.place(edge)
    );
  };
}

function refuseNode(label: string, labels: string[], place: string): never {
  const twin = isNaN(+label) ? ` The nearest name is ${quoted(likelyTwin(label, labels))}.` : "";
  refuse(`There is no node ${quoted(label)}.${twin}`, "Name nodes as the atlas table does.", place);
}
