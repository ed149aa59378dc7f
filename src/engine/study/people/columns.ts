import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {count, listed, quoted} from "../../problems.js";
import {type Labels, columnLabel} from "../../tables/labels.js";
import type {Study} from "../settings.js";
import {type Table, type TableRow, columnKey} from "../sheets/table.js";
import {isBlank, levelKey, numbersIn, unifySpelling} from "../sheets/values.js";
import type {NamedColumn} from "./participants.js";

/** Some rows of the participants table, and where to tell of what is found in them. */
export interface Reading {
  study: Study;
  table: Table;
  labels: Labels;
  entries: {id: string; row: TableRow}[];
  notices: Notice[];
  problems: Problem[];
}

/** Columns whose numbers are codes by their very name. */
const CODED =
  /^(scan|scanning|imaging|assessment)?(site|scanner|batch|cent(er|re)|cohort|study|dataset|protocol|race|ethnicity)(id|code|no|num|number)?$/;

export function cellsOf({entries}: Reading, {index}: Pick<NamedColumn, "index">): string[] {
  return entries.map(({row}) => row.cells[index]);
}

/** So many rows: "3 people", or "3 scans" where a person may have several. */
export function countRows({pair}: Pick<Study, "pair">, rows: number): string {
  return pair === undefined ? count(rows, "person", "people") : count(rows, "scan");
}

/** A column's values: its categories, each in one spelling, or its numbers, with NaN where there is none. */
export function readColumn(reading: Reading, column: NamedColumn): string[] | number[] {
  return isCategorical(reading, column) ? readLevels(reading, column) : readNumbers(reading, column);
}

/** Reports those whose cell in a column is wrong, at the line of the first. */
export function reportCells(
  {entries, problems}: Reading,
  {name, key}: NamedColumn,
  wrong: number[],
  cause: string,
  remedy: string
): void {
  if (wrong.length) problems.push({place: `line ${entries[wrong[0]].row.line}, column ${name}`, key, cause, remedy});
}

function readNumbers(reading: Reading, column: NamedColumn): number[] {
  const {table, entries} = reading;
  const {name, key, index} = column;
  const rows = entries.map(({row}) => row);
  const values = numbersIn(table, rows, index);
  const wrong = [...values.keys()].filter((i) => values[i] === undefined);
  const who = wrong.map((i) => `${entries[i].id} has ${quoted(rows[i].cells[index])}`);
  const otherwise =
    key === "predictor"
      ? " For categories, use group."
      : key === "motion"
        ? ""
        : ` If these are categories, add categorical: [${name}].`;
  const remedy = `Write plain numbers, without units or thousands marks.${otherwise} List codes for no value under missing.`;
  reportCells(reading, column, wrong, `${name} should be a number, but ${listed(who, 20)}.`, remedy);
  return values.map((value) => value ?? NaN);
}

function readLevels(reading: Reading, column: NamedColumn): string[] {
  const {study, labels, entries, notices} = reading;
  const cells = cellsOf(reading, column);
  const unified = unifySpelling(cells);
  const people = entries.filter((_, i) => unified[i] !== cells[i]).map(({id}) => id);
  const text = `The ${columnLabel(labels, column.name)} of ${countRows(study, people.length)} was matched with that of others despite its letter case, a full stop or its number format.`;
  if (people.length) notices.push({level: "repair", key: column.key, text, people});
  return unified;
}

export function isCategorical(reading: Reading, column: NamedColumn): boolean {
  const {study, labels, notices} = reading;
  const {name, key} = column;
  if (key !== "covariates" && key !== "moderator") return key !== "predictor" && key !== "motion";
  if (study.categorical.includes(name)) return true;
  if (study.continuous.includes(name)) return false;
  const given = cellsOf(reading, column).filter((cell) => !isBlank(cell));
  const levels = new Set(given.map(levelKey)).size;
  // A slope between two values is their difference, and reads better as one.
  if (key === "moderator" && (study.moderator_levels || study.site === name || levels <= 2)) return true;
  if (given.every((cell) => /^-?\d+([.,]0+)?$/.test(cell)) && levels > 2) {
    const subject = `The ${key === "moderator" ? key : "covariate"} ${columnLabel(labels, name)}`;
    const isLabelled =
      Object.hasOwn(labels.levels, name) && given.every((cell) => Object.hasOwn(labels.levels[name], cell));
    if (CODED.test(columnKey(name))) {
      const text = `${subject} holds numbers, which its name suggests are codes, so it was taken as ${levels} categories.`;
      notices.push({level: "info", key, text});
      return true;
    }
    if (isLabelled || (levels <= Math.min(30, given.length / 4) && !/age|year|score|iq|educ/i.test(name))) {
      const text = `${subject} holds only ${count(levels)} different whole numbers, and was taken as a slope. List it under categorical if they are codes, or under continuous if not.`;
      notices.push({level: "warning", key, text});
    }
  }
  // Numbers with units or a stray word must be mended, not turned into categories.
  const numeric = given.filter((cell) => /^[-+\u2212]?[\d.,]+(e[-+]?\d+)?$/i.test(cell)).length;
  const measured = given.filter((cell) => /^\W{0,2}\d/.test(cell)).length;
  return numeric < given.length / 2 && !(measured > given.length / 2 && levels > given.length / 3);
}
