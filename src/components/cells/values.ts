import * as Plot from "npm:@observablehq/plot";
import {extent, group, groups as groupsBy, mean, sum} from "npm:d3";
import type {CellColumn} from "../../engine/tables/cell-columns.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {rows} from "../chart.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {formatNumber} from "../format.js";
import {inRows, scanLegend, scanPlot} from "../people.js";
import {columnLabel, groupsOf, populationLabel} from "../study.js";
import type {Theme} from "../theme.js";
import {type Cell, cellKey, cellName} from "./cell.js";

type Scan = Pick<Row<"subjects">, "id" | "group" | "flag" | "predictor" | "pair" | "moderator" | "moderator_level">;

export type Value = Scan & Cell & {value: number};

interface Point {
  x: number;
  y: number;
  pair: string | null;
}

export const VALUE_LABEL = "Mean edge in the cell";
/** Past this many scans, lines between a person's scans would hide the points. */
const MOST_LINKED = 400;

/** The scans that have a value in this cell. `subjects` is the whole table, in its own order. */
export function cellValues(columns: readonly CellColumn[], subjects: readonly Row<"subjects">[], cell: Cell): Value[] {
  const {system_a, system_b, values} = columns.find((column) => cellKey(column) === cellKey(cell))!;
  return subjects.flatMap(({id, group, flag, predictor, pair, moderator, moderator_level}, scan) => {
    const value = values[scan];
    return Number.isNaN(value)
      ? []
      : {id, group, system_a, system_b, value, flag, predictor, pair, moderator, moderator_level};
  });
}

export const describeValue = ({value}: Value): string => `${VALUE_LABEL}: ${formatNumber(value)}`;

interface PersonLines {
  legend(theme: Theme): LegendEntry[];
  mark(frame: Frame, points: Point[], sort: "x" | "y"): Plot.Line | null;
}

/** The faint lines that join each person's scans, and their entry in a legend. */
export function personLines(values: readonly Value[]): PersonLines {
  const linked = values.length <= MOST_LINKED && new Set(values.map(({id, pair}) => pair ?? id)).size < values.length;
  return {
    legend: (theme) => (linked ? [{label: "One person", color: theme.faint, symbol: "line"}] : []),
    mark: ({theme}, points, sort) =>
      linked
        ? Plot.line(points, {
            x: "x",
            y: "y",
            z: "pair",
            sort,
            stroke: theme.faint,
            strokeWidth: 0.7,
            className: "pairs"
          })
        : null
  };
}

/** The ends of the least-squares line. Its slope is the one `within` people if asked, which can oppose that between them. */
export function fittedLine(points: readonly Point[], within: boolean): [x: number, y: number][] {
  const centred = groupsBy(points, ({pair}) => within && pair).flatMap(([, own]) => {
    const [x0, y0] = [mean(own, ({x}) => x)!, mean(own, ({y}) => y)!];
    return own.map(({x, y}) => [x - x0, y - y0]);
  });
  const slope = sum(centred, ([x, y]) => x * y) / sum(centred, ([x]) => x * x);
  if (!Number.isFinite(slope)) return [];
  const [x0, y0] = [mean(points, ({x}) => x)!, mean(points, ({y}) => y)!];
  return extent(points, ({x}) => x).map((x) => [x!, y0 + slope * (x! - x0)]);
}

/** Every scan's value in one cell: by group, or against the predictor. */
export function valuesFigure(values: Value[], cell: Cell, contrast: Contrast, manifest: Manifest): HTMLElement {
  const groups = groupsOf(manifest);
  const slope = contrast.kind === "slope";
  const within = contrast.pairing === "within";
  const people = personLines(values);

  const byGroup = (frame: Frame) => {
    const points = inRows(
      values.map((row) => ({...row, x: row.value})),
      groups
    );
    const members = group(values, (row) => row.group);
    const means = groups.map((name, y) => ({x: mean(members.get(name) ?? [], ({value}) => value), y}));
    return scanPlot(frame, points, {
      ...rows(frame, groups.map(populationLabel), Math.max(52, 200 / groups.length)),
      x: {label: VALUE_LABEL, grid: true, nice: true, inset: 8},
      marks: [people.mark(frame, points, "y")],
      overlay: [Plot.ruleX(means, {x: "x", y1: ({y}) => y - 0.42, y2: ({y}) => y + 0.42, strokeWidth: 2})],
      groups,
      describe: describeValue
    });
  };

  const byPredictor = (frame: Frame) => {
    const points = values.map((row) => ({...row, x: row.predictor!, y: row.value}));
    return scanPlot(frame, points, {
      x: {label: columnLabel(contrast.predictor!), nice: true, inset: 8},
      y: {label: VALUE_LABEL, grid: true, nice: true},
      marks: [people.mark(frame, points, "x")],
      overlay: [Plot.line(fittedLine(points, within), {strokeWidth: 2})],
      groups,
      describe: describeValue
    });
  };

  return figure({
    name: "cell-values",
    title: "Every scan's value",
    subtitle: `${cellName(cell)}. Values and ${slope ? "line" : "means"} are neither weighted nor adjusted.`,
    legend: (theme): LegendEntry[] => [
      ...scanLegend(theme, groups, values),
      {
        label: slope ? `Least-squares line${within ? " within people" : ""}` : "Mean",
        color: theme.foreground,
        symbol: "line"
      },
      ...people.legend(theme)
    ],
    render: slope ? byPredictor : byGroup,
    data: () => values
  });
}
