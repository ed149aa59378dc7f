import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {hasCoordinates} from "../brain.js";
import {type Loaded, rowsOf} from "../data.js";
import {optionsOf} from "../figure.js";
import type {MainFigure} from "../main-figures.js";
import {corrections} from "./corrections.js";
import {nodeBrains, nodeStrips} from "./nodes.js";
import {subnetworkBrains, subnetworkCircle} from "./subnetwork.js";
import {tMatrix} from "./t-matrix.js";
import {subnetworksOf, viewOf} from "./view.js";

export interface ConnectionTables {
  nodes: readonly Row<"nodes">[];
  levels: readonly Row<"levels">[];
  node_tests: Loaded<"node_tests">;
  subnetworks: Loaded<"subnetworks">;
  connection_tests: Loaded<"connection_tests">;
}

/** A figure for each of the nodes, the subnetworks and the connections where something was found. */
export function connectionFigures(manifest: Manifest, tables: ConnectionTables, contrast: Contrast): MainFigure[] {
  const view = viewOf(manifest, contrast, tables.nodes, tables.levels);
  const {nodes, subnetworks, connections} = view.findings;
  const own = {contrast: contrast.name};
  const isPlaced = hasCoordinates(tables.nodes);
  const edges = subnetworks.found + connections.found > 0 ? rowsOf(tables.connection_tests, own) : [];
  const largest = () => subnetworksOf(edges, rowsOf(tables.subnetworks, own))(subnetworks.threshold!)[0];
  const figures: [card: HTMLElement | false, note: string][] = [
    [nodes.found > 0 && (isPlaced ? nodeBrains : nodeStrips)(view, rowsOf(tables.node_tests, own)), ""],
    [
      subnetworks.found > 0 && (isPlaced ? subnetworkBrains : subnetworkCircle)(view, largest()),
      " The subnetwork's p is no evidence for any one of its connections."
    ],
    [connections.found > 0 && tMatrix(view, edges, corrections[0]), ""]
  ];
  const suffix =
    manifest.contrasts.length > 1 ? `-${manifest.contrasts.findIndex(({name}) => name === contrast.name) + 1}` : "";
  return figures.flatMap(([card, note]) => {
    if (!card) return [];
    const options = optionsOf(card);
    return {
      options: {...options, name: options.name + suffix},
      caption: `${options.title}. ${options.subtitle}${note}`,
      columns: 2
    };
  });
}
