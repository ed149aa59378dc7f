import * as Plot from "npm:@observablehq/plot";
import {group, index, mean} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {rows} from "../chart.js";
import {type Loaded, rowsOf} from "../data.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {formatNumber} from "../format.js";
import {inRows, scanLegend, scanPlot} from "../people.js";
import {groupsOf, populationLabel} from "../study.js";
import {type Cell, cellName} from "./cell.js";

type Value = Row<"cell_values"> & Pick<Row<"subjects">, "flag" | "predictor" | "pair"> & {value: number};

const VALUE_LABEL = "Mean edge in the cell";
/** Past this many scans, lines between a person's scans would hide the points. */
const MOST_LINKED = 400;

/** The scans that have a value in this cell, whichever way round the table names it. */
export function cellValues(table: Loaded<"cell_values">, subjects: readonly Row<"subjects">[], cell: Cell): Value[] {
  const {system_a, system_b} = cell;
  const people = index(subjects, ({id}) => id);
  const found = rowsOf<"cell_values">(table, {system_a, system_b});
  return (found.length > 0 ? found : rowsOf<"cell_values">(table, {system_a: system_b, system_b: system_a})).flatMap(
    (row) => {
      const {flag, predictor, pair} = people.get(row.id)!;
      return row.value === null ? [] : {...row, value: row.value, flag, predictor, pair};
    }
  );
}

/** Every scan's value in one cell: by group, or against the predictor. */
export function valuesFigure(values: Value[], cell: Cell, contrast: Contrast, manifest: Manifest): HTMLElement {
  const groups = groupsOf(manifest);
  const slope = contrast.kind === "slope";
  const linked = contrast.pairing !== "none" && values.length <= MOST_LINKED;
  const describe = ({value}: Value) => `${VALUE_LABEL}: ${formatNumber(value)}`;
  const links = <P extends Value>({theme}: Frame, points: P[]) =>
    linked
      ? Plot.line(points, {
          x: "x",
          y: "y",
          z: "pair",
          sort: "group",
          stroke: theme.faint,
          strokeWidth: 0.7,
          className: "pairs"
        })
      : null;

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
      marks: [links(frame, points)],
      overlay: [Plot.ruleX(means, {x: "x", y1: ({y}) => y - 0.42, y2: ({y}) => y + 0.42, strokeWidth: 2})],
      groups,
      describe
    });
  };

  const byPredictor = (frame: Frame) => {
    const points = values.map((row) => ({...row, x: row.predictor!, y: row.value}));
    return scanPlot(frame, points, {
      x: {label: contrast.name, nice: true, inset: 8},
      y: {label: VALUE_LABEL, grid: true, nice: true},
      marks: [links(frame, points)],
      overlay: [Plot.linearRegressionY(points, {x: "x", y: "y", ci: 0, strokeWidth: 2})],
      groups,
      describe
    });
  };

  return figure({
    name: "cell-values",
    title: "Every scan's value",
    subtitle: `${cellName(cell)}. Values and ${slope ? "line" : "means"} are neither weighted nor adjusted.`,
    legend: (theme): LegendEntry[] => [
      ...scanLegend(theme, groups, values),
      {label: slope ? "Least-squares line" : "Mean", color: theme.foreground, symbol: "line"},
      ...(linked ? [{label: "One person", color: theme.faint, symbol: "line" as const}] : [])
    ],
    render: slope ? byPredictor : byGroup,
    data: () => values
  });
}
