import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {count, listed, quoted} from "../../problems.js";
import type {Person} from "../cohort.js";
import type {Study} from "../settings.js";
import type {Participants} from "./participants.js";
import {type TableRow, columnKey} from "../sheets/table.js";
import {isBlank, numbersIn, unifySpelling} from "../sheets/values.js";

/** Columns whose numbers are codes by their very name. */
const CODED =
  /^(scan|scanning|imaging|assessment)?(site|scanner|batch|cent(er|re)|cohort|study|dataset|protocol|race|ethnicity)(id|code|no|num|number)?$/;

export interface Enrolled {
  id: string;
  group: string | null;
  row: TableRow;
}

/** Reads the covariates, predictor, pair and motion of those who are in the analysis. */
export function describePeople(
  study: Study,
  {table, columns}: Participants,
  enrolled: Enrolled[],
  notices: Notice[],
  problems: Problem[]
): Person[] {
  // A column that the table lacks has been reported already.
  const has = (name?: string): name is string => columns.has(name!);
  const rows = enrolled.map(({row}) => row);
  const cellsOf = (name: string) => rows.map(({cells}) => cells[columns.get(name)!]);
  const report = (
    name: string,
    test: (cell: string, i: number) => boolean,
    cause: (who: string) => string,
    remedy: string,
    show = false
  ) => {
    const cells = cellsOf(name);
    const wrong = [...cells.keys()].filter((i) => test(cells[i], i));
    if (!wrong.length) return;
    const who = listed(
      wrong.map((i) => enrolled[i].id + (show ? ` has ${quoted(cells[i])}` : "")),
      20
    );
    problems.push({place: `line ${rows[wrong[0]].line}, column ${name}`, cause: cause(who), remedy});
  };
  const complete = (name: string, key: string) => {
    const remedy = `Fill it in, list them under exclude, or remove ${name} from ${key}.`;
    report(name, isBlank, (who) => `There is no ${name} for ${who}.`, remedy);
  };
  const numbers = (name: string, otherwise = "") => {
    const values = numbersIn(table, rows, columns.get(name)!);
    const cause = (who: string) => `${name} should be a number, but ${who}.`;
    report(
      name,
      (_, i) => values[i] === undefined,
      cause,
      `Write plain numbers, without units or thousands marks.${otherwise}`,
      true
    );
    return values as number[];
  };
  const levels = (name: string) => {
    const cells = cellsOf(name);
    const unified = unifySpelling(cells);
    const people = enrolled.filter((_, i) => unified[i] !== cells[i]).map(({id}) => id);
    const text = `The ${name} of ${count(people.length, "person", "people")} was matched with that of others despite its letter case, a full stop or its number format.`;
    if (people.length) notices.push({level: "repair", text, people});
    return unified;
  };

  const covariates = [...new Set(study.covariates)].filter(has).map((name): [string, (number | string)[]] => {
    complete(name, "covariates");
    const cells = cellsOf(name);
    if (isCategorical(study, name, cells, notices)) return [name, levels(name)];
    return [name, numbers(name, ` If these are categories, add categorical: [${name}].`)];
  });
  for (const key of ["categorical", "continuous"] as const) {
    for (const name of study[key].filter(
      (name) => ![...study.covariates, study.site, study.moderator].includes(name)
    )) {
      problems.push({
        cause: `${key} names ${quoted(name)}, which is not a covariate.`,
        remedy: "Add it to covariates too."
      });
    }
  }
  if (has(study.predictor)) complete(study.predictor, "predictor");
  if (has(study.pair)) complete(study.pair, "pair");
  const predictor = has(study.predictor) && numbers(study.predictor, " For categories, use group.");
  const pair = has(study.pair) && levels(study.pair);
  const motion = has(study.motion) && numbers(study.motion);
  for (const key of ["site", "family", "moderator"] as const) if (has(study[key])) complete(study[key], key);
  const site = has(study.site) && levels(study.site);
  const family = has(study.family) && levels(study.family);
  const moderator =
    has(study.moderator) &&
    (study.moderator_levels ||
    (new Set(cellsOf(study.moderator)).size <= 2 && !study.continuous.includes(study.moderator)) ||
    isCategorical(study, study.moderator, cellsOf(study.moderator), notices)
      ? levels(study.moderator)
      : numbers(study.moderator));
  return enrolled.map(({id, group}, i) => ({
    ...(site && {site: site[i]}),
    ...(family && {family: family[i]}),
    ...(moderator && {moderator: moderator[i]}),
    id,
    group,
    covariates: Object.fromEntries(covariates.map(([name, values]) => [name, values[i]])),
    ...(predictor && {predictor: predictor[i]}),
    ...(pair && {pair: pair[i]}),
    ...(motion && {motion: motion[i]})
  }));
}

function isCategorical({categorical, continuous}: Study, name: string, cells: string[], notices: Notice[]): boolean {
  if (categorical.includes(name)) return true;
  if (continuous.includes(name)) return false;
  const given = cells.filter((cell) => !isBlank(cell));
  const levels = new Set(given).size;
  if (given.every((cell) => /^-?\d+([.,]0+)?$/.test(cell)) && levels > 2) {
    if (CODED.test(columnKey(name))) {
      const text = `The covariate ${name} holds numbers, which its name suggests are codes, so it was taken as ${levels} categories.`;
      notices.push({level: "info", text});
      return true;
    }
    if (levels <= Math.min(30, given.length / 4) && !/age|year|score|iq|educ/i.test(name)) {
      const text = `The covariate ${name} holds only ${count(levels)} different whole numbers, and was taken as a slope. List it under categorical if they are codes, or under continuous if not.`;
      notices.push({level: "warning", text});
    }
  }
  // Numbers with units or a stray word must be mended, not turned into categories.
  const numeric = given.filter((cell) => /^[-+\u2212]?[\d.,]+(e[-+]?\d+)?$/i.test(cell)).length;
  const measured = given.filter((cell) => /^\W{0,2}\d/.test(cell)).length;
  return numeric < given.length / 2 && !(measured > given.length / 2 && levels > given.length / 3);
}
