import {rollups} from "d3-array";
import {count, listed, quoted} from "../../problems.js";
import {columnLabel, groupPhrase} from "../../tables/labels.js";
import {isBlank} from "../sheets/values.js";
import {type Reading, cellsOf, countRows, reportCells} from "./columns.js";
import type {NamedColumn} from "./participants.js";

/**
 * Whether each row stays in the study, given the columns that the design needs. Nothing is imputed: those who lack
 * a value are refused or left out, as the study says.
 */
export function keepComplete(reading: Reading, needed: NamedColumn[], groupOf: (string | null)[]): boolean[] {
  const {study, labels, entries, notices, problems} = reading;
  const gaps = needed
    .map((column) => ({column, rows: cellsOf(reading, column).flatMap((cell, i) => (isBlank(cell) ? i : []))}))
    .filter(({rows}) => rows.length);
  if (study.incomplete === "refuse") {
    for (const {column, rows} of gaps) {
      const who = rows.map((i) => entries[i].id);
      reportCells(reading, column, rows, `There is no ${column.name} for ${listed(who, 20)}.`, remedyFor(column));
    }
  }
  if (study.incomplete === "refuse" || !gaps.length) return entries.map(() => true);

  const lacks = entries.map((): string[] => []);
  for (const {column, rows} of gaps) for (const i of rows) lacks[i].push(column.name);
  const out = [...entries.keys()].filter((i) => lacks[i].length);
  const remaining = new Set(groupOf.filter((_, i) => !lacks[i].length));
  const emptied = groupOf.find((group) => !remaining.has(group));
  if (emptied !== undefined) {
    const columns = new Set(out.flatMap((i) => (groupOf[i] === emptied ? lacks[i] : [])));
    problems.push({
      key: "incomplete",
      cause: `Everyone${emptied === null ? "" : ` in the group ${quoted(emptied)}`} lacks a value of ${[...columns].join(" or ")}, so nobody would be left.`,
      remedy:
        "Fill the values in, or take that column out of the design. For a measure that only some groups have, name those in compare."
    });
    return entries.map(() => true);
  }

  const names = gaps.map(({column, rows}) => ({name: columnLabel(labels, column.name), rows: count(rows.length)}));
  const what =
    names.length === 1
      ? `having no ${names[0].name}`
      : `lacking a value that the design needs (${names.map(({name, rows}) => `${name} for ${rows}`).join(", ")})`;
  const byGroup = rollups(
    out,
    ({length}) => count(length),
    (i) => groupOf[i]
  ).flatMap(([group, n]) =>
    group === null
      ? []
      : `${n !== count(out.length) ? `${n} ` : out.length > 1 ? "all " : ""}from ${groupPhrase(labels, group)}`
  );
  notices.push({
    level: "warning",
    key: "incomplete",
    text: `Left out for ${what}: ${countRows(study, out.length)}${byGroup.length ? ` (${byGroup.join(", ")})` : ""}.`,
    leftOut: out.length,
    people: out.map((i) => entries[i].id),
    ...(gaps.length > 1 && {
      detail: listed(
        out.map((i) => `${entries[i].id} has no ${lacks[i].join(" or ")}`),
        20,
        "; "
      )
    })
  });
  return lacks.map(({length}) => !length);
}

function remedyFor({name, key}: NamedColumn): string {
  const fill = key === "family" ? "Give someone without relatives a family of their own" : "Fill it in";
  // To drop the column that ties rows together would make them pass for independent.
  const drop = key === "covariates" ? `, or remove ${name} from covariates` : "";
  return `${fill}, list them under exclude, ${drop ? "" : "or "}add incomplete: exclude to leave them out${drop}.`;
}
