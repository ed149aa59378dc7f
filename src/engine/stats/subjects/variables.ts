import {group, range} from "d3-array";
import type {Headcount} from "./contrast.js";

/** What a design needs to know of one scan. */
export interface Participant {
  group: string | null;
  covariates: Record<string, number | string>;
  predictor?: number;
  moderator?: number | string;
  pair?: string;
  site?: string;
  family?: string;
}

export interface Design {
  people: readonly Participant[];
  /** The reference first. */
  groups: readonly string[];
  /** Of a moderator with categories, the reference first. */
  moderatorLevels?: readonly string[];
  variance?: "unequal" | "equal";
  /** The names of the columns, and of their file. */
  names: Partial<Record<"file" | "group" | "predictor" | "moderator" | "pair" | "site" | "family", string>>;
  /** What notices call a contrast and a column. */
  label?: Record<"contrast" | "column", (name: string) => string>;
}

/** The group, the predictor or the moderator, as one question sees it. */
export interface Factor {
  role: "group" | "predictor" | "moderator";
  column: string;
  /** The reference first; empty for a column of numbers. */
  levels: readonly string[];
  /** The levels that the question is about, the reference first. */
  compared: readonly string[];
  of(scan: number): number | string;
}

/** Those of the group, the predictor and the moderator that the design has, each with all its levels compared. */
export function factorsOf({
  people,
  groups,
  moderatorLevels = [],
  names
}: Design): Partial<Record<Factor["role"], Factor>> {
  const factor = (role: Factor["role"], levels: readonly string[]): Factor => {
    return {role, column: names[role]!, levels, compared: levels, of: (scan) => people[scan][role]!};
  };
  return {
    ...(groups.length > 1 && {group: factor("group", groups)}),
    ...(names.predictor !== undefined && {predictor: factor("predictor", [])}),
    ...(names.moderator !== undefined && {moderator: factor("moderator", moderatorLevels)})
  };
}

export function isNumeric({levels}: Factor): boolean {
  return levels.length === 0;
}

/** Whether a scan is at a compared level of every factor. */
export function isCompared(factors: readonly Factor[], scan: number): boolean {
  return factors.every((factor) => isNumeric(factor) || factor.compared.includes(factor.of(scan) as string));
}

/** Scans by individual. Without `pair`, each scan is one. */
export function byIndividual(people: readonly Participant[]): number[][] {
  return [...group(range(people.length), (scan) => people[scan].pair ?? scan).values()];
}

export function headcount(people: readonly Participant[], scans: readonly number[]): Headcount {
  const distinct = (key: (scan: number) => unknown) => new Set(scans.map(key)).size;
  const individual = (scan: number) => people[scan].pair ?? scan;
  return {
    people: distinct(individual),
    scans: scans.length,
    ...(people[0].family !== undefined && {families: distinct((scan) => people[scan].family)})
  };
}
