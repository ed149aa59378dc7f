import type {Notice} from "../../notice.js";
import {count, listed, quoted} from "../../problems.js";
import {columnLabel, groupLabel, levelLabel, levelPhrase} from "../../tables/labels.js";
import {POOLED} from "../../tables/schema.js";
import {isBlank, levelKey, naturalSort, unifySpelling} from "../sheets/values.js";
import {nearest, suggest} from "../suggest.js";
import {type Reading, cellsOf, countRows} from "./columns.js";
import type {NamedColumn} from "./participants.js";

/** Names of a control group or of a first visit, without their spaces and punctuation. */
const CONTROL = new RegExp(
  `^(${[
    "(healthy|normal|typical)?(controls?|ctrls?|ctl|ctr|con|comparisons?|volunteers?)",
    "healthy|normal|unaffected|cognitively(normal|unimpaired)|no(known)?(diagnosis|disorder)",
    "(neuro)?typical(ly)?(develop(ing|ment|ed))?",
    "hcs?|hv|nc|cn|nt|tdc?|typ",
    "placebo|sham|vehicle|wt|wildtype",
    "(ses)?(baseline|pre|before)"
  ].join("|")})(children|adults|subjects|participants|group)?$`,
  "i"
);

const MOST_LEVELS = 20;

/** A column's levels, with one that names a control group first. */
export function levelsOf(cells: string[]): string[] {
  const levels = naturalSort(new Set(unifySpelling(cells.filter((cell) => !isBlank(cell)))));
  return [...levels.filter(isControl), ...levels.filter((level) => !isControl(level))];
}

export function isControl(level: string): boolean {
  return CONTROL.test(level.replace(/[ _-]/g, ""));
}

/** The levels of the group or the moderator that a study uses, reference first, and each row's: undefined if none. */
export interface Assignment {
  levels: string[];
  assigned: (string | undefined)[];
}

/** Gives each row its level of the group or of a moderator, and tells of those who are at none that is compared. */
export function assignLevels(reading: Reading, column: NamedColumn): Assignment {
  const {study, problems} = reading;
  const cells = cellsOf(reading, column);
  const present = levelsOf(cells);
  const chosen = study[listKey(column)];
  const levels = chosen ?? present;
  const byKey = new Map(levels.map((level) => [levelKey(level), level]));
  const assigned = cells.map((cell) => byKey.get(levelKey(cell)));

  const mistakes = findMistakes(column, levels, present, chosen !== undefined);
  for (const mistake of mistakes) problems.push({place: `column ${column.name}`, ...mistake});
  // While the levels are in doubt, anyone may be in the study.
  if (mistakes.length) return {levels: present, assigned: cells};
  tellOfLevels(reading, column, present, {levels, assigned});
  return {levels, assigned};
}

function listKey({key}: NamedColumn): "compare" | "moderator_levels" {
  return key === "group" ? "compare" : "moderator_levels";
}

function findMistakes(column: NamedColumn, levels: string[], present: string[], chosen: boolean) {
  const {key} = column;
  const list = listKey(column);
  const noun = key === "group" ? "group" : "level";
  const mistakes: {key: string; cause: string; remedy: string}[] = [];
  const report = (key: string, cause: string, remedy: string) => mistakes.push({key, cause, remedy});
  const [keys, known] = [levels, present].map((some) => new Set(some.map(levelKey)));
  if (keys.size < levels.length) report(list, `${list} names a ${noun} twice.`, `Name each ${noun} once.`);
  else {
    for (const level of levels.filter((level) => !known.has(levelKey(level)))) {
      const cause = `Nobody with a scan is ${key === "group" ? "in the group" : "at the level"} ${quoted(level)}, which ${list} names.`;
      report(list, cause, suggest(level, present, `${noun}s`));
    }
  }
  if (key === "group" && keys.has(POOLED))
    report(
      key,
      `A group is named "pooled", which the results use for everyone together.`,
      "Give that group another name."
    );
  if (!levels.length) report(key, "The column is empty.", `Fill it in, or remove ${key} from the study.`);
  if (!chosen && levels.length > MOST_LEVELS) {
    const slope = key === "group" ? "use predictor" : "give plain numbers";
    report(
      key,
      `There are ${count(levels.length)} ${noun}s.`,
      `Choose some with ${list}. For a continuous measure, ${slope}.`
    );
  }
  return mistakes;
}

function tellOfLevels(reading: Reading, column: NamedColumn, present: string[], {levels, assigned}: Assignment): void {
  const {study, labels, entries, notices} = reading;
  const cells = cellsOf(reading, column);
  const key = listKey(column);
  const isGroup = column.key === "group";
  const noun = isGroup ? "group" : columnLabel(labels, column.name);
  const name = (level: string) => (isGroup ? groupLabel(labels, level) : levelPhrase(labels, column.name, level));
  const tell = (level: Notice["level"], test: (cell: string, i: number) => boolean, text: (rows: string) => string) => {
    const people = entries.filter((_, i) => test(cells[i], i)).map(({id}) => id);
    const leftOut = level !== "repair" && {leftOut: people.length};
    if (people.length) notices.push({level, key, text: text(countRows(study, people.length)), people, ...leftOut});
  };
  tell(
    "repair",
    (cell, i) => (assigned[i] ?? cell) !== cell,
    (n) => `The ${noun} of ${n} was matched despite its letter case, a full stop or its number format.`
  );
  if (isGroup) {
    tell(
      "warning",
      (cell, i) => !assigned[i] && isBlank(cell),
      (n) => `Left out for having no group: ${n}.`
    );
  }
  const others = present.filter((level) => !levels.some((used) => levelKey(used) === levelKey(level)));
  // Short labels, such as TD and AD, differ by a letter without being slips.
  const slips = others.filter((level) => level.length > 4 && !/\d/.test(level) && nearest(level, levels));
  for (const [level, some, why] of [
    ["info", others.filter((other) => !slips.includes(other)), "is not compared"],
    ["warning", slips, "may be a misspelling of one that is compared"]
  ] as const) {
    const keys = new Set(some.map(levelKey));
    const where = isGroup ? "in a group" : `at a level of ${noun}`;
    tell(
      level,
      (cell) => keys.has(levelKey(cell)),
      (n) => `Left out for being ${where} that ${why} (${listed(some.map(name), 5)}): ${n}.`
    );
  }
  if (!study[key] && levels.length > 1) {
    const text = `The reference ${isGroup ? "group" : `level of ${noun}`} is ${name(levels[0])}. The key ${key} chooses another.`;
    // Labels change no result, so a code that is labelled as the control group must be chosen by the study.
    const control = levels.find((level) => isControl(levelLabel(labels, column.name, level))) ?? levels[0];
    const order = [control, ...levels.filter((level) => level !== control)].join(", ");
    const advice = `To compare with ${name(control)}, add ${key}: [${order}].`;
    notices.push({level: "info", key, text, ...(control !== levels[0] && {advice})});
  }
}
