import {sort} from "d3";
import type {Manifest} from "../engine/tables/manifest.js";
import {POOLED, type Row, type Weighting} from "../engine/tables/schema.js";

/** The weightings that a reader sets against the plain mean. */
export type Weighted = Exclude<Weighting, "uniform">;

/** The values of a scan's `group` column. */
export function groupsOf({groups}: Pick<Manifest, "groups">): string[] {
  return groups.length > 0 ? groups.map(({name}) => name) : [POOLED];
}

/** Everyone, then each group. */
export function populationsOf({groups}: Pick<Manifest, "groups">): string[] {
  return [POOLED, ...groups.map(({name}) => name)];
}

export function populationLabel(population: string): string {
  return population === POOLED ? "Everyone" : population;
}

/** A population within a sentence. */
export function populationPhrase(population: string): string {
  return population === POOLED ? "the whole cohort" : `the ${population} group`;
}

/** "residual weights at rank 14" or "robust weights", within a sentence. */
export function weightsPhrase(weighting: Weighted, rank?: number): string {
  return `${weighting} weights${weighting === "residual" && rank !== undefined ? ` at rank ${rank}` : ""}`;
}

/** The nodes in the order in which matrices are drawn. */
export function bySystem(nodes: readonly Row<"nodes">[], {systems}: Pick<Manifest, "systems">): Row<"nodes">[] {
  const position = new Map(systems.map(({name}, i) => [name, i]));
  return sort(nodes, ({system}) => position.get(system));
}

export function edgeLabel({settings: {transform}}: Manifest): string {
  return {none: "Edge", "fisher-z": "Edge (Fisher's z)", log1p: "log(1 + edge)"}[transform];
}
