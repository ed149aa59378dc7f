import {sort, sum} from "npm:d3";
import * as named from "../engine/tables/labels.js";
import type {Contrast, Manifest} from "../engine/tables/manifest.js";
import {POOLED, type Row, type Weighting} from "../engine/tables/schema.js";
import {formatCount, paragraph, plural} from "./format.js";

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

let labels: named.Labels | undefined;

/** Sets the names that every sentence and figure of this page shows for coded groups, levels and columns. */
export function setNames(manifest: Pick<Manifest, "labels">): void {
  labels = manifest.labels;
}

/** "Everyone", "autism" or "group 2". */
export function populationLabel(population: string): string {
  return named.groupLabel(labels, population);
}

/** A population within a sentence: "the whole cohort", "the autism group" or "group 2". */
export function populationPhrase(population: string): string {
  return named.groupPhrase(labels, population);
}

/** A column of the participants table. */
export function columnLabel(column: string): string {
  return named.columnLabel(labels, column);
}

/** A column's level under that column's heading, where a bare code will do. */
export function levelLabel(column: string, level: string): string {
  return named.levelLabel(labels, column, level);
}

/** A column's level on its own: "female", or "session 2". */
export function levelPhrase(column: string, level: string): string {
  return named.levelPhrase(labels, column, level);
}

/** The weighting that a page first sets against the plain mean. */
export function weightedOf({weighting}: Pick<Manifest, "weighting">): Weighted {
  return weighting === "residual" ? weighting : "robust";
}

/** "residual weights at rank 14", "robust weights" or "equal weights", within a sentence. */
export function weightsPhrase(weighting: Weighting, rank?: number): string {
  if (weighting === "uniform") return "equal weights";
  return `${weighting} weights${weighting === "residual" && rank !== undefined ? ` at rank ${rank}` : ""}`;
}

/**
 * Who was studied, without taking scans for people: "90 scans of 48 people (control, 28 people; patient, 20 people)
 * from 2 sites". A scan goes by `noun`, and past `limit` groups they are only counted.
 */
export function cohortPhrase(
  {scans, people, families, sites, groups}: Manifest,
  noun: string,
  limit = Infinity
): string {
  const repeated = people < scans;
  // Where people are in several groups, as in before and after, the groups are of scans.
  const shared = sum(groups, (group) => group.people) > people;
  const size = (group: Manifest["groups"][number]) =>
    !repeated
      ? `n = ${formatCount(group.scans)}`
      : shared
        ? plural(group.scans, noun)
        : plural(group.people, "person", "people");
  const sizes = groups.map((group) => `${populationLabel(group.name)}, ${size(group)}`);
  const origins = [
    families !== undefined && families < people && plural(families, "family", "families"),
    sites !== undefined && plural(sites, "site")
  ].filter(Boolean);
  return paragraph(
    plural(scans, noun),
    repeated && `of ${plural(people, "person", "people")}`,
    groups.length > limit ? `in ${groups.length} groups` : groups.length > 1 && `(${sizes.join("; ")})`,
    origins.length > 0 && `from ${origins.join(" at ")}`
  );
}

/** The notices that limit the findings: all of them, or those that bear on one contrast. */
export function caveatsOf({notices}: Pick<Manifest, "notices">, contrast?: Contrast): Manifest["notices"] {
  return notices.filter(
    (notice) => notice.caveat && (!contrast || (notice.contrast ?? contrast.name) === contrast.name)
  );
}

/** The nodes in the order in which matrices are drawn. */
export function bySystem(nodes: readonly Row<"nodes">[], {systems}: Pick<Manifest, "systems">): Row<"nodes">[] {
  const position = new Map(systems.map(({name}, i) => [name, i]));
  return sort(nodes, ({system}) => position.get(system));
}

export function edgeLabel({settings: {transform}}: Manifest): string {
  return {none: "Edge", "fisher-z": "Edge (Fisher's z)", log1p: "log(1 + edge)"}[transform];
}
