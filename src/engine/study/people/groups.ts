import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {count, listed, quoted} from "../../problems.js";
import {nearest, suggest} from "../suggest.js";
import type {Study} from "../settings.js";
import {isBlank, levelKey, naturalSort, unifySpelling} from "../sheets/values.js";

const CONTROL =
  /^(healthy[ _-]?)?(controls?|ctrl|ctl|con|hc|nc|cn|td|tdc|healthy|typical|placebo|sham|baseline|pre|wt|wild[ _-]?type)$/i;

/** A column's levels, with one that names a control group first. */
export function levelsOf(cells: string[]): string[] {
  const levels = naturalSort(new Set(unifySpelling(cells.filter((cell) => !isBlank(cell)))));
  return [...levels.filter(isControl), ...levels.filter((level) => !isControl(level))];
}

export function isControl(level: string): boolean {
  return CONTROL.test(level);
}

/** Gives each person their group, or undefined if they are in none that the study compares. */
export function assignGroups(
  {group, compare}: Study,
  cells: string[],
  ids: string[],
  notices: Notice[],
  problems: Problem[]
): {groups: string[]; assigned: (string | undefined)[]} {
  const levels = levelsOf(cells);
  const groups = compare ?? levels;
  const byKey = new Map(groups.map((level) => [levelKey(level), level]));
  const assigned = cells.map((cell) => byKey.get(levelKey(cell)));
  const used = new Set(assigned);
  const before = problems.length;
  const report = (cause: string, remedy: string) => problems.push({place: `column ${group}`, cause, remedy});
  if (byKey.size < groups.length) report("compare names a group twice.", "Name each group once.");
  else {
    for (const level of groups.filter((level) => !used.has(level))) {
      report(
        `Nobody with a scan is in the group ${quoted(level)}, which compare names.`,
        suggest(level, levels, "groups")
      );
    }
  }
  if (byKey.has("pooled")) {
    report(`A group is named "pooled", which the results use for everyone together.`, "Give that group another name.");
  }
  if (!groups.length) report("The column is empty.", "Fill it in, or remove group from the study.");
  if (!compare && groups.length > 20) {
    report(
      `There are ${count(groups.length)} groups.`,
      "Choose some with compare. For a continuous measure, use predictor."
    );
  }
  // While the groups are in doubt, anyone may be in the study.
  if (problems.length > before) return {groups: levels, assigned: cells};

  const tell = (level: Notice["level"], test: (i: number) => boolean, text: (people: string) => string) => {
    const people = ids.filter((_, i) => test(i));
    if (people.length) notices.push({level, text: text(count(people.length, "person", "people")), people});
  };
  tell(
    "repair",
    (i) => (assigned[i] ?? cells[i]) !== cells[i],
    (n) => `The group of ${n} was matched despite its letter case, a full stop or its number format.`
  );
  tell(
    "warning",
    (i) => !assigned[i] && isBlank(cells[i]),
    (n) => `Left out for having no group: ${n}.`
  );
  const others = levels.filter((level) => !byKey.has(levelKey(level)));
  // Short labels, such as TD and AD, differ by a letter without being slips.
  const slips = others.filter((level) => level.length > 4 && !/\d/.test(level) && nearest(level, groups));
  for (const [level, some, why] of [
    ["info", others.filter((other) => !slips.includes(other)), "is not compared"],
    ["warning", slips, "may be a misspelling of one that is compared"]
  ] as const) {
    const keys = new Set(some.map(levelKey));
    tell(
      level,
      (i) => keys.has(levelKey(cells[i])),
      (n) => `Left out for being in a group that ${why} (${listed(some, 5)}): ${n}.`
    );
  }
  if (!compare && groups.length > 1) {
    notices.push({level: "info", text: `The reference group is ${groups[0]}. The key compare chooses another.`});
  }
  return {groups, assigned};
}
