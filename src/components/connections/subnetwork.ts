// One subnetwork, on the brain and as a circle of nodes by system.
import {groups, max, pointRadial, rollup} from "npm:d3";
import {NEGATIVE_DASH, brainPanels} from "../brain.js";
import {drawing} from "../chart.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {symbolPath} from "../figure/legend.js";
import {clip, labelRoom} from "../figure/text.js";
import {formatCount, formatPIs, plural} from "../format.js";
import {bySystem} from "../study.js";
import {type Theme, category} from "../theme.js";
import {nearest, pointable} from "../tooltip.js";
import {beyond, floorOf, sizePhrase} from "./levels.js";
import {finiteT, signLook} from "./marks.js";
import {withNames} from "./t-matrix.js";
import {type Connection, type Node, type Subnetwork, type View, heading} from "./view.js";

/** More lines than this are slow to draw, and no easier to read. */
const MOST_LINES = 1000;
const LABEL_SIZE = 10;

export function degreesOf({edges}: Subnetwork): Map<number, number> {
  return rollup(
    edges.flatMap(({node_a, node_b}) => [node_a, node_b]),
    ({length}) => length,
    (node) => node
  );
}

/** What both figures share. */
function depict(view: View, subnetwork: Subnetwork) {
  const {manifest, nodes, contrast, findings} = view;
  const {test, edges} = subnetwork;
  const degrees = degreesOf(subnetwork);
  const busiest = max(degrees.values())!;
  const members = bySystem(nodes, manifest).filter(({node}) => degrees.has(node));
  const systems = [...new Set(members.map(({system}) => system))];
  const systemLook = (system: string, theme: Theme) =>
    category(
      theme,
      manifest.systems.findIndex(({name}) => name === system)
    );
  const drawn = edges.slice(0, MOST_LINES).reverse();
  const p = formatPIs(test.p_fwer, floorOf(findings.subnetworks));
  const cut = drawn.length < edges.length ? ` The strongest ${formatCount(drawn.length)} are drawn.` : "";
  const {t} = edges[0];
  return {
    members,
    drawn,
    look: ({node, system}: Node, theme: Theme) =>
      degrees.has(node)
        ? {...systemLook(system, theme), size: 0.5 + (2 * degrees.get(node)!) / Math.max(4, busiest)}
        : undefined,
    describe: ({node, name, system}: Node) => [
      name,
      system,
      degrees.has(node) ? `${plural(degrees.get(node)!, "connection")} in the subnetwork` : "Not in the subnetwork"
    ],
    subtitle: `${heading(view)} ${sizePhrase(test.edges, test.nodes)} at ${beyond(test.threshold, contrast)}; family-wise p ${p}.${cut} A thicker line is a larger |t|, and a larger node has more connections.`,
    legend: (theme: Theme, dash?: string): LegendEntry[] => [
      {...signLook(view, t, theme), symbol: "line", dash: t < 0 ? dash : undefined},
      ...systems.map((system) => ({label: system, ...systemLook(system, theme)}))
    ],
    data: () => edges.map((edge) => withNames(view, edge))
  };
}

export function subnetworkBrains(view: View, subnetwork: Subnetwork): HTMLElement {
  const {nodes} = view;
  const {members, drawn, look, describe, subtitle, legend, data} = depict(view, subnetwork);
  const edges = drawn.map(({node_a, node_b, t}) => ({source: nodes[node_a], target: nodes[node_b], value: finiteT(t)}));
  return figure({
    name: "subnetwork-brains",
    title: `Subnetwork ${subnetwork.test.subnetwork}, where it lies`,
    subtitle,
    legend: (theme) => [
      ...legend(theme, NEGATIVE_DASH),
      ...(members.length < nodes.length ? [{label: "Other nodes", color: theme.faint, symbol: "circle" as const}] : [])
    ],
    panels: brainPanels(nodes, {edges, look, describe}),
    minPanelWidth: 190,
    maxPanelWidth: 340,
    data
  });
}

export function subnetworkCircle(view: View, subnetwork: Subnetwork): HTMLElement {
  const depiction = depict(view, subnetwork);
  const {subtitle, legend, data} = depiction;
  return figure({
    name: "subnetwork-circle",
    title: `Subnetwork ${subnetwork.test.subnetwork}, by system`,
    subtitle,
    legend,
    maxPanelWidth: 560,
    render: (frame) => drawCircle(frame, view, depiction),
    data
  });
}

function drawCircle(
  {width, theme}: Frame,
  view: View,
  {members, drawn, look, describe}: ReturnType<typeof depict>
): Element {
  // Each system is followed by a gap of one place.
  const systems = groups(members, ({system}) => system);
  const places = systems.flatMap(([, own]) => [...own, undefined]);
  const angles = new Map(places.map((member, k) => [member?.node, (2 * Math.PI * (k + 1)) / places.length]));
  const angleOf = ({node}: Node) => angles.get(node)!;
  const namesNodes = places.length * (LABEL_SIZE + 1) < Math.PI * width * 0.56;
  const labels = namesNodes
    ? members.map((member) => ({text: member.name, angle: angleOf(member)}))
    : systems.map(([text, own]) => ({text, angle: (angleOf(own[0]) + angleOf(own.at(-1)!)) / 2}));
  const room = labelRoom(
    labels.map(({text}) => text),
    width * 0.2,
    LABEL_SIZE
  );
  const radius = width / 2 - room - 12;
  const at = (node: number) => pointRadial(angles.get(node)!, radius);

  const root = drawing(width, width);
  const body = root.append("g").attr("transform", `translate(${width / 2},${width / 2})`);
  const strongest = finiteT(drawn.at(-1)!.t);
  const curve = ({node_a, node_b}: Connection) => {
    const [[x0, y0], [x1, y1]] = [at(node_a), at(node_b)];
    // Near neighbours are joined by a shallow arc, and distant ones through the middle.
    const pull = 0.4 * (1 - Math.hypot(x1 - x0, y1 - y0) / (2 * radius));
    const point = (x: number, y: number) => `${x.toFixed(1)},${y.toFixed(1)}`;
    return `M${point(x0, y0)}Q${point(pull * (x0 + x1), pull * (y0 + y1))} ${point(x1, y1)}`;
  };
  body
    .append("g")
    .attr("class", "edges")
    .attr("fill", "none")
    .attr("stroke", signLook(view, strongest, theme).color)
    .attr("stroke-opacity", Math.min(0.75, 8 / Math.sqrt(drawn.length)))
    .selectAll()
    .data(drawn)
    .join("path")
    .attr("d", curve)
    .attr("stroke-width", ({t}) => 0.3 + 1.7 * (finiteT(t) / strongest) ** 2);
  const area = Math.min(44, ((2 * Math.PI * radius) / places.length) ** 2 / 2);
  body
    .append("g")
    .attr("class", "nodes")
    .attr("stroke", theme.background)
    .attr("stroke-width", 0.5)
    .selectAll()
    .data(members.map((member) => ({node: member.node, ...look(member, theme)!})))
    .join("path")
    .attr("transform", ({node}) => `translate(${at(node)})`)
    .attr("d", ({symbol, size}) => symbolPath(symbol, Math.max(8, area) * size))
    .attr("fill", ({color}) => color);
  body
    .append("g")
    .attr("font-size", LABEL_SIZE)
    .selectAll()
    .data(labels.filter(({angle}, k) => k === 0 || (angle - labels[k - 1].angle) * (radius + 10) >= LABEL_SIZE))
    .join("text")
    .attr(
      "transform",
      ({angle}) =>
        `rotate(${(angle * 180) / Math.PI - 90}) translate(${radius + 10},0)${angle > Math.PI ? " rotate(180)" : ""}`
    )
    .attr("text-anchor", ({angle}) => (angle > Math.PI ? "end" : "start"))
    .attr("dy", "0.32em")
    .text(({text}) => clip(text, room, LABEL_SIZE));
  const onPage = ({node}: Node) => at(node).map((offset) => offset + width / 2) as [number, number];
  return pointable(root.node()!, {find: nearest(members, onPage), describe});
}
