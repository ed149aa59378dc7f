/** Tables hold the codes of the participants table. These functions give the names that a reader sees instead. */

import {ANY_GROUP, POOLED} from "./schema.js";

export interface Labels {
  /** Names for columns. */
  columns: Record<string, string>;
  /** For each column, names for its levels. Every level of the group and the moderator is here, if only as itself. */
  levels: Record<string, Record<string, string>>;
  /** The units of columns of numbers. */
  units?: Record<string, string>;
  /** The study's `group` column. */
  group?: string;
  /** Its `moderator` column. */
  moderator?: string;
}

/** In the table `balance`, the level that stands for all those that too few people have to be named. */
export const RARE_LEVELS = "(rare)";

/** "site" for SITE_ID. A column without a label keeps its name. */
export function columnLabel(labels: Labels | undefined, column: string): string {
  return own(labels?.columns, column) ?? column;
}

/** A level under its column's heading: "female", or a bare "2". */
export function levelLabel(labels: Labels | undefined, column: string | undefined, level: string): string {
  return own(own(labels?.levels, column), level) ?? level;
}

/** A level that must stand alone: "female" or "post", but "session 2". */
export function levelPhrase(labels: Labels | undefined, column: string, level: string): string {
  const label = levelLabel(labels, column, level);
  return isCode(label) ? `${columnLabel(labels, column)} ${label}` : label;
}

/** A group or `pooled`, as a name in a legend, a heading or "higher in …": "autism", "group 2" or "Everyone". */
export function groupLabel(labels: Labels | undefined, group: string): string {
  if (group === POOLED) return "Everyone";
  const label = levelLabel(labels, labels?.group, group);
  return isCode(label) ? `group ${label}` : label;
}

/** A group or `pooled`, within a sentence: "the autism group", "group 2" or "the whole cohort". */
export function groupPhrase(labels: Labels | undefined, group: string): string {
  if (group === POOLED) return "the whole cohort";
  const label = groupLabel(labels, group);
  return /^group\b/i.test(label) ? label : /\bgroup$/i.test(label) ? `the ${label}` : `the ${label} group`;
}

/** A value of the tables' `contrast` column: "autism - control", "group 2 - group 1" or "(autism - control) × age". */
export function contrastLabel(labels: Labels | undefined, contrast: string): string {
  const difference = (term: string, column: string | undefined, name: (level: string) => string) => {
    const levels = Object.keys(own(labels?.levels, column) ?? {});
    for (const a of levels) {
      const b = levels.find((b) => term === `${a} - ${b}` || term === `(${a} - ${b})`);
      if (b === undefined) continue;
      return term === `${a} - ${b}` ? `${name(a)} - ${name(b)}` : `(${name(a)} - ${name(b)})`;
    }
  };
  const ofGroups = (term: string) => difference(term, labels?.group, (group) => groupLabel(labels, group));
  const {moderator} = labels ?? {};
  const ofLevels = (term: string) => difference(term, moderator, (level) => levelPhrase(labels, moderator!, level));
  // Groups and the moderator may share codes, and only the first factor of a product can be of groups.
  const factor = (term: string, k: number) => {
    if (term === ANY_GROUP) return term;
    if (term === `any ${moderator}`) return `any ${columnLabel(labels, moderator!)}`;
    return (k === 0 ? ofGroups(term) : undefined) ?? ofLevels(term) ?? columnLabel(labels, term);
  };
  if (moderator !== undefined && contrast.startsWith(`${moderator}: `)) {
    const levels = difference(contrast.slice(moderator.length + 2), moderator, (one) =>
      levelLabel(labels, moderator, one)
    );
    if (levels) return `${columnLabel(labels, moderator)}: ${levels}`;
  }
  return ofGroups(contrast) ?? own(labels?.columns, contrast) ?? contrast.split(" × ").map(factor).join(" × ");
}

/** Whether a level says nothing by itself: a number, or one letter. */
export function isCode(level: string): boolean {
  return /^([-+]?\d+([.,]\d+)?|[a-z])$/i.test(level);
}

function own<T>(record: Record<string, T> | undefined, key: string | undefined): T | undefined {
  return record && key !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}
