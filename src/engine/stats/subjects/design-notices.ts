import {groups} from "d3-array";
import type {Notice} from "../../notice.js";
import type {Layout} from "./layout.js";
import type {Model} from "./model.js";
import type {Heading} from "./question.js";
import {type Design, byIndividual} from "./variables.js";

/** What a question's model leaves out, or cannot use. */
export function designNotices(
  design: Design,
  heading: Heading,
  layout: Layout,
  model: Model,
  adjustedFor: readonly string[]
): Notice[] {
  const {label = {contrast: String, column: String}} = design;
  const [contrast, name] = [heading.name, label.contrast(heading.name)];
  const notices: Notice[] = [];

  for (const column of Object.keys(design.people[0].covariates)) {
    if (adjustedFor.includes(column)) continue;
    const text = `The covariate "${label.column(column)}" ${whyIdle(design, layout, column)}, so it plays no part in ${name}.`;
    // A change may still depend on what does not change, such as someone's age at the start.
    notices.push({level: "info", text, contrast, ...(layout.changes && {caveat: true})});
  }

  if (layout.intercepts !== "person" && !layout.changes) {
    for (const [column, lone] of loneLevels(design, layout)) {
      const who = lone === 1 ? "1 person is alone in a level" : `${lone} people are each alone in a level`;
      const text = `${who} of "${label.column(column)}", and so cannot inform ${name}. Consider merging rare levels.`;
      notices.push({level: "warning", text, contrast});
    }
  }

  const idle = layout.intercepts === "site" && heading.leads ? oneSidedRuns(model) : 0;
  if (idle > 0) {
    const [hold, play] = idle === 1 ? ["holds", "says"] : ["hold", "say"];
    const text = `${idle} of the ${model.runs.length} sites ${hold} only one side of ${name}, and so ${play} next to nothing of it.`;
    notices.push({level: "warning", text, contrast, caveat: true, key: "site"});
  }
  return notices;
}

function whyIdle({people}: Design, {intercepts, pairing, rows, changes}: Layout, column: string): string {
  const varies = (scans: number[]) => new Set(scans.map((scan) => people[scan].covariates[column])).size > 1;
  if (!varies([...people.keys()])) return "is the same for everyone";
  const changesWithin = byIndividual(people).some(varies);
  const among = intercepts === "site" ? "everyone at a site" : "everyone";
  if (pairing === "within" && !changesWithin) return "does not change within a person";
  if (changes) return `changes alike for ${among}`;
  if (intercepts === "person") return "is balanced within each person";
  if (rows.some(varies)) return `averages to the same for ${among}, over each person's scans`;
  return intercepts === "site" ? "does not vary within a site" : "is the same for all who are compared";
}

/** Someone alone in a level of a covariate is fitted exactly. The level is not named, because that would name them. */
function loneLevels({people}: Design, {rows}: Layout): [column: string, people: number][] {
  return Object.entries(people[0].covariates).flatMap(([column, first]): [string, number][] => {
    if (typeof first === "number") return [];
    const levels = rows.flatMap((scans) => [...new Set(scans.map((scan) => people[scan].covariates[column]))]);
    const lone = groups(levels, (level) => level).filter(([, own]) => own.length === 1).length;
    return lone > 0 ? [[column, lone]] : [];
  });
}

/** How many runs have no block in which a tested term varies. */
function oneSidedRuns({runs, blocks, columns, tested}: Model): number {
  const varies = (block: number[]) =>
    columns.slice(-tested).some((column) => block.some((row) => column[row] !== column[block[0]]));
  return runs.length - blocks.filter(varies).length;
}
