import {intervalColumns} from "../../stats/subjects/report.js";
import type {Row} from "../../tables/schema.js";
import {measureCells} from "../cell-values.js";
import type {Analysis} from "../context.js";
import {findFooting} from "../findings.js";
import {findSystems} from "../systems.js";
import {testInput} from "../test-inputs.js";

export async function siteEffects(analysis: Analysis): Promise<Row<"site_effects">[]> {
  const {study, people} = analysis.cohort;
  const questions = analysis.questions.filter(({kind}) => kind !== "omnibus");
  if (study.site === undefined || questions.length === 0) return [];
  const [{weights}, values] = [await findFooting(analysis), await measureCells(analysis)];
  const {cells} = await findSystems(analysis);
  const sites = people.map(({site}) => site!);
  const results = await analysis.pool.map(
    "estimateSites",
    questions.map((question) => ({...testInput(analysis, question, values, weights), sites}))
  );
  return questions.flatMap(({name: contrast}, q) =>
    results[q].map(({site, cell, effect}) => ({
      contrast,
      site,
      ...cells[cell],
      ...intervalColumns(effect),
      people: effect.people
    }))
  );
}
