import type {Cells} from "../formats/cells.js";
import {DECIMAL_COMMAS, rejectWords, withoutTitle} from "../formats/text-grid.js";
import type {Grid} from "../formats/grid.js";
import {count, quoted, refuse} from "../problems.js";
import type {ReadingPlan} from "../types.js";
import {labelKey} from "./labels.js";
import type {Square} from "./matrix.js";

export interface EdgeList {
  length: number;
  end(edge: number, side: 0 | 1): number | string;
  weight(edge: number): number;
  place(edge: number): string;
  repairs: string[];
}

const SHAPE = "Write each edge as two nodes and a weight. For a matrix, set input: matrix.";

export function edgesInText(cells: Cells): EdgeList {
  const {values, words} = cells;
  const repairs = cells.decimalCommas ? [DECIMAL_COMMAS] : [];
  let rows = withoutTitle(cells, repairs).filter((row) => row.filled);
  const [top] = rows;
  const heading = cells.fields(top).slice(0, top.filled);
  const worded = heading.every((field, k) => words.has(top.start + k) || !field);
  const header = worded && (heading.length > 2 || /^(source|from|i|node\W?[1a]|row)$/i.test(heading[0]));
  if (header || heading.join() === ",0,1,2") rows = rows.slice(1);
  if (!rows.length) refuse("There is a header but no edges.", "Export the file again, or exclude this person.");
  // pandas and R put the row's number first.
  const skip = Number(rows[0] !== top && rows[0].filled === 4 && (heading[0] === "" || heading.length === 3));
  const width = rows.some((row) => row.filled > skip + 2) ? 3 : 2;
  const odd = rows.find((row) => row.length < skip + width || row.filled > skip + width);
  if (odd) refuse(`This line has ${count(odd.filled, "value")}, not ${skip + width}.`, SHAPE, `line ${odd.line}`);
  rejectWords(cells, rows, skip + 2);
  if (width === 2) repairs.push("The edges have no weights, so each was given a weight of 1.");
  return {
    length: rows.length,
    end(edge, side) {
      const value = values[rows[edge].start + skip + side];
      if (Number.isInteger(value)) return value;
      return words.get(rows[edge].start + skip + side) ?? cells.fields(rows[edge])[skip + side];
    },
    weight: (edge) => (width === 2 ? 1 : values[rows[edge].start + skip + 2]),
    place: (edge) => `line ${rows[edge].line}`,
    repairs
  };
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
        const cause = `There is no node ${quoted(String(end))}.`;
        known.set(
          end,
          byKey.get(labelKey(String(end))) ?? refuse(cause, "Name nodes as the atlas table does.", edges.place(edge))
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
