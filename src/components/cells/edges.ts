import * as Plot from "npm:@observablehq/plot";
import {bin, extent, range, sort} from "npm:d3";
import {packedIndex} from "../../engine/linalg/packed.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {type BrainEdge, NEGATIVE_DASH, brainPanels} from "../brain.js";
import {chart, drawing} from "../chart.js";
import {type LegendEntry, figure} from "../figure.js";
import {clip} from "../figure/text.js";
import {formatCount} from "../format.js";
import {matrixImage} from "../matrix.js";
import {type Estimates, describeEdge, subtract} from "../networks/estimates.js";
import {edgeScale} from "../scale.js";
import {groupsOf, populationLabel, weightsPhrase} from "../study.js";
import {type Theme, category} from "../theme.js";
import {type Cell, cellName} from "./cell.js";
import {contrastLabel, isInteraction} from "./phrases.js";
import type {Choices} from "./tests.js";

type Node = Row<"nodes">;

/** One value for each edge of the network, to show beside a test. */
export interface EdgeField {
  label: string;
  /** Where the values come from. */
  source: string;
  values: ArrayLike<number>;
  signed: boolean;
  /** For a difference, the two networks: the reference first. */
  sides?: {group: string; values: ArrayLike<number>}[];
}

const BRAIN_EDGES = 80;

/** The edge test's own truncations; for the subject test, the weighted averages that come closest to its question. */
export function edgeField(estimates: Estimates, choices: Omit<Choices, "rule">, studyRank: number): EdgeField {
  const {test, contrast, weighting, rank} = choices;
  const {kind, groups} = contrast;
  const network = (population: string) =>
    test === "edges" ? estimates.truncation(population, weighting, rank) : estimates.average(population, weighting);
  const weights = weightsPhrase(weighting, test === "edges" ? undefined : studyRank);
  const source =
    test === "edges"
      ? `Rank-${rank} truncations, with ${weights}`
      : `Averages with ${weights}, not adjusted for covariates`;
  // Group averages say nothing of a slope or an interaction.
  if (groups.length === 0 || isInteraction(contrast))
    return {
      label: "Average edge, everyone",
      source: `The average with ${weights}`,
      values: network(POOLED),
      signed: false
    };
  const sides = groups.map((group) => ({group, values: network(group)}));
  if (kind === "difference") {
    return {
      label: contrastLabel(contrast),
      source,
      values: subtract(sides[1].values, sides[0].values),
      signed: true,
      sides
    };
  }
  const values = Float64Array.from(sides[0].values, (_, e) => {
    const [low, high] = extent(sides, ({values}) => values[e]);
    return high! - low!;
  });
  return {label: "Highest group − lowest group", source, values, signed: false};
}

/** Each pair of nodes in the cell, once. */
function cellEdges(nodes: readonly Node[], {system_a, system_b}: Cell, values: ArrayLike<number>): BrainEdge[] {
  const targets = nodes.filter(({system}) => system === system_b);
  return nodes
    .filter(({system}) => system === system_a)
    .flatMap((source) =>
      targets
        .filter((target) => system_a !== system_b || source.node < target.node)
        .map((target) => ({source, target, value: values[packedIndex(source.node, target.node)]}))
    );
}

function edgeRows(edges: readonly BrainEdge[]): object[] {
  return edges.map(({source, target, value}) => ({node_a: source.name, node_b: target.name, value}));
}

/** The cell's block of the matrix. */
export function blockFigure(field: EdgeField, nodes: readonly Node[], cell: Cell): HTMLElement {
  const edges = cellEdges(nodes, cell, field.values);
  const scale = edgeScale([edges.map(({value}) => value)], field.signed);
  const [short, long] = sort(
    [cell.system_a, cell.system_b].map((name) => ({
      name,
      nodes: nodes.filter(({system}) => system === name).map(({node}) => node)
    })),
    ({nodes}) => nodes.length
  );
  return figure({
    name: "cell-edges",
    title: `The cell's ${formatCount(edges.length)} edges`,
    subtitle: `${cellName(cell)}. ${field.source}. No single edge is tested.`,
    legend: (theme) => [scale.legend(field.label, theme)],
    render(frame) {
      const step = Math.min(56, (frame.width - 22) / long.nodes.length, 230 / short.nodes.length);
      const [width, height] = [step * long.nodes.length, step * short.nodes.length];
      const root = drawing(frame.width, Math.ceil(height) + 42);
      const matrix = {
        rows: short.nodes,
        columns: long.nodes,
        values: field.values,
        scale,
        describe: describeEdge(nodes, field.values)
      };
      const body = root.append("g").attr("transform", "translate(1,20)");
      body.append(() => matrixImage(frame, matrix, width, height));
      body
        .append("path")
        .attr("d", `M0,0H${width}V${height}H0z`)
        .attr("fill", "none")
        .attr("stroke", frame.theme.faint);
      body
        .append("text")
        .attr("y", -7)
        .text(clip(`↓ ${short.name}`, frame.width));
      body
        .append("text")
        .attr("y", height + 16)
        .text(clip(`→ ${long.name}`, frame.width));
      return root.node()!;
    },
    data: () => edgeRows(edges)
  });
}

/** The cell's largest edges, where they lie. */
export function edgeBrains(field: EdgeField, nodes: readonly Node[], cell: Cell): HTMLElement {
  const all = cellEdges(nodes, cell, field.values);
  const edges = sort(all, ({value}) => -Math.abs(value))
    .slice(0, BRAIN_EDGES)
    .reverse();
  const systems = [...new Set([cell.system_a, cell.system_b])];
  const shown =
    edges.length < all.length ? `The ${edges.length} largest of its ${formatCount(all.length)} edges` : "Its edges";
  const look = (system: string, {foreground, categories}: Theme) =>
    system === cell.system_a
      ? {color: foreground, symbol: "circle" as const}
      : {color: categories[2], symbol: "square" as const};
  return figure({
    name: "cell-brains",
    title: `Where ${cellName(cell)} lies`,
    subtitle: `${shown}: ${field.label}. ${field.source}. Thicker is larger.`,
    legend: (theme): LegendEntry[] => [
      ...systems.map((system) => ({label: system, ...look(system, theme)})),
      {label: "Positive", color: theme.positive, symbol: "line"},
      {label: "Negative", color: theme.negative, symbol: "line", dash: NEGATIVE_DASH}
    ],
    panels: brainPanels(nodes, {
      edges,
      look: ({system}, theme) => (systems.includes(system) ? look(system, theme) : undefined),
      describe: ({name, system}) => [name, system]
    }),
    minPanelWidth: 190,
    maxPanelWidth: 340,
    data: () => edgeRows(edges)
  });
}

/** The cell's edges in both groups: under the edge test, its two samples. */
export function edgeHistogram(field: EdgeField, nodes: readonly Node[], cell: Cell, manifest: Manifest): HTMLElement {
  const samples = field.sides!.map(({group, values}) => ({group, edges: cellEdges(nodes, cell, values)}));
  const [low, high] = extent(
    samples.flatMap(({edges}) => edges),
    ({value}) => value
  ) as [number, number];
  const count = Math.max(4, Math.min(30, Math.round(Math.sqrt(samples[0].edges.length))));
  const step = (high - low) / count || 1;
  const binned = bin<BrainEdge, number>()
    .value(({value}) => value)
    .domain([low, Math.max(high, low + step * count)])
    .thresholds(range(1, count).map((k) => low + k * step));
  const look = (theme: Theme, i: number) => ({
    color: category(theme, groupsOf(manifest).indexOf(samples[i].group)).color,
    dash: i === 0 ? undefined : NEGATIVE_DASH
  });
  return figure({
    name: "cell-samples",
    title: "Its edges in each group",
    subtitle: `${cellName(cell)}. ${field.source}.`,
    legend: (theme) =>
      samples.map(({group}, i) => ({label: populationLabel(group), symbol: "line", ...look(theme, i)})),
    render: (frame) =>
      chart(frame, {
        x: {label: "Value of the edge"},
        y: {label: "Edges", grid: true},
        marks: samples.map(({edges}, i) => {
          const {color, dash} = look(frame.theme, i);
          const steps = binned(edges).flatMap(({x0, x1, length}) => [
            [x0, length],
            [x1, length]
          ]);
          return [
            Plot.areaY(steps, {x: "0", y1: 0, y2: "1", fill: color, fillOpacity: 0.15, className: "areas"}),
            Plot.line(steps, {stroke: color, strokeDasharray: dash, className: "steps"})
          ];
        })
      }),
    data: () => samples.flatMap(({group, edges}) => edgeRows(edges).map((row) => ({group, ...row})))
  });
}
