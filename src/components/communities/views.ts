import * as Plot from "npm:@observablehq/plot";
import {extent, flatRollup, max, range} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {brainPanels} from "../brain.js";
import {chart, placer, rows} from "../chart.js";
import {type Control, choice} from "../controls.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {formatCount, plural} from "../format.js";
import {populationLabel, weightsPhrase} from "../study.js";
import {table} from "../table.js";
import {type Theme, category, inkOn, weightingLabels} from "../theme.js";
import {nearest, pointable} from "../tooltip.js";
import type {Clustered, Clusterings} from "./clustering.js";

type Node = Row<"nodes">;

/** The dimension, from 1, that the embedding shows across (`x`) or up (`y`). */
export function dimensionControl(axis: "x" | "y", rank: number): Control<number> {
  // The first dimension mostly measures a node's overall strength, so the next two show communities better.
  const value = Math.min(rank, (rank > 2 ? 2 : 1) + (axis === "y" ? 1 : 0));
  return choice(axis, range(1, rank + 1), {label: axis === "x" ? "Dimension across" : "Dimension up", value});
}

function viewLabel({population, rank, k}: Clusterings): string {
  return `${populationLabel(population)}, d = ${rank}, K = ${k}`;
}

function communityLegend(theme: Theme, {k, moved}: Clusterings): LegendEntry[] {
  const entries: LegendEntry[] = range(k).map((c) => ({
    label: c === 0 ? "Community 1" : String(c + 1),
    ...category(theme, c)
  }));
  if (moved.length > 0) entries.push({label: "Moved by the weights", color: theme.foreground, symbol: "ring"});
  return entries;
}

function describe({unweighted, weighted}: Clusterings): (node: Node) => string[] {
  return ({node, name, system}) => {
    const [from, to] = [unweighted.labels[node] + 1, weighted.labels[node] + 1];
    return [name, system, from === to ? `Community ${to}` : `Community ${from} unweighted, ${to} weighted`];
  };
}

function memberships(nodes: readonly Node[], {unweighted, weighted}: Clusterings) {
  return nodes.map(({node, name, system, x, y, z}) => {
    return {node, name, system, x, y, z, unweighted: unweighted.labels[node] + 1, weighted: weighted.labels[node] + 1};
  });
}

export function embeddingFigure(clusterings: Clusterings, nodes: Node[], across: number, up: number): HTMLElement {
  const {unweighted, weighted, weighting, moved} = clusterings;
  const axis = (dimension: number): Plot.ScaleOptions => ({
    label: `Dimension ${dimension}`,
    domain: extent([...unweighted.points, ...weighted.points], (point) => point[dimension - 1]),
    inset: 10,
    ticks: 5
  });
  const render =
    ({points, labels}: Clustered) =>
    (frame: Frame) => {
      const at = {x: (node: number) => points[node][across - 1], y: (node: number) => points[node][up - 1]};
      const look = (node: number) => category(frame.theme, labels[node]);
      const plot = chart(frame, {
        height: Math.min(420, frame.width),
        x: axis(across),
        y: axis(up),
        marks: [
          Plot.frame({stroke: frame.theme.faintest}),
          Plot.dot(range(nodes.length), {
            ...at,
            r: nodes.length > 500 ? 2.2 : 3.2,
            fill: (node) => look(node).color,
            symbol: (node) => look(node).symbol,
            className: "nodes"
          }),
          Plot.dot(moved, {...at, r: 6, strokeWidth: 0.8, className: "moved"})
        ]
      });
      const place = placer(plot);
      return pointable(plot, {
        find: nearest(nodes, ({node}) => place(at.x(node), at.y(node))),
        describe: describe(clusterings)
      });
    };
  return figure({
    name: "embedding",
    title: "The nodes in the embedding",
    subtitle: `${viewLabel(clusterings)}. Communities are the best of many starts of K-means, on all ${plural(clusterings.rank, "dimension")}.`,
    legend: (theme) => communityLegend(theme, clusterings),
    panels: [
      {title: weightingLabels.uniform, render: render(unweighted)},
      {title: weightingLabels[weighting], render: render(weighted)}
    ],
    data: () =>
      Object.entries({uniform: unweighted, [weighting]: weighted}).flatMap(([weighting, {points, labels}]) =>
        nodes.map(({node, name, system}) => {
          const coordinates = points[node].map((value, k) => [`dimension_${k + 1}`, value]);
          return {weighting, node, name, system, community: labels[node] + 1, ...Object.fromEntries(coordinates)};
        })
      )
  });
}

export function communityBrains(clusterings: Clusterings, nodes: Node[]): HTMLElement {
  const moved = new Set(clusterings.moved);
  return figure({
    name: "community-brains",
    title: "Where the communities lie",
    subtitle: `${viewLabel(clusterings)}, with ${weightsPhrase(clusterings.weighting)}.`,
    legend: (theme) => communityLegend(theme, clusterings),
    panels: brainPanels(nodes, {
      look: ({node}, theme) => ({...category(theme, clusterings.weighted.labels[node]), ring: moved.has(node)}),
      describe: describe(clusterings)
    }),
    minPanelWidth: 190,
    maxPanelWidth: 340,
    data: () => memberships(nodes, clusterings)
  });
}

export function movedTable(clusterings: Clusterings, nodes: Node[]): HTMLElement | "" {
  const {moved, restless} = clusterings;
  if (moved.length === 0) return "";
  const lines = memberships(
    moved.map((node) => nodes[node]),
    clusterings
  ).map((line) => ({...line, moves_on_restart: restless.includes(line.node)}));
  return table(lines, {
    name: "moved-nodes",
    title: moved.length === 1 ? "The node that moves" : `The ${formatCount(moved.length)} nodes that move`,
    subtitle: `${viewLabel(clusterings)}. A node that also moves on a restart has no settled community.`,
    columns: [
      {label: "Node", value: ({name}) => name},
      {label: "System", value: ({system}) => system},
      {label: "Unweighted", value: ({unweighted}) => String(unweighted), numeric: true},
      {label: "Weighted", value: ({weighted}) => String(weighted), numeric: true},
      {label: "Also on a restart", value: (line) => (line.moves_on_restart ? "Yes" : "No"), numeric: true}
    ]
  });
}

/** How many of each system's nodes fall in each community. */
export function systemsFigure(clusterings: Clusterings, nodes: Node[], {systems}: Manifest): HTMLElement {
  const {k, weighted} = clusterings;
  const names = systems.map(({name}) => name);
  const counts = flatRollup(
    nodes,
    ({length}) => length,
    ({system}) => system,
    ({node}) => weighted.labels[node] + 1
  ).map(([system, community, count]) => {
    const row = names.indexOf(system);
    return {system, community, nodes: count, share: count / systems[row].nodes, row};
  });
  type Count = (typeof counts)[number];
  return figure({
    name: "communities-by-system",
    title: "Communities against systems",
    subtitle: `${viewLabel(clusterings)}, with ${weightsPhrase(clusterings.weighting)}. Each square counts nodes.`,
    legend: (theme) => [
      {
        label: "Share of the system's nodes",
        ramp: theme.sequential,
        ticks: [0, 0.5, 1].map((at) => ({at, label: `${at * 100}%`}))
      }
    ],
    maxPanelWidth: 260 + 48 * k,
    render(frame) {
      const layout = rows(frame, names, 24);
      const step = (frame.width - layout.marginLeft!) / k;
      const fill = ({share}: Count) => frame.theme.sequential(share);
      const fontSize = Math.min(12, (1.5 * step) / String(max(counts, ({nodes}) => nodes)).length);
      return chart(frame, {
        ...layout,
        marginRight: 0,
        x: {
          label: "Community",
          domain: [0.5, k + 0.5],
          ticks: range(1, k + 1, step < 18 ? 2 : 1),
          tickFormat: "d",
          tickSize: 0
        },
        marks: [
          Plot.ruleY(range(names.length), {stroke: frame.theme.faintest}),
          Plot.rect(counts, {
            x1: (d) => d.community - 0.5,
            x2: (d) => d.community + 0.5,
            y1: (d) => d.row - 0.5,
            y2: (d) => d.row + 0.5,
            fill,
            inset: 0.5
          }),
          Plot.text(counts, {
            x: "community",
            y: "row",
            text: "nodes",
            fontSize,
            fill: (count) => inkOn(fill(count)),
            className: "counts"
          })
        ]
      });
    },
    data: () => counts.map(({system, community, nodes, share}) => ({system, community, nodes, share}))
  });
}
