import {listed} from "../../problems.js";
import {isControl, levelsOf} from "../people/groups.js";
import {columnKey} from "../sheets/table.js";
import {isBlank, levelKey} from "../sheets/values.js";
import type {Draft} from "./draft.js";
import {cellsOf} from "./columns.js";
import type {People} from "./tables.js";

const GROUP =
  /^(dx|diagnos(is|tic)|research|study|treatment|clinical)?(group|dx|diagnosis|genotype|condition|status|subjecttype)$/;
const NUISANCE = /^(age.*|sex|gender|site.*|scanner|handedness|hand|eyestatus.*|race|ethnicity)$/;
const MOTION = /^(func)?(meanfd|fdmean|fd|meanframewisedisplacement|motion)$/;

/** Writes the keys that come from the participants table's columns. */
export async function draftDesign(draft: Draft, people: People): Promise<void> {
  const columns = people.table.columns
    .map((name, j) => ({name, key: columnKey(name), cells: cellsOf(people, j)}))
    .filter(({name}, j) => name && j !== people.idColumn);
  const candidates = columns
    .map(({name, key, cells}) => {
      const all = levelsOf(cells);
      const size = (level: string) => cells.filter((cell) => levelKey(cell) === levelKey(level)).length;
      return {name, key, levels: all.length > 8 ? [] : all.filter((level) => size(level) > 1)};
    })
    .filter(({key, levels}) => levels.length > 1 && !NUISANCE.test(key));
  const named = candidates.filter(({key, levels}) => GROUP.test(key) || levels.some(isControl));

  draft.explain(
    "The column of groups, and those to compare, with the reference first. Without it there is one population."
  );
  if (!candidates.length) draft.offer("group", undefined);
  else {
    const options = named.length === 1 ? named : [...(named.length ? named : candidates), null];
    const group = await draft.choose({
      key: "group",
      question: "Which column holds the groups?",
      likely: options,
      toChoice: (option) => ({
        keys: {group: option?.name},
        description: option ? `${option.name} (${listed(option.levels)})` : "none: leave the key group out"
      })
    });
    if (group === undefined) draft.mark("group");
    else if (group) await draftGroups(draft.set("group", group.name), group.levels);
  }

  const nuisance = columns.filter(({key}) => NUISANCE.test(key) || MOTION.test(key)).map(({name}) => name);
  draft.explain("Columns to adjust the tests for. List those that are numbered codes under categorical too.");
  draft.offer("covariates", nuisance.length ? nuisance : undefined, ["COLUMN"]);
  const motion = columns.find(
    ({key, cells}) => MOTION.test(key) && cells.every((cell) => isBlank(cell) || !isNaN(+cell))
  );
  if (motion) draft.explain("Head motion, to show against each scan's weight.").set("motion", motion.name);
  draft.explain("A continuous effect to test; who was scanned more than once; ids to leave out.");
  draft.offer("predictor", undefined).offer("pair", undefined).offer("exclude", undefined, ["ID"]);
}

async function draftGroups(draft: Draft, levels: string[]): Promise<void> {
  const known = levels.filter(isControl).length === 1;
  const answer = known
    ? levels[0]
    : await draft.answer({
        key: "compare",
        question: "Which group is the reference?",
        likely: levels,
        toChoice: (level) => ({keys: {compare: [...new Set([level, ...levels])]}, description: level})
      });
  if (answer === undefined) draft.note("No name shows which group is the reference, so these are just in order.");
  draft.set("compare", [...new Set([answer ?? levels[0], ...levels])]);
}
