import {directions} from "../cells/phrases.js";
import type {Control} from "../controls.js";
import {formatCount, formatNumber, formatP} from "../format.js";
import {chooser} from "../prose.js";
import {type TableColumn, table} from "../table.js";
import type {Pair} from "./controls.js";
import {type Finding, beyond, fdrFloorOf, floorOf} from "./levels.js";
import {namedNodes} from "./nodes.js";
import {withNames} from "./t-matrix.js";
import {
  type Connection,
  type NodeTest,
  type Subnetwork,
  type View,
  connectionName,
  heading,
  strongestFirst
} from "./view.js";

function numbers<R>(
  label: string,
  of: (row: R) => number | null,
  format: (value: number) => string = formatNumber
): TableColumn<R> {
  return {label, value: (row) => (of(row) === null ? "–" : format(of(row)!)), sort: of, numeric: true};
}

function resampledP<R>(label: string, of: (row: R) => number, finding: Finding): TableColumn<R> {
  return numbers(label, of, (p) => formatP(p, floorOf(finding)));
}

function effectColumns({contrast}: View, finding: Finding): TableColumn<NodeTest | Connection>[] {
  type Test = NodeTest | Connection;
  const estimates = [numbers<Test>("Estimate", ({estimate}) => estimate), numbers<Test>("SE", ({se}) => se)];
  return [
    ...(contrast.kind === "omnibus" ? [] : estimates),
    numbers("t", ({t}) => t),
    numbers("Uncorrected p", ({p}) => p, formatP),
    numbers(
      "FDR q",
      ({q_resampled}) => q_resampled,
      (q) => formatP(q, fdrFloorOf(finding))
    ),
    resampledP("Family-wise p", ({p_fwer}) => p_fwer, finding)
  ];
}

export function nodeTable(view: View, tests: readonly NodeTest[], control: Control<number>): HTMLElement {
  return table(namedNodes(view, strongestFirst(tests)), {
    name: "node-tests",
    title: "Every node",
    subtitle: `${heading(view)} The largest |t| first.`,
    columns: [
      {label: "Node", value: ({name, node}) => chooser(name, control, node), sort: ({name}) => name},
      {label: "System", value: ({system}) => system, sort: ({system}) => system},
      ...effectColumns(view, view.findings.nodes)
    ],
    search: ({name, system}) => `${name} ${system}`
  });
}

/** `connections` come strongest first. */
export function connectionTable(view: View, connections: readonly Connection[], control: Control<Pair>): HTMLElement {
  const {nodes, contrast, findings} = view;
  const systems = ({node_a, node_b}: Connection) => `${nodes[node_a].system} – ${nodes[node_b].system}`;
  const name = (row: Connection) => connectionName(view, row);
  return table<Connection>(
    connections.map((one) => withNames(view, one)),
    {
      name: "connection-tests",
      title: "Every connection",
      subtitle: `${heading(view)} The largest |t| first. Subnetworks are those at ${beyond(findings.subnetworks.threshold!, contrast)}.`,
      columns: [
        {label: "Connection", value: (row) => chooser<Pair>(name(row), control, [row.node_a, row.node_b]), sort: name},
        {label: "Systems", value: systems, sort: systems},
        ...effectColumns(view, findings.connections),
        resampledP("TFNBS p", ({p_tfnbs}) => p_tfnbs, findings.connections),
        numbers("Subnetwork", ({subnetwork}) => subnetwork, formatCount)
      ],
      search: (row) => `${name(row)} ${systems(row)}`
    }
  );
}

export function subnetworkTable(
  view: View,
  subnetworks: readonly Subnetwork[],
  control: Control<Subnetwork>
): HTMLElement {
  type Test = Subnetwork["test"];
  const [up = "any", down = ""] = directions(view.contrast) ?? [];
  const direction = (test: Test) => (test.direction === "lower" ? down : up);
  const whole = ({subnetwork}: Test) => subnetworks[subnetwork - 1];
  return table(
    subnetworks.map(({test}) => test),
    {
      name: "subnetworks",
      title: `Every subnetwork at ${beyond(subnetworks[0].test.threshold, view.contrast)}`,
      subtitle: `${heading(view)} Extent counts connections, and intensity adds up how far each passes the threshold. Both p-values are family-wise. Search by a node's name.`,
      columns: [
        {
          label: "Subnetwork",
          value: (test) => chooser(`No. ${test.subnetwork}`, control, whole(test)),
          sort: ({subnetwork}) => subnetwork
        },
        {label: "Direction", value: direction, sort: direction},
        numbers("Extent", ({edges}) => edges, formatCount),
        numbers("Nodes", ({nodes}) => nodes, formatCount),
        numbers("Intensity", ({intensity}) => intensity),
        resampledP("p by extent", ({p_fwer}) => p_fwer, view.findings.subnetworks),
        resampledP("p by intensity", ({p_intensity}) => p_intensity, view.findings.subnetworks)
      ],
      limit: 5,
      search: (test) => [direction(test), ...whole(test).nodes.map((node) => view.nodes[node].name)].join(" ")
    }
  );
}
