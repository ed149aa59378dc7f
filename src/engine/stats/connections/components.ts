import {descending, group, range, rollup, sort, sum, union} from "d3-array";
import {LARGEST_T} from "./constants.js";

const LADDER = [...range(2, 5, 0.25), 5, 5.5, 6];

/** The thresholds that a reader can move through: the study's own among the usual ones, in rising order. */
export function thresholdLadder(own: readonly number[]): number[] {
  return sort(union(own, LADDER));
}

export interface Edge {
  node_a: number;
  node_b: number;
  t: number;
}

/** Edges of one sign beyond a threshold, each of which can be reached from the others. */
export interface Component<E extends Edge = Edge> {
  sign: 1 | -1;
  edges: E[];
  /** In rising order. */
  nodes: number[];
  /** Σ (|t| − threshold). */
  intensity: number;
}

/** |t| as the resamples have it, and as a report stores it: in single precision. */
export function sizeOf(t: number): number {
  return Math.min(LARGEST_T, Math.abs(Math.fround(t)));
}

/** The subnetworks of the network-based statistic (Zalesky, Fornito and Bullmore 2010), by extent and then intensity. */
export function components<E extends Edge>(edges: readonly E[], threshold: number): Component<E>[] {
  const bound = Math.fround(threshold);
  const strong = edges.filter(({t}) => sizeOf(t) > bound);
  const bySign = rollup(strong, connected, ({t}) => (t > 0 ? 1 : -1) as 1 | -1);
  return [...bySign]
    .flatMap(([sign, parts]) =>
      parts.map((part) => ({
        sign,
        edges: part,
        nodes: nodesOf(part),
        intensity: sum(part, ({t}) => sizeOf(t) - bound)
      }))
    )
    .sort((a, b) => descending(a.edges.length, b.edges.length) || descending(a.intensity, b.intensity));
}

function connected<E extends Edge>(edges: E[]): E[][] {
  const parents: number[] = [];
  const find = (node: number): number => {
    while (parents[node] !== undefined) node = parents[node] = parents[parents[node]] ?? parents[node];
    return node;
  };
  for (const {node_a, node_b} of edges) {
    const [a, b] = [find(node_a), find(node_b)];
    if (a !== b) parents[b] = a;
  }
  return [...group(edges, ({node_a}) => find(node_a)).values()];
}

function nodesOf(edges: readonly Edge[]): number[] {
  const nodes = new Set<number>();
  for (const {node_a, node_b} of edges) nodes.add(node_a).add(node_b);
  return [...nodes].sort((a, b) => a - b);
}
