import {listed} from "../../problems.js";
import {tieOf} from "../people/dependence.js";
import type {Dictionary} from "../people/dictionary.js";
import {isControl} from "../people/groups.js";
import {roleOf} from "../people/traits.js";
import {columnKey} from "../sheets/table.js";
import {levelKey} from "../sheets/values.js";
import type {Column} from "./columns.js";
import type {Draft} from "./draft.js";

const GROUP =
  /^(dx|diagnos(is|tic)|research|study|treatment|clinical)?(group|dx|diagnosis|genotype|condition|status|subjecttype)$/;
const NUISANCE = /^(handedness|hand|eyestatus.*|race|ethnicity)$/;
const MEAN_MOTION = /^(func)?(meanfd|fdmean|fd|meanframewisedisplacement|motion)$/;
const VISIT = /^(ses|session|visit|time|timepoint|wave|eventname)(id|no|code)?$/;

const MOST_GROUPS = 8;

/** ABIDE's phenotype table has no dictionary, but its legend is published. */
const ABIDE_GROUPS = {1: "autism", 2: "control"};

type Purpose = "group" | "visit" | "trait" | "site" | NonNullable<ReturnType<typeof tieOf>> | "motion" | undefined;

/** What a column's heading suggests that it holds. */
export function purposeOf(heading: string): Purpose {
  const key = columnKey(heading);
  if (GROUP.test(key)) return "group";
  if (VISIT.test(key)) return "visit";
  const role = tieOf(heading) ?? roleOf(heading);
  return role === "age" || role === "sex" || NUISANCE.test(key) ? "trait" : role === "scanner" ? "site" : role;
}

const is = (purpose: Purpose) => (column: Column) => purposeOf(column.name) === purpose;

/** The levels that more than one person has. */
const sharedLevels = ({levels}: Column) => levels.flatMap(({level, rows}) => (rows > 1 ? level : []));

/** Writes the keys that come from the columns of a participants table with this many rows. */
export async function draftDesign(
  draft: Draft,
  columns: Column[],
  rows: number,
  dictionary: Dictionary
): Promise<void> {
  const repeating = columns.filter(({distinct, blanks}) => distinct > 1 && distinct < rows - blanks);
  const [site, family, pair, visit] = (["site", "family", "pair", "visit"] as const).map((role) =>
    repeating.find(is(role))
  );
  const group = await chooseGroup(
    draft,
    columns.filter((column) => ![site, family, pair].includes(column))
  );
  if (group) await draftGroups(draft, group, namesOfLevels(group, columns, dictionary));

  const motion = columns.find(({name, kind}) => MEAN_MOTION.test(columnKey(name)) && kind === "numbers");
  const traits = columns.filter(
    (column) => (is("trait")(column) && column.distinct > 1 && column !== group) || column === motion
  );
  draft.explain("Columns to adjust the tests for. List those that are numbered codes under categorical too.");
  draft.offer("covariates", traits.length ? traits.map(({name}) => name) : undefined, ["COLUMN"]);
  if (traits.some(({blanks}) => blanks)) draft.note("Some people lack one of these.").offer("incomplete", "exclude");
  if (motion) draft.explain("Head motion, to show against each scan's weight.").set("motion", motion.name);

  draft.explain("Where people were scanned; who is related; who was scanned more than once.");
  for (const [key, column, reading] of [
    ["site", site, "name sites"],
    ["family", family, "say who is related"],
    ["pair", pair, "say whose scans are of one person"]
  ] as const) {
    if (column)
      draft.doubt(`The column ${column.name} seems to ${reading}. Set this key for the tests to allow for that.`);
    draft.offer(key, column?.name);
  }

  draft.explain("A continuous effect to test; a column on which the effect may depend; ids to leave out.");
  const moderator = visit && visit !== group ? visit : undefined;
  draft.offer("predictor", undefined).offer("moderator", moderator?.name);
  if (moderator?.levels.length)
    draft.offer(
      "moderator_levels",
      moderator.levels.map(({level}) => level)
    );
  draft.offer("exclude", undefined, ["ID"]);
}

async function chooseGroup(draft: Draft, columns: Column[]): Promise<Column | undefined> {
  draft.explain(
    "The column of groups, and those to compare, with the reference first. Without it there is one population."
  );
  const dividing = columns.filter((column) => column.distinct <= MOST_GROUPS && sharedLevels(column).length > 1);
  const candidates = dividing.filter((column) => !is("trait")(column) && !is("motion")(column));
  const named = candidates.filter(
    (column) => is("group")(column) || (!is("visit")(column) && sharedLevels(column).some(isControl))
  );
  const likely = named.length === 1 ? named : [...(named.length ? named : candidates), null];
  const group = await draft.choose({
    key: "group",
    question: "Which column holds the groups?",
    likely,
    others: [...dividing, null].filter((column) => !likely.includes(column)),
    toChoice: (column) => ({
      keys: {group: column?.name},
      description: column ? `${column.name} (${listed(sharedLevels(column))})` : "none: leave the key group out"
    })
  });
  if (group) draft.set("group", group.name);
  else if (group === null) draft.offer("group", undefined);
  else draft.mark("group");
  return group ?? undefined;
}

interface LevelNames {
  names: Map<string, string>;
  /** Whether the report will use them without being told. */
  documented: boolean;
}

function namesOfLevels(group: Column, columns: Column[], dictionary: Dictionary): LevelNames {
  const documented = dictionary.get(columnKey(group.name))?.levels ?? [];
  const has = (name: string) => columns.some((column) => column.name === name);
  const isAbide = group.name === "DX_GROUP" && has("SITE_ID") && has("AGE_AT_SCAN");
  const names = documented.length || !isAbide ? documented : Object.entries(ABIDE_GROUPS);
  return {names: new Map(names.map(([code, name]) => [levelKey(code), name])), documented: documented.length > 0};
}

async function draftGroups(draft: Draft, group: Column, {names, documented}: LevelNames): Promise<void> {
  const levels = sharedLevels(group);
  const nameOf = (level: string) => names.get(levelKey(level));
  const controls = levels.filter((level) => isControl(nameOf(level) ?? level));
  const likely = controls.length === 1 ? controls : levels;
  const startingWith = (level: string) => [...new Set([level, ...levels])];
  const reference = await draft.answer({
    key: "compare",
    question: "Which group is the reference?",
    likely,
    others: levels.filter((level) => !likely.includes(level)),
    toChoice: (level) => ({keys: {compare: startingWith(level)}, description: nameOf(level) ?? level})
  });
  if (!reference) draft.doubt(`No name shows which group is the reference, so ${levels[0]} is, for coming first.`);
  const alone = group.levels.flatMap(({level}) => (levels.includes(level) ? [] : level));
  if (alone.length) draft.doubt(`Groups of one person are left out: ${listed(alone)}.`);
  draft.set("compare", startingWith(reference ?? levels[0]));

  if (documented || !levels.every((level) => /^(-?[\d.]+|\p{L})$/u.test(level))) return;
  const labels = Object.fromEntries(levels.map((level) => [level, nameOf(level) ?? "NAME"]));
  if (levels.every(nameOf))
    draft.doubt("These are ABIDE's codes, to judge by the table's columns.").set("labels", labels);
  else draft.doubt("The groups are codes. Name them, for the report's sentences.").offer("labels", undefined, labels);
}
