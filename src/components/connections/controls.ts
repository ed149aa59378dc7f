import {thresholdLadder} from "../../engine/stats/connections/components.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {type Control, bind, choice} from "../controls.js";
import {html} from "../dom.js";
import {plural} from "../format.js";
import {type Correction, corrections} from "./corrections.js";
import {type Connection, type NodeTest, type Subnetwork, type View, strongestFirst} from "./view.js";

export type Pair = [number, number];

export function survivorControl(): Control<Correction> {
  return choice("survivors", corrections, {label: "Correction", format: ({label}) => label, key: ({key}) => key});
}

/** Moves through the thresholds that were resampled. */
export function thresholdControl({settings}: Manifest): Control<number> {
  const ladder = thresholdLadder(settings.threshold);
  const input: HTMLInputElement = html`<input
    type="range"
    name="threshold"
    min="0"
    max=${ladder.length - 1}
    step="1"
  />`;
  const readout = html`<span class="readout" aria-hidden="true"></span>`;
  const element = html`<label class="control"
    ><span>Threshold</span><span class="slider">${input}${readout}</span></label
  >`;
  return bind("threshold", element, {
    fallback: settings.threshold[0],
    key: String,
    parse: (text) => ladder.find((threshold) => threshold === +text),
    read: () => ladder[input.valueAsNumber],
    show(threshold) {
      input.valueAsNumber = ladder.indexOf(threshold);
      input.ariaValueText = readout.textContent = String(threshold);
    }
  });
}

/** A subnetwork goes by its strongest edge, so that the choice follows it as the threshold moves. */
export function subnetworkControl(subnetworks: readonly Subnetwork[]): Control<Subnetwork> {
  return choice("subnetwork", subnetworks, {
    label: "Subnetwork",
    format: ({test}) => `No. ${test.subnetwork}: ${plural(test.edges, "connection")}`,
    key: ({edges: [{node_a, node_b}]}) => `${node_a}-${node_b}`
  });
}

export function nodeControl({nodes}: View, tests: readonly NodeTest[]): Control<number> {
  return choice(
    "node",
    nodes.map(({node}) => node),
    {label: "Node", value: strongestFirst(tests)[0]?.node, format: (node) => nodes[node].name}
  );
}

/** Any two nodes; at first those of the strongest connection. */
export function connectionControl({nodes}: View, [strongest]: readonly Connection[]): Control<Pair> {
  const menus = ["One node", "The other node"].map((label) => {
    const select: HTMLSelectElement = html`<select aria-label=${label}></select>`;
    for (const {name} of nodes) select.append(new Option(name));
    return select;
  });
  return bind<Pair>(
    "connection",
    html`<div class="control"><span>Connection</span><span class="pair">${menus}</span></div>`,
    {
      fallback: [strongest?.node_a ?? 0, strongest?.node_b ?? 1],
      key: (pair) => pair.join("-"),
      parse(text) {
        const pair = /^(\d+)-(\d+)$/.exec(text)?.slice(1).map(Number);
        return pair?.every((node) => node < nodes.length) ? (pair as Pair) : undefined;
      },
      read: () => menus.map(({selectedIndex}) => selectedIndex) as Pair,
      show: (pair) => menus.forEach((menu, k) => (menu.selectedIndex = pair[k]))
    }
  );
}
