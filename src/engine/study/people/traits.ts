/** The columns that describe who was studied: those of the design, and those that a referee would ask about. */

import {least} from "d3-array";
import {parseCommaNumber, parseNumber} from "../../formats/numbers.js";
import type {Cohort} from "../cohort.js";
import type {Study} from "../settings.js";
import {columnKey} from "../sheets/table.js";
import {isBlank, unifySpelling} from "../sheets/values.js";
import {levelsOf} from "./groups.js";

export type Role = "age" | "sex" | "site" | "scanner" | "motion";

export interface Trait {
  /** Its column of the participants table. */
  name: string;
  /** The key of the study file that names it, if any does. */
  key?: "covariates" | "predictor" | "moderator" | "site" | "motion";
  /** What it is, by that key or by its name. */
  role?: Role;
  /** Whether the model has it. */
  adjusted: boolean;
  /** One for each scan: all numbers or all categories, with null where there is none. */
  values: (number | string | null)[];
  /** Its categories in order; undefined for a measure. */
  levels?: string[];
  /** Whether its categories are ids of people or families, which must not be published. */
  identifies?: boolean;
}

/** The words of a heading that give it a role, those that make it a better choice, and those that rule it out. */
const HEADINGS: Record<Role, {has: RegExp; best: RegExp; not: RegExp}> = {
  age: {
    has: /\b(age|ages|age(yrs|years|months|atscan)|scanage|alter|edad|leeftijd|idade)\b/,
    best: /\b(scan|mri|interview)\b/,
    not: /\b(onset|diagnosis|dx|first|death|gestational|mental|brain|predicted|[mp]aternal|mother|father|parent|of)\b/
  },
  sex: {has: /\b(sex|(pt)?gender|female|male|m f|geschlecht|sexe|sexo|geslacht)\b/, best: /\bsex\b/, not: /\bparent\b/},
  site: {
    has: /\b((scan)?site(id|name|code)?|cent(er|re)|hospital|institution|dataset)\b/,
    best: /\bsite/,
    not: /\b(lesion|injection|tumou?r|stimulation|onset|pain|implant|surgery|days|stay)\b/
  },
  scanner: {has: /\b(scanner(id)?|manufacturer|vendor|batch)\b/, best: /\bscanner/, not: /\b(time|date|minutes)\b/},
  motion: {
    has: /\b((mean|m|avg)?fd(mean)?|motion|movement|framewise|(mean)?(rel)?rms|dvars)\b/,
    best: /(?=.*(mean|avg|average))(?=.*(fd|framewise|rel))/,
    not: /\b(perc|percent|num|max|thresh|threshold|flag|outliers?|sickness|disorder)\b/
  }
};

/** "func_mean_fd" and "funcMeanFD" are both "func mean fd". */
export function wordsOf(heading: string): string {
  const parted = heading.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ");
  return (parted.toLowerCase().match(/\p{L}+/gu) ?? []).join(" ");
}

export function roleOf(heading: string): Role | undefined {
  const words = wordsOf(heading);
  return (Object.keys(HEADINGS) as Role[]).find(
    (role) => HEADINGS[role].has.test(words) && !HEADINGS[role].not.test(words)
  );
}

/** The study's site, or else the column that looks like one. */
export function siteOf({traits}: Pick<Cohort, "traits">): Trait | undefined {
  const categorical = traits.filter(({levels, identifies}) => levels && !identifies);
  return (
    categorical.find(({key}) => key === "site") ??
    categorical.find(({role}) => role === "site") ??
    categorical.find(({role}) => role === "scanner")
  );
}

/** For each role that the design leaves open, the likeliest other column. Nothing in these is ever an error. */
export function undeclaredTraits(study: Study, declared: Trait[], others: {name: string; cells: string[]}[]): Trait[] {
  const taken = new Set([...declared.map(({role}) => role), roleOf(study.group ?? "")]);
  const found: Trait[] = [];
  for (const role of (Object.keys(HEADINGS) as Role[]).filter((role) => !taken.has(role))) {
    const usable = others.flatMap(({name, cells}) => (roleOf(name) === role && asTrait(name, role, cells)) || []);
    const rank = ({name, levels}: Trait) =>
      (role === "age" && levels ? 200 : 0) +
      (HEADINGS[role].best.test(wordsOf(name)) ? 0 : 100) +
      columnKey(name).length;
    const trait = least(usable, rank);
    const site = siteOf({traits: [...declared, ...found]});
    // Where each site has one scanner, the scanner is nothing more.
    if (trait && !(role === "scanner" && site && follows(trait, site))) found.push(trait);
  }
  return found;
}

function asTrait(name: string, role: Role, cells: string[]): Trait | undefined {
  const given = cells.filter((cell) => !isBlank(cell)).length;
  if (given < cells.length / 2) return;
  const trait = {name, role, adjusted: false};
  const numbers = cells.map((cell) => {
    const value = isBlank(cell) ? undefined : (parseNumber(cell) ?? parseCommaNumber(cell));
    return Number.isFinite(value) ? value! : null;
  });
  const isMeasure = role === "age" || role === "motion";
  if (isMeasure && numbers.filter((value) => value !== null).length >= 0.8 * given) return {...trait, values: numbers};
  // Ages may come in bands, such as 22-25.
  const levels = levelsOf(cells);
  if (levels.length > Math.min(given / 2, isMeasure || role === "sex" ? 8 : Infinity)) return;
  return {...trait, levels, values: unifySpelling(cells).map((cell) => (isBlank(cell) ? null : cell))};
}

function follows(trait: Trait, other: Trait): boolean {
  const pairs = trait.values.flatMap((value, s) => (value === null ? [] : [[other.values[s], value] as const]));
  const of = new Map(pairs);
  return pairs.every(([level, value]) => of.get(level) === value);
}
