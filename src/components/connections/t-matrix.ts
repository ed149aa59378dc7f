import {select} from "npm:d3";
import {packedIndex, packedLength} from "../../engine/linalg/packed.js";
import {ALPHA} from "../../engine/tables/schemas/connections.js";
import {type LegendEntry, figure} from "../figure.js";
import {formatP, plural} from "../format.js";
import {matrixLayout, matrixPlot} from "../matrix.js";
import {bySystem} from "../study.js";
import type {Pair} from "./controls.js";
import type {Correction} from "./corrections.js";
import {fdrFloorOf, floorOf} from "./levels.js";
import {describeT, finiteT, signLook, tLabel, tScale} from "./marks.js";
import {type Connection, type View, connectionName, heading} from "./view.js";

/** A survivor's mark is at least this wide, so that one among 80,000 can be seen. */
const SMALLEST_MARK = 3;

/** Looks a connection up by its nodes, in either order. */
export function connectionFinder(
  {nodes}: View,
  connections: readonly Connection[]
): (pair: Pair) => Connection | undefined {
  const byEntry = new Array<Connection | undefined>(packedLength(nodes.length));
  for (const one of connections) byEntry[packedIndex(one.node_a, one.node_b)] = one;
  return ([i, j]) => byEntry[packedIndex(i, j)];
}

/** Every t below the diagonal, and above it those that survive the correction. */
export function tMatrix(
  view: View,
  connections: readonly Connection[],
  {column, rule}: Correction,
  choose?: (pair: Pair) => void
): HTMLElement {
  const {manifest, nodes, findings} = view;
  const order = bySystem(nodes, manifest).map(({node}) => node);
  const placeOf = new Map(order.map((node, place) => [node, place]));
  const find = connectionFinder(view, connections);
  const values = new Float32Array(packedLength(nodes.length)).fill(NaN);
  for (const {node_a, node_b, t} of connections) values[packedIndex(node_a, node_b)] = finiteT(t);
  const scale = tScale(view, connections);
  const survivors = connections.filter((one) => one[column] <= ALPHA);
  const bySign = [1, -1]
    .map((sign) => ({sign, own: survivors.filter(({t}) => Math.sign(t) === sign)}))
    .filter(({own}) => own.length > 0);
  const floor = (column === "q_resampled" ? fdrFloorOf : floorOf)(findings.connections);
  const describe = (node_a: number, node_b: number) => {
    const one = find([node_a, node_b]);
    const name = connectionName(view, {node_a, node_b});
    return one ? [name, describeT(one.t), `Corrected p: ${formatP(one[column], floor)}`] : [name, "Not tested"];
  };
  const above =
    survivors.length === 0
      ? `Above it nothing is marked: none has`
      : `Above it, the ${plural(survivors.length, "connection")} with`;
  return figure({
    name: "connection-matrix",
    title: "The t of every connection",
    subtitle: `${heading(view)} Below the diagonal, every t. ${above} ${rule}.`,
    caption: choose && "Click a connection to see its effect.",
    legend: (theme): LegendEntry[] => [
      scale.legend(tLabel(view), theme),
      ...bySign
        .map(({sign}) => signLook(view, sign, theme))
        .map(({label, color}) => ({label: `Survives: ${label[0].toLowerCase()}${label.slice(1)}`, color})),
      ...(findings.connections.untested > 0 ? [{label: "Not tested", color: theme.faint}] : [])
    ],
    ...matrixLayout(manifest.systems),
    maxPanelWidth: 680,
    render(frame) {
      const matrix = {
        rows: order,
        columns: order,
        values,
        scale,
        describe,
        choose: choose && ((i: number, j: number) => choose([i, j]))
      };
      const plot = matrixPlot(frame, matrix, manifest.systems);
      const image = plot.querySelector("image")!;
      const size = image.width.baseVal.value;
      const step = size / order.length;
      const side = Math.max(step, SMALLEST_MARK);
      const square = ({node_a, node_b}: Connection) => {
        const [a, b] = [placeOf.get(node_a)!, placeOf.get(node_b)!];
        const [x, y] = [Math.max(a, b), Math.min(a, b)].map((place) => ((place + 0.5) * step - side / 2).toFixed(1));
        return `M${x},${y}h${side.toFixed(1)}v${side.toFixed(1)}h-${side.toFixed(1)}z`;
      };
      const upper = select(image.parentElement)
        .insert("g", () => image.nextElementSibling)
        .attr("pointer-events", "none");
      const stairs = order.map((_, k) => `V${((k + 1) * step).toFixed(2)}H${((k + 1) * step).toFixed(2)}`).join("");
      upper.append("path").attr("d", `M0,0${stairs}V0z`).attr("fill", frame.theme.background);
      upper
        .append("g")
        .attr("class", "survivors")
        .selectAll()
        .data(bySign)
        .join("path")
        .attr("d", ({own}) => own.map(square).join(""))
        .attr("fill", ({sign}) => signLook(view, sign, frame.theme).color);
      return plot;
    },
    data: () => connections.map((one) => withNames(view, one))
  });
}

/** A connection's row for a saved table. */
export function withNames({nodes}: View, connection: Connection): Connection & {name_a: string; name_b: string} {
  return {name_a: nodes[connection.node_a].name, name_b: nodes[connection.node_b].name, ...connection};
}
