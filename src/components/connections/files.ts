// A subnetwork as files for other programs.
import {csvFormatRows} from "npm:d3";
import {spreadsheetText} from "../../engine/tables/tsv.js";
import {html} from "../dom.js";
import {download} from "../download.js";
import {finiteT} from "./marks.js";
import {degreesOf} from "./subnetwork.js";
import type {Node, Subnetwork, View} from "./view.js";

/** The subnetwork's t among these nodes, and 0 elsewhere. */
function matrixOf({edges}: Subnetwork, nodes: readonly Node[]): number[][] {
  const placeOf = new Map(nodes.map(({node}, place) => [node, place]));
  const matrix = nodes.map(() => nodes.map(() => 0));
  for (const {node_a, node_b, t} of edges) {
    const [a, b] = [placeOf.get(node_a), placeOf.get(node_b)];
    if (a !== undefined && b !== undefined) matrix[a][b] = matrix[b][a] = +finiteT(t).toPrecision(7);
  }
  return matrix;
}

/**
 * BrainNet Viewer's pair of files, for the subnetwork's nodes that have a place. A node's line is x, y, z, its colour
 * (its system, from 1), its size (its connections) and a label, which must be one word.
 */
export function brainNetFiles({manifest, nodes}: View, subnetwork: Subnetwork): {node: string; edge: string} {
  const degrees = degreesOf(subnetwork);
  const members = nodes.filter(({node, x, y, z}) => degrees.has(node) && x !== null && y !== null && z !== null);
  const lines = (rows: unknown[][]) => rows.map((row) => `${row.join("\t")}\n`).join("");
  const describe = ({node, name, system, x, y, z}: Node) => {
    const color = manifest.systems.findIndex(({name}) => name === system) + 1;
    return [x, y, z, color, degrees.get(node), name.replace(/[\s#]+/g, "_") || "-"];
  };
  return {node: lines(members.map(describe)), edge: lines(matrixOf(subnetwork, members))};
}

/** Over all of the study's nodes, in their order, with their names along the top and the side. */
export function matrixFile({nodes}: View, subnetwork: Subnetwork): string {
  const names = nodes.map(({name}) => spreadsheetText(name));
  const rows = matrixOf(subnetwork, nodes).map((row, k) => [names[k], ...row.map(String)]);
  return `${csvFormatRows([["node", ...names], ...rows])}\n`;
}

export function saveButtons(view: View, subnetwork: Subnetwork, isPlaced: boolean): HTMLElement {
  const {contrast, threshold, subnetwork: number} = subnetwork.test;
  const stem = `${contrast} subnetwork ${number} at ${threshold}`;
  const button = (text: string, extension: string, content: () => string) =>
    html`<button type="button" onclick=${() => download(`${stem}.${extension}`, content())}>${text}</button>`;
  const brainNet = (["node", "edge"] as const).map((kind) =>
    button(`BrainNet .${kind}`, kind, () => brainNetFiles(view, subnetwork)[kind])
  );
  return html`<div class="control" data-save="subnetwork">
    <span>Save</span>
    <span class="pair"
      >${isPlaced ? brainNet : ""}${button("Matrix of t", "csv", () => `\ufeff${matrixFile(view, subnetwork)}`)}</span
    >
  </div>`;
}
