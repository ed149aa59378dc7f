import type {Notice} from "../../notice.js";
import {listed, quoted} from "../../problems.js";
import {type Labels, isCode} from "../../tables/labels.js";
import type {Study} from "../settings.js";
import {columnKey} from "../sheets/table.js";
import {levelKey} from "../sheets/values.js";
import type {Dictionary} from "./dictionary.js";

/** A column that a report may name. */
export interface Nameable {
  name: string;
  /** As the results spell them; none for a measure. */
  levels: string[];
}

/** What the whole table holds, so that a label for something that the study leaves out is not taken for another's. */
interface Unused {
  columns: string[];
  groups: string[];
}

/** Settles which column or level each entry of `labels` names. They override those of a BIDS participants.json. */
export function resolveLabels(
  study: Study,
  columns: Nameable[],
  unused: Unused,
  dictionary: Dictionary,
  notices: Notice[]
): Labels {
  const warn = (text: string, detail?: string) => notices.push({level: "warning", key: "labels", text, detail});
  const names = new Map<string, string>();
  const units = new Map<string, string>();
  const levels = new Map(columns.map(({name}) => [name, new Map<string, string>()]));
  const nameLevel = (column: Nameable, code: string, label: string) => {
    const level = levelIn(column, code);
    if (level !== undefined) levels.get(column.name)!.set(level, label);
  };

  for (const column of columns) {
    const entry = dictionary.get(columnKey(column.name));
    if (entry?.name) names.set(column.name, entry.name);
    if (entry?.units && !column.levels.length) units.set(column.name, entry.units);
    for (const [code, label] of entry?.levels ?? []) nameLevel(column, code, label);
  }

  const strays: string[] = [];
  const columnOf = (key: string) => columns.find(({name}) => columnKey(name) === columnKey(key));
  const inTable = (key: string) => unused.columns.some((name) => columnKey(name) === columnKey(key));
  const isGroup = (key: string) => unused.groups.some((group) => levelKey(group) === levelKey(key));
  const entries = Object.entries(study.labels);
  const codes = entries.filter(([key, label]) => typeof label === "string" && isCode(key) && !inTable(key));
  // Codes such as 1 and 2 recur in many columns, so together they name one: the group's, or the only one that has all.
  const holders = (key: string) => {
    if (isGroup(key)) return columns.filter(({name}) => name === study.group);
    const alike = codes.map(([code]) => code).filter((code) => isCode(key) && isNaN(+code) === isNaN(+key));
    if (alike.some(isGroup)) return [];
    return columns.filter((column) => [key, ...alike].every((code) => levelIn(column, code) !== undefined));
  };
  for (const [key, label] of entries) {
    if (typeof label !== "string") continue;
    const column = columnOf(key);
    if (column) names.set(column.name, label);
    if (inTable(key) && !isGroup(key)) continue;
    const [holder, ...rivals] = holders(key);
    if (!holder) strays.push(key);
    else if (!rivals.length) nameLevel(holder, key, label);
    else {
      const both = listed([holder, ...rivals].map(({name}) => name));
      warn(
        `A label was not used, because its code is in several columns (${both}).`,
        `Put it under its column, as in labels: {${holder.name}: {${key}: ${label}}}.`
      );
    }
  }
  for (const [key, nested] of entries) {
    if (typeof nested === "string") continue;
    const column = columnOf(key);
    if (!column && !inTable(key)) strays.push(key);
    if (!column) continue;
    for (const [code, label] of Object.entries(nested)) {
      if (code === "name" && levelIn(column, code) === undefined) names.set(column.name, label);
      else nameLevel(column, code, label);
    }
  }
  if (strays.length) {
    warn(
      "Some labels were not used, because they name no column and no group.",
      `${listed(strays.map(quoted))}. Put another column's codes under it, as in labels: {SEX: {1: male, 2: female}}.`
    );
  }

  for (const {name, levels: all} of columns) {
    const given = levels.get(name)!;
    if (new Set(all.map((level) => levelKey(given.get(level) ?? level))).size < all.length) {
      warn(`The labels of ${name} were not used, because they give two of its levels one name.`);
      given.clear();
    }
    if (name === study.group || name === study.moderator)
      for (const level of all) given.set(level, given.get(level) ?? level);
  }
  const named = [...levels].filter(([, {size}]) => size);
  return {
    columns: Object.fromEntries(names),
    levels: Object.fromEntries(named.map(([name, given]) => [name, Object.fromEntries(given)])),
    ...(units.size > 0 && {units: Object.fromEntries(units)}),
    ...(study.group !== undefined && {group: study.group}),
    ...(study.moderator !== undefined && {moderator: study.moderator})
  };
}

function levelIn({levels}: Nameable, code: string): string | undefined {
  return levels.find((level) => levelKey(level) === levelKey(code));
}
