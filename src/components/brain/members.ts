import {group} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {html} from "../dom.js";
import {formatCount} from "../format.js";
import {table} from "../table.js";

const SOURCES: Record<Manifest["systemsFrom"], string> = {
  atlas: "As the atlas table gives them.",
  names: "As the names of the nodes give them.",
  anatomy: "The lobes are model-labelled, by netcohort's rules on the regions' names. They are not part of the atlas.",
  communities: "Found as communities of the pooled average, without group labels and apart from the rank."
};

/** Lists the nodes of each system, and says where the systems come from. */
export function systemMembers(
  nodes: readonly Row<"nodes">[],
  {systemsFrom}: Pick<Manifest, "systemsFrom">
): HTMLElement {
  const rows = Array.from(
    group(nodes, ({system}) => system),
    ([system, members]) => ({
      system,
      nodes: members.length,
      names: members.map(({name}) => name).join(", ")
    })
  );
  return table(rows, {
    name: "system-members",
    title: "The nodes of each system",
    subtitle: SOURCES[systemsFrom],
    columns: [
      {label: "System", value: ({system}) => system},
      {label: "Nodes", value: ({nodes}) => formatCount(nodes), numeric: true},
      {label: "Names", value: ({names}) => html`<div style="white-space: normal; min-width: 14em">${names}</div>`}
    ],
    limit: 20
  });
}
