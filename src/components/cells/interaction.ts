import * as Plot from "npm:@observablehq/plot";
import {group, mean, median, rollup} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {clip} from "../figure/text.js";
import {formatNumber, paragraph} from "../format.js";
import {flagLegend, inRows, scanPlot} from "../people.js";
import {columnLabel, groupsOf, levelLabel, levelPhrase, populationLabel} from "../study.js";
import {category} from "../theme.js";
import {type Cell, cellName} from "./cell.js";
import {isInteraction} from "./phrases.js";
import {VALUE_LABEL, type Value, describeValue, fittedLine, personLines, valuesFigure} from "./values.js";

/** What gets a line of its own, and what the lines run along. */
interface Plan {
  series: string[];
  labels: string[];
  seriesOf(value: Value): string;
  axis: string;
  /** The axis's categories, where it has any. */
  levels?: string[];
  /** A scan's place on an axis of numbers. */
  place(value: Value): number;
  /** Whether that changes within people, so that slopes are taken within them. */
  within: boolean;
}

/** A line for each group along the moderator; or, with no groups, for each level of the moderator along the predictor. */
function plan(values: readonly Value[], {groups, predictor, moderator, changing}: Contrast, manifest: Manifest): Plan {
  const {column} = moderator!;
  const levels = manifest.moderatorLevels;
  if (groups.length > 0) {
    const series = groupsOf(manifest);
    return {
      series,
      labels: series.map(populationLabel),
      seriesOf: ({group}) => group,
      axis: columnLabel(column),
      levels,
      place: ({moderator}) => moderator!,
      within: changing === "moderator" || changing === "both"
    };
  }
  const middle = median(values, ({moderator}) => moderator)!;
  const halves = ["up to", "over"].map((side) => `${columnLabel(column)} ${side} ${formatNumber(middle)}`);
  return {
    series: levels ?? halves,
    labels: levels?.map((level) => levelPhrase(column, level)) ?? halves,
    seriesOf: (value) => value.moderator_level ?? halves[+(value.moderator! > middle)],
    axis: columnLabel(predictor!),
    place: ({predictor}) => predictor!,
    within: changing === "effect" || changing === "both"
  };
}

/** The people behind a contrast in one cell. A main effect is drawn as its interaction, which shows what it averages. */
export function peopleFigure(values: Value[], cell: Cell, contrast: Contrast, manifest: Manifest): HTMLElement {
  const interaction = contrast.interactsWith === undefined ? contrast : manifest.contrasts.find(isInteraction)!;
  return (isInteraction(interaction) ? interactionFigure : valuesFigure)(values, cell, interaction, manifest);
}

/** Each group's change or slope in one cell, over every scan's value. */
function interactionFigure(all: Value[], cell: Cell, contrast: Contrast, manifest: Manifest): HTMLElement {
  const scans = rollup(
    all,
    ({length}) => length,
    ({pair}) => pair
  );
  const values = contrast.changing ? all.filter(({pair}) => scans.get(pair)! > 1) : all;
  const {series, labels, seriesOf, axis, levels, place, within} = plan(values, contrast, manifest);
  const people = personLines(values);
  const grouped = values.map((value) => ({...value, group: seriesOf(value)}));
  // At each level the series stand side by side, and each is spread over its own strip.
  const strip = 0.5 / series.length;
  const offset = (row: number) => (row - (series.length - 1) / 2) * strip;
  const points = levels
    ? inRows(
        grouped.map((value) => ({...value, x: value.value})),
        series
      ).map((point) => ({...point, x: levels.indexOf(point.moderator_level!) + offset(point.y), y: point.value}))
    : grouped.map((value) => ({...value, x: place(value), y: value.value}));
  const members = group(points, (point) => point.group);
  const lines = series.map((name, row) => {
    const own = members.get(name) ?? [];
    if (!levels) return fittedLine(own, within);
    const means = rollup(
      own,
      (points) => mean(points, ({y}) => y)!,
      (point) => point.moderator_level
    );
    return levels.flatMap((level, k) => (means.has(level) ? [[k + offset(row), means.get(level)!]] : []));
  });

  const render = (frame: Frame) => {
    const {theme, width} = frame;
    const categories = levels && {
      domain: [-0.5, levels.length - 0.5],
      ticks: [...levels.keys()],
      tickFormat: (k: number) => clip(levelLabel(contrast.moderator!.column, levels[k]), (width - 70) / levels.length)
    };
    return scanPlot(frame, points, {
      height: 300,
      x: {label: axis, ...(categories ?? {nice: true, inset: 8})},
      y: {label: VALUE_LABEL, grid: true, nice: true},
      marks: [people.mark(frame, points, "x")],
      overlay: lines.map((line, row) => {
        const {color, symbol} = category(theme, row);
        return [
          Plot.line(line, {stroke: theme.background, strokeWidth: 6}),
          Plot.line(line, {stroke: color, strokeWidth: 3, className: "trends"}),
          Plot.dot(line, {fill: color, stroke: theme.foreground, strokeWidth: 1.25, symbol, r: levels ? 6 : 0})
        ];
      }),
      groups: series,
      describe: describeValue
    });
  };

  return figure({
    name: "cell-interaction",
    title: "The interaction, and the people behind it",
    subtitle: paragraph(
      `${cellName(cell)}.`,
      levels
        ? "Thick lines join the means."
        : `Thick lines are fitted by least squares${within ? " within people" : ""}.`,
      "Nothing is weighted or adjusted.",
      values.length < all.length && "People with one scan play no part."
    ),
    caption: "Parallel lines mean no interaction. Where they cross, the effect changes sign.",
    legend: (theme): LegendEntry[] => [
      ...labels.map((label, row) => ({label, ...category(theme, row)})),
      ...flagLegend(theme, values),
      ...people.legend(theme)
    ],
    render,
    data: () => values
  });
}
