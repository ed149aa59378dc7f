import * as Plot from "npm:@observablehq/plot";
import {quantileSorted} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {chart, wholeAxis} from "../chart.js";
import {type Loaded, rowsOf} from "../data.js";
import {type LegendEntry, figure} from "../figure.js";
import {groupsOf, populationLabel, populationsOf} from "../study.js";
import {type Theme, category} from "../theme.js";
import {RELATIVE_WEIGHT} from "./spread.js";

/** Each scan's residual weight over an equal share, at each rank. */
export interface WeightPaths {
  ranks: number[];
  paths: Map<string, Float64Array>;
  /** At each rank, the weights in ascending order. */
  sorted: Float64Array[];
}

/** Past this many scans, bands stand in for the lines. */
const MOST_LINES = 300;
const FLAGGED_DASH = "4 2";

export function weightPaths(table: Loaded<"residual_weights">, subjects: readonly Row<"subjects">[]): WeightPaths {
  const rows = rowsOf<"residual_weights">(table);
  const relative = rows.map(({values}) => Float64Array.from(values, (weight) => weight * subjects.length));
  return {
    ranks: rows.map(({rank}) => rank),
    paths: new Map(subjects.map(({id}, scan) => [id, Float64Array.from(relative, (weights) => weights[scan])])),
    sorted: relative.map((weights) => weights.slice().sort())
  };
}

const rankEntry = ({muted}: Theme, rank: number): LegendEntry => ({label: `d = ${rank}`, color: muted, symbol: "rule"});

export function weightsByRank(
  {ranks, paths, sorted}: WeightPaths,
  subjects: Row<"subjects">[],
  {rank, chosen}: {rank: number; chosen: string}
): HTMLElement {
  const crowded = paths.size > MOST_LINES;
  const flagged = subjects.filter(({flag}) => flag).map(({id}) => id);
  const marked = flagged.length <= MOST_LINES ? flagged : [];
  // A NaN after each scan breaks the line, so that all the scans of a kind are one path.
  const lines = (ids: Iterable<string>) =>
    Array.from(ids).flatMap((id) => [...ranks.map((rank, k) => [rank, paths.get(id)![k]]), [NaN, NaN]]);
  return figure({
    name: "weights-by-rank",
    title: "Each scan's weight, by rank",
    subtitle: "Residual weights, among everyone.",
    legend: (theme): LegendEntry[] => [
      crowded
        ? {label: "Middle 50%, 90% and all", color: theme.muted, symbol: "band"}
        : {label: "A scan", color: theme.faint, symbol: "line"},
      ...(marked.length > 0
        ? [{label: "Flagged", color: theme.foreground, symbol: "line" as const, dash: FLAGGED_DASH}]
        : []),
      {label: chosen, color: theme.chosen, symbol: "line"},
      rankEntry(theme, rank)
    ],
    render(frame) {
      const {theme} = frame;
      const band = (tail: number) =>
        Plot.areaY(sorted, {
          x: ranks,
          y1: (weights) => quantileSorted(weights, tail),
          y2: (weights) => quantileSorted(weights, 1 - tail),
          fill: theme.muted,
          fillOpacity: 0.18
        });
      return chart(frame, {
        x: wholeAxis(frame, "Rank d", [ranks[0], ranks.at(-1)!]),
        y: {label: RELATIVE_WEIGHT, zero: true, nice: true, grid: true},
        marks: [
          crowded ? [0, 0.05, 0.25].map(band) : Plot.line(lines(paths.keys()), {stroke: theme.faint, strokeWidth: 0.6}),
          Plot.ruleX([rank], {stroke: theme.muted}),
          Plot.line(lines(marked), {stroke: theme.foreground, strokeWidth: 1.2, strokeDasharray: FLAGGED_DASH}),
          Plot.line(lines([chosen]), {stroke: theme.chosen, strokeWidth: 2.5, className: "chosen"})
        ]
      });
    },
    data: () => Array.from(paths).flatMap(([id, path]) => ranks.map((rank, k) => ({id, rank, relative: path[k]})))
  });
}

export function sizeByRank(summaries: Row<"weight_summary">[], manifest: Manifest, rank: number): HTMLElement {
  const rows = summaries.filter(({weighting}) => weighting === "residual");
  const populations = populationsOf(manifest);
  const look = (theme: Theme, population: string) =>
    population === POOLED
      ? {color: theme.foreground, symbol: undefined}
      : category(theme, groupsOf(manifest).indexOf(population));
  return figure({
    name: "effective-size",
    title: "The effective sample size, by rank",
    subtitle: "Residual weights. The size is 1 / Σ w², and is the number of scans when all count equally.",
    legend: (theme) => [
      ...populations.map((population): LegendEntry => {
        const {color, symbol = "line"} = look(theme, population);
        return {label: populationLabel(population), color, symbol};
      }),
      rankEntry(theme, rank)
    ],
    render: (frame) =>
      chart(frame, {
        x: wholeAxis(frame, "Rank d", manifest.ranks),
        y: {label: "Share of the scans", domain: [0, 1], tickFormat: "%", grid: true},
        marks: [
          Plot.ruleX([rank], {stroke: frame.theme.muted}),
          populations.map((population) => {
            const {color, symbol} = look(frame.theme, population);
            const own = rows
              .filter((row) => row.population === population)
              .map((row) => [row.rank, row.effective_size / row.scans]);
            return [
              Plot.line(own, {stroke: color, strokeWidth: symbol ? 1 : 2}),
              symbol && Plot.dot(own, {fill: color, symbol, r: 2.6})
            ];
          })
        ]
      }),
    data: () => rows
  });
}
