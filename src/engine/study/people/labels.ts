import type {Notice} from "../../notice.js";
import {listed, quoted} from "../../problems.js";
import {type Labels, isCode} from "../../tables/labels.js";
import type {Study} from "../settings.js";
import {type Table, columnKey} from "../sheets/table.js";
import {isBlank, levelKey} from "../sheets/values.js";
import type {Dictionary} from "./dictionary.js";
import type {Trait} from "./traits.js";

/** A column that a report may name, and the names that it has been given so far. */
interface Column {
  name: string;
  /** Its levels, by `levelKey`. */
  holds: Set<string>;
  /** Every way in which the table and the study spell them. */
  spellings: string[];
  label?: string;
  units?: string;
  /** By `levelKey`. */
  levels: Map<string, string>;
}

/** Settles which column or level each entry of `labels` names. They override those of a BIDS participants.json. */
export function resolveLabels(
  study: Study,
  table: Table,
  named: {name: string; index: number}[],
  dictionary: Dictionary,
  notices: Notice[]
): Labels {
  const warn = (text: string, advice: string, detail?: string) =>
    notices.push({level: "warning", key: "labels", text, advice, ...(detail && {detail})});
  const columns = Array.from(new Map(named.map(({name, index}) => [name, index])), ([name, index]): Column => {
    const cells = [...new Set(table.rows.map(({cells}) => cells[index]))].filter((cell) => !isBlank(cell));
    const chosen =
      (name === study.group && study.compare) || (name === study.moderator && study.moderator_levels) || [];
    const {name: label, units, levels = []} = dictionary.get(columnKey(name)) ?? {};
    const given = new Map(levels.map(([code, label]) => [levelKey(code), label]));
    const spellings = [...cells, ...cells.map(levelKey), ...chosen];
    return {name, holds: new Set(cells.map(levelKey)), spellings, label, units, levels: given};
  });

  const strays: string[] = [];
  const group = columns.find(({name}) => name === study.group);
  const isHeading = (key: string) => table.columns.some((name) => columnKey(name) === columnKey(key));
  const entries = Object.entries(study.labels);
  const bare = entries.flatMap(([key, label]) => (typeof label === "string" && !isHeading(key) ? levelKey(key) : []));
  for (const [key, label] of entries) {
    const column = columns.find(({name}) => columnKey(name) === columnKey(key));
    if (typeof label !== "string") {
      if (!isHeading(key)) strays.push(key);
      for (const [code, own] of column ? Object.entries(label) : []) {
        if (code === "name" && !column!.holds.has(code)) column!.label = own;
        else column!.levels.set(levelKey(code), own);
      }
    } else if (isHeading(key) && !group?.holds.has(levelKey(key))) {
      if (column) column.label = label;
    } else {
      const owner = ownerOf(levelKey(key), bare, columns, group);
      if (!owner) strays.push(key);
      // A label under its own column stands, whichever comes first.
      else if (!isNested(study, owner.name, key)) owner.levels.set(levelKey(key), label);
    }
  }
  if (strays.length) {
    warn(
      "Some labels were not used, because they name no column, no group and no level of just one column.",
      "Put a column's codes under its name, as in labels: {SEX: {1: male, 2: female}}.",
      listed(strays.map(quoted))
    );
  }
  for (const {name, holds, levels} of columns) {
    if (new Set([...holds].map((level) => levelKey(levels.get(level) ?? level))).size === holds.size) continue;
    warn(
      `The labels of the levels of ${name} were not used, because two would have one name.`,
      "To merge levels, give them one code in the table."
    );
    levels.clear();
  }

  const byName = <T>(value: (column: Column) => T | undefined) =>
    Object.fromEntries(columns.flatMap((column) => (value(column) ? [[column.name, value(column)!]] : [])));
  const spelt = ({spellings, levels}: Column) =>
    spellings.flatMap((level) => (levels.has(levelKey(level)) ? [[level, levels.get(levelKey(level))!]] : []));
  return {
    columns: byName(({label}) => label),
    levels: byName((column) => (column.levels.size ? Object.fromEntries(spelt(column)) : undefined)),
    units: byName(({units}) => units),
    group: study.group
  };
}

/**
 * The column that a bare key labels. Codes such as 1 and 2 recur in many columns, so they are judged together: they
 * are the groups' if they fit them, and another column's only if it alone has them all and none could be a group's.
 */
function ownerOf(key: string, bare: string[], columns: Column[], group?: Column): Column | undefined {
  const alike = isCode(key) ? bare.filter((code) => isCode(code) && isNaN(+code) === isNaN(+key)) : [key];
  const ofGroups = alike.filter((code) => group?.holds.has(code));
  const others = columns.filter((column) => column !== group);
  if (ofGroups.includes(key)) {
    const fits = ofGroups.length === alike.length || ofGroups.length === group!.holds.size;
    return fits || !others.some(({holds}) => alike.every((code) => holds.has(code))) ? group : undefined;
  }
  const rest = alike.filter((code) => !ofGroups.includes(code));
  const holders = others.filter(
    ({holds}) => rest.every((code) => holds.has(code)) && !ofGroups.some((code) => holds.has(code))
  );
  const exact = holders.filter(({holds}) => holds.size === rest.length);
  const [owner, rival] = exact.length || isCode(key) ? exact : holders;
  return rival ? undefined : owner;
}

function isNested({labels}: Study, column: string, code: string): boolean {
  return Object.entries(labels).some(
    ([key, own]) => typeof own !== "string" && columnKey(key) === columnKey(column) && Object.hasOwn(own, code)
  );
}

/** The labels of only what a report shows, with the levels spelt as its tables spell them. */
export function labelsInUse(study: Study, all: Labels, groups: string[], traits: Trait[]): Labels {
  const columns = [{name: study.group ?? "", levels: groups}, ...traits].flatMap(({name, levels = []}) => {
    const given = new Map(Object.entries(Object.hasOwn(all.levels, name) ? all.levels[name] : {}));
    // The names of contrasts are made of these levels, and can only be taken apart by knowing them.
    const kept = name === study.group || name === study.moderator ? levels : levels.filter((level) => given.has(level));
    return kept.length ? [[name, Object.fromEntries(kept.map((level) => [level, given.get(level) ?? level]))]] : [];
  });
  return {
    columns: all.columns,
    levels: Object.fromEntries(columns),
    ...(Object.keys(all.units ?? {}).length > 0 && {units: all.units}),
    ...(study.group !== undefined && {group: study.group}),
    ...(study.moderator !== undefined && {moderator: study.moderator})
  };
}
