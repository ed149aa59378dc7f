// What every figure of one contrast shares, and its tables as the figures want them.
import {descending, greatest, sort} from "npm:d3";
import {type Component, components} from "../../engine/stats/connections/components.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import type {Level} from "../../engine/tables/schemas/connections.js";
import {contrastLabel} from "../cells/phrases.js";
import {memo} from "../memo.js";
import type {Finding} from "./levels.js";

export type Node = Row<"nodes">;
export type Connection = Row<"connection_tests">;
export type NodeTest = Row<"node_tests">;

export interface View {
  manifest: Manifest;
  contrast: Contrast;
  nodes: readonly Node[];
  findings: Record<Level, Finding>;
}

export function viewOf(
  manifest: Manifest,
  contrast: Contrast,
  nodes: readonly Node[],
  levels: readonly Finding[]
): View {
  const own = levels.filter((finding) => finding.contrast === contrast.name);
  const findings = Object.fromEntries(own.map((finding) => [finding.level, finding])) as View["findings"];
  return {manifest, contrast, nodes, findings};
}

/** What a figure's subtitle opens with. */
export function heading({contrast}: View): string {
  return `${contrastLabel(contrast)}.`;
}

export function connectionName({nodes}: View, {node_a, node_b}: Pick<Connection, "node_a" | "node_b">): string {
  return `${nodes[node_a].name} – ${nodes[node_b].name}`;
}

export function strongestFirst<T extends {t: number}>(tests: readonly T[]): T[] {
  return sort(tests, (a, b) => descending(Math.abs(a.t), Math.abs(b.t)));
}

/** A row of `subnetwork_sweep` with its edges, strongest first. */
export interface Subnetwork {
  test: Row<"subnetwork_sweep">;
  edges: Connection[];
  nodes: Component["nodes"];
}

/** One contrast's subnetworks at each threshold. The engine found them in the same way, and so in the same order. */
export function subnetworksOf(
  connections: readonly Connection[],
  sweep: readonly Row<"subnetwork_sweep">[]
): (threshold: number) => Subnetwork[] {
  return memo((threshold) => {
    const tests = sweep.filter((test) => test.threshold === threshold);
    return components(connections, threshold).map(({edges, nodes}, k) => ({
      test: tests[k],
      edges: strongestFirst(edges),
      nodes
    }));
  });
}

/** What a subnetwork is at another threshold: the one that holds it, or the largest of its pieces. */
export function counterpart({edges}: Subnetwork, others: readonly Subnetwork[]): Subnetwork | undefined {
  const own = new Set(edges);
  return greatest(
    others.filter((other) => other.edges.some((edge) => own.has(edge))),
    ({test}) => test.edges
  );
}
