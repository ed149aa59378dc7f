import {min} from "d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {drawing} from "../chart.js";
import {contrastLabel} from "../choices.js";
import type {Control} from "../controls.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {clip, labelRoom} from "../figure/text.js";
import {capitalize, formatP} from "../format.js";
import {type PScale, pScale} from "../scale.js";
import {type Theme, inkOn, weightingLabels} from "../theme.js";
import {pointable} from "../tooltip.js";
import {type Cell, type CellTest, adjustedP, cellKey, cellName, directions, isRejected, ruleLabel} from "./cell.js";
import {type Comparison, agreement, comparisonRows} from "./tests.js";

const ONE_SIDE_DASH = "3 2";
const LABEL_SIZE = 11;
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1]
};

interface Square {
  test: CellTest;
  key: string;
  row: number;
  column: number;
}

const oneSideColor = (theme: Theme) => theme.categories[1];

/** "Subject test, patient − control, BH at 0.05". */
export function comparisonLabel({test, contrast, weighting, rank, rule}: Comparison): string {
  const at = test === "edges" || weighting === "residual" ? `, rank ${rank}` : "";
  const name = test === "edges" ? "Edge test (its sample is edges, not people)" : "Subject test";
  return `${name}: ${contrastLabel(contrast)}${at}, ${ruleLabel(rule)}.`;
}

/** The unweighted and weighted p-values side by side. Choosing a square sets `control`. */
export function heatmaps(comparison: Comparison, {systems}: Manifest, control: Control<Cell>): HTMLElement {
  const {unweighted, weighted, weighting, contrast} = comparison;
  const scale = pScale(min([...unweighted, ...weighted], ({p}) => p) ?? 1);
  const names = systems.map(({name}) => name);
  const signs = directions(contrast);
  const panel = (title: string, tests: CellTest[]) => ({
    title,
    render: (frame: Frame) => triangle(frame, {id: title.split(" ")[0], tests, names, scale, comparison, control})
  });
  return figure({
    name: "cell-p-values",
    title: "The p-value of every cell",
    subtitle: `${comparisonLabel(comparison)}${signs ? ` In a rejected cell, + is “${signs[0]}” and − is “${signs[1]}”.` : ""}`,
    caption: "Choose a cell by clicking it, or with the arrow keys, to see what lies behind it.",
    legend: (theme): LegendEntry[] => [
      scale.legend("p, before adjustment", theme),
      {label: "Both reject", color: theme.foreground, symbol: "outline"},
      {label: "Only this one rejects", color: oneSideColor(theme), symbol: "outline", dash: ONE_SIDE_DASH}
    ],
    panels: [panel(weightingLabels.uniform, unweighted), panel(weightingLabels[weighting], weighted)],
    minPanelWidth: 310,
    maxPanelWidth: 160 + 60 * Math.max(4, names.length),
    data: () => comparisonRows(comparison)
  });
}

interface TriangleOptions {
  id: string;
  tests: CellTest[];
  names: string[];
  scale: PScale;
  comparison: Comparison;
  control: Control<Cell>;
}

function triangle({width, theme}: Frame, {id, tests, names, scale, comparison, control}: TriangleOptions): Element {
  const {rule, contrast} = comparison;
  const sides = agreement(comparison);
  const position = new Map(names.map((name, i) => [name, i]));
  const squares = tests.map((test): Square => {
    const [a, b] = [position.get(test.system_a)!, position.get(test.system_b)!];
    return {test, key: cellKey(test), row: Math.max(a, b), column: Math.min(a, b)};
  });
  const room = labelRoom(names, width * 0.37, LABEL_SIZE);
  const left = room + 8;
  const step = Math.min(60, (width - left - 2) / names.length);
  const size = step * names.length;
  const fontSize = Math.min(LABEL_SIZE, step * 0.95);
  const root = drawing(width, Math.ceil(size + room * 0.77 + 20));
  const body = root.append("g").attr("transform", `translate(${left},2)`);
  const label = (transform: (i: number) => string) =>
    body
      .append("g")
      .attr("aria-hidden", true)
      .attr("font-size", fontSize)
      .attr("text-anchor", "end")
      .selectAll()
      .data(names)
      .join("text")
      .attr("transform", (_, i) => transform(i))
      .attr("dy", "0.35em")
      .text((name) => clip(name, room, fontSize));
  const rowLabels = label((i) => `translate(-6,${(i + 0.5) * step})`);
  const columnLabels = label((i) => `translate(${(i + 0.5) * step + 2},${size + 7})rotate(-50)`);

  const gap = Math.min(1, step / 16);
  const fill = ({test}: Square) => theme.sequential(scale.position(test.p));
  const rejected = squares.filter(({test}) => isRejected(test, rule));
  const boxes = (data: Square[], inset: (square: Square) => number) =>
    body
      .append("g")
      .selectAll()
      .data(data)
      .join("rect")
      .attr("x", (square) => square.column * step + inset(square))
      .attr("y", (square) => square.row * step + inset(square))
      .attr("width", (square) => step - 2 * inset(square))
      .attr("height", (square) => step - 2 * inset(square));
  const describe = ({test}: Square) => [
    cellName(test),
    `p ${formatP(test.p)}, adjusted ${formatP(adjustedP(test, rule.correction))}`,
    capitalize(
      isRejected(test, rule)
        ? ["rejected", directions(contrast)?.[+(test.statistic < 0)]].filter(Boolean).join(", ")
        : "not rejected"
    )
  ];
  // A rejected square shrinks, so that its outline lies on the background and shows whatever the fill.
  const options = boxes(squares, ({test}) => (isRejected(test, rule) ? 3.4 : 0.75) * gap)
    .attr("id", ({row, column}) => `${id}-${row}-${column}`)
    .attr("role", "option")
    .attr("aria-label", (square) => describe(square).join(". "))
    .attr("data-cell", ({key}) => key)
    .attr("fill", fill);
  boxes(rejected, () => 1.6 * gap)
    .attr("data-cell", ({key}) => key)
    .attr("data-outline", ({key}) => sides.get(key)!)
    .attr("fill", "none")
    .attr("stroke", ({key}) => (sides.get(key) === "both" ? theme.foreground : oneSideColor(theme)))
    .attr("stroke-width", ({key}) => (sides.get(key) === "both" ? 1.3 : 2) * gap)
    .attr("stroke-dasharray", ({key}) => (sides.get(key) === "both" ? null : ONE_SIDE_DASH));
  if (directions(contrast)) {
    const arm = Math.min(4, step / 7);
    body
      .append("g")
      .attr("stroke-width", 1.5 * gap)
      .selectAll()
      .data(rejected)
      .join("path")
      .attr("transform", ({row, column}) => `translate(${(column + 0.5) * step},${(row + 0.5) * step})`)
      .attr("d", ({test}) => `M${-arm},0H${arm}${test.statistic > 0 ? `M0,${-arm}V${arm}` : ""}`)
      .attr("stroke", (square) => inkOn(fill(square)));
  }

  // The choice is marked in place, because drawing afresh would take the keyboard's focus away.
  const marker = body.append("path").attr("class", "screen-only chosen-cell");
  const current = () => squares.find(({key}) => key === cellKey(control.value));
  const mark = () => {
    const chosen = current();
    options.attr("aria-selected", (square) => square === chosen);
    root.attr("aria-activedescendant", chosen ? `${id}-${chosen.row}-${chosen.column}` : null);
    rowLabels.classed("chosen-label", (_, i) => i === chosen?.row);
    columnLabels.classed("chosen-label", (_, i) => i === chosen?.column);
    marker.attr(
      "d",
      chosen ? `M${chosen.column * step - 1},${chosen.row * step - 1}h${step + 2}v${step + 2}h${-step - 2}z` : null
    );
    marker.attr("fill", "none").attr("stroke", theme.chosen).attr("stroke-width", 3);
  };
  const follow = () => (root.node()!.isConnected ? mark() : control.removeEventListener("input", follow));
  control.addEventListener("input", follow);
  mark();

  const at = (row: number, column: number) => squares.find((square) => square.row === row && square.column === column);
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
  return pointable(root.node()!, {
    find: (x, y) => at(Math.floor((y - 2) / step), Math.floor((x - left) / step)),
    describe,
    choose: ({test}) => control.choose(test)
  });
}
