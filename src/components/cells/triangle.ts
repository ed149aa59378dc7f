import {type Selection, index} from "npm:d3";
import type {Contrast} from "../../engine/tables/manifest.js";
import {drawing} from "../chart.js";
import type {Control} from "../controls.js";
import type {Frame} from "../figure.js";
import {clip, labelRoom} from "../figure/text.js";
import {capitalize} from "../format.js";
import type {PScale} from "../scale.js";
import {type Theme, inkOn} from "../theme.js";
import {pointable} from "../tooltip.js";
import {type Cell, type CellTest, type Rule, cellKey, cellName, isRejected, pValues} from "./cell.js";
import {directions} from "./phrases.js";

export interface TriangleOptions {
  /** Unique on its page. */
  id: string;
  tests: readonly CellTest[];
  /** The systems, in order. */
  names: readonly string[];
  scale: PScale;
  contrast: Contrast;
  rule: Rule;
  /** The keys of the rejected cells that the other panel does not reject. */
  alone?: ReadonlySet<string>;
  /** Other colours for the outlines of those, and of the rest. */
  outlines?(theme: Theme): {both: string; alone: string};
  /** Holds the chosen cell, which is framed, and follows the arrow keys. */
  control?: Control<Cell>;
  choose?(cell: Cell): void;
}

interface Square {
  test: CellTest;
  key: string;
  row: number;
  column: number;
}

interface Grid {
  left: number;
  /** The size of a square. */
  dx: number;
  dy: number;
  height: number;
  /** The room for a name. */
  room: number;
  /** Whether names stand on the diagonal, rather than along both axes. */
  diagonal: boolean;
}

type Group = Selection<SVGGElement, undefined, null, undefined>;

export const ALONE_DASH = "3 2";
export const usualOutlines = (theme: Theme): {both: string; alone: string} => ({
  both: theme.foreground,
  alone: theme.categories[1]
});

const TOP = 2;
const LABEL_SIZE = 11;
/** No row is lower than this, so that its name can be read. */
const LEAST_ROW = 11;
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1]
};

/** Where columns are too narrow for a name, each name moves to the diagonal, and serves its row and its column. */
function layOutGrid(names: readonly string[], width: number): Grid {
  const room = labelRoom(names, width * 0.37, LABEL_SIZE);
  const dx = Math.min(60, (width - room - 10) / names.length);
  const dy = Math.max(dx, LEAST_ROW);
  const diagonal = dx < dy;
  const height = Math.ceil(dy * names.length + (diagonal ? 6 : room * 0.77 + 20));
  return {left: diagonal ? 2 : room + 8, dx, dy, height, room, diagonal};
}

/** Each cell's p as a square in a lower triangle, with an outline and a sign where it is rejected. */
export function triangle({width, theme}: Frame, options: TriangleOptions): Element {
  const {id, tests, names, scale, contrast, rule, alone, control, choose = control?.choose} = options;
  const outlines = (options.outlines ?? usualOutlines)(theme);
  const position = new Map(names.map((name, i) => [name, i]));
  const squares = tests.map((test): Square => {
    const [a, b] = [position.get(test.system_a)!, position.get(test.system_b)!];
    return {test, key: cellKey(test), row: Math.max(a, b), column: Math.min(a, b)};
  });
  const places = index(
    squares,
    ({row}) => row,
    ({column}) => column
  );
  const at = (row: number, column: number) => places.get(row)?.get(column);
  const grid = layOutGrid(names, width);
  const {left, dx, dy} = grid;
  const root = drawing(width, grid.height);
  const body = root.append("g").attr("transform", `translate(${left},${TOP})`);
  const [rowLabels, columnLabels] = drawNames(body, names, grid);

  const gap = Math.min(1, dx / 16);
  const fill = ({test}: Square) => theme.sequential(scale.position(test.p));
  const rejected = squares.filter(({test}) => isRejected(test, rule));
  const signs = directions(contrast);
  const boxes = (data: Square[], inset: (square: Square) => number) =>
    body
      .append("g")
      .selectAll()
      .data(data)
      .join("rect")
      .attr("data-cell", ({key}) => key)
      .attr("x", (square) => square.column * dx + inset(square))
      .attr("y", (square) => square.row * dy + inset(square))
      .attr("width", (square) => dx - 2 * inset(square))
      .attr("height", (square) => dy - 2 * inset(square));
  const describe = ({test}: Square) => {
    const verdict = isRejected(test, rule) ? ["rejected", signs?.[+(test.statistic < 0)]] : ["not rejected"];
    return [cellName(test), pValues(test, rule), capitalize(verdict.filter(Boolean).join(", "))];
  };
  // A rejected square shrinks, so that its outline lies on the background and shows whatever the fill.
  const filled = boxes(squares, ({test}) => (isRejected(test, rule) ? 3.4 : 0.75) * gap).attr("fill", fill);
  boxes(rejected, () => 1.6 * gap)
    .attr("data-outline", ({key}) => (alone?.has(key) ? "alone" : "both"))
    .attr("fill", "none")
    .attr("stroke", ({key}) => (alone?.has(key) ? outlines.alone : outlines.both))
    .attr("stroke-width", ({key}) => Math.max(0.9, (alone?.has(key) ? 2 : 1.3) * gap))
    .attr("stroke-dasharray", ({key}) => (alone?.has(key) ? ALONE_DASH : null));
  if (signs) {
    const arm = Math.min(4, dx / 5);
    body
      .append("g")
      .attr("stroke-width", 1.5 * gap)
      .selectAll()
      .data(rejected)
      .join("path")
      .attr("transform", ({row, column}) => `translate(${(column + 0.5) * dx},${(row + 0.5) * dy})`)
      .attr("d", ({test}) => `M${-arm},0H${arm}${test.statistic > 0 ? `M0,${-arm}V${arm}` : ""}`)
      .attr("stroke", (square) => inkOn(fill(square)));
  }

  if (control) {
    const idOf = ({row, column}: Square) => `${id}-${row}-${column}`;
    const current = () => squares.find(({key}) => key === cellKey(control.value));
    filled
      .attr("id", idOf)
      .attr("role", "option")
      .attr("aria-label", (square) => describe(square).join(". "));
    // The choice is marked in place, because drawing afresh would take the keyboard's focus away.
    const marker = body.append("path").attr("class", "screen-only chosen-cell");
    marker.attr("fill", "none").attr("stroke", theme.chosen).attr("stroke-width", 3);
    const mark = () => {
      const chosen = current();
      filled.attr("aria-selected", (square) => square === chosen);
      root.attr("aria-activedescendant", chosen ? idOf(chosen) : null);
      columnLabels.classed("chosen-label", (_, i) => i === chosen?.column);
      rowLabels.classed("chosen-label", (_, i) => i === chosen?.row || (grid.diagonal && i === chosen?.column));
      marker.attr(
        "d",
        chosen ? `M${chosen.column * dx - 1},${chosen.row * dy - 1}h${dx + 2}v${dy + 2}h${-dx - 2}z` : null
      );
    };
    const follow = () => (root.node()!.isConnected ? mark() : control.removeEventListener("input", follow));
    control.addEventListener("input", follow);
    mark();
    root
      .attr("role", "listbox")
      .attr("tabindex", 0)
      .on("keydown", (event: KeyboardEvent) => {
        if (!(event.key in MOVES) || event.altKey || event.metaKey) return;
        event.preventDefault();
        const [down, across] = MOVES[event.key];
        const {row, column} = current() ?? squares[0];
        // Steps over a cell that has no test.
        const next = names.map((_, k) => at(row + down * (k + 1), column + across * (k + 1))).find(Boolean);
        if (next) control.choose(next.test);
      });
  }
  return pointable(root.node()!, {
    find: (x, y) => at(Math.floor((y - TOP) / dy), Math.floor((x - left) / dx)),
    describe,
    choose: choose && (({test}) => choose(test))
  });
}

/** The names of the rows and of the columns, which on the diagonal are the same. */
function drawNames(body: Group, names: readonly string[], {dx, dy, room, diagonal}: Grid) {
  const size = Math.min(LABEL_SIZE, dy * 0.95);
  const draw = (anchor: string, transform: (i: number) => string) =>
    body
      .append("g")
      .attr("class", "systems")
      .attr("aria-hidden", true)
      .attr("font-size", size)
      .attr("text-anchor", anchor)
      .selectAll()
      .data(names)
      .join("text")
      .attr("transform", (_, i) => transform(i))
      .attr("dy", "0.35em")
      .text((name, i) => clip(name, diagonal ? room + (names.length - 1 - i) * dx : room, size));
  if (diagonal) {
    const both = draw("start", (i) => `translate(${(i + 1) * dx + 4},${(i + 0.5) * dy})`);
    return [both, both];
  }
  return [
    draw("end", (i) => `translate(-6,${(i + 0.5) * dy})`),
    draw("end", (i) => `translate(${(i + 0.5) * dx + 2},${names.length * dy + 7})rotate(-50)`)
  ];
}
