// Whether the whole network differs, and which cells stand out from that.
import {effectColumns, globalColumns, omnibusColumns, pColumns} from "../../stats/subjects/report.js";
import type {Row} from "../../tables/schema.js";
import {measureCells, measureMeanEdges} from "../cell-values.js";
import {type Analysis, keptStage, whose} from "../context.js";
import {findFooting} from "../findings.js";
import {findSystems} from "../systems.js";
import {everyTest, runEveryTest, testInput} from "../test-inputs.js";

export async function globalValues(analysis: Analysis): Promise<Row<"global_values">[]> {
  return Array.from(await measureMeanEdges(analysis), (value, scan) => ({
    ...whose(analysis, scan),
    measure: "mean",
    value
  }));
}

export const globalTests = keptStage("global tests", async (analysis): Promise<Row<"global_tests">[]> => {
  const {questions, pool} = analysis;
  if (questions.length === 0) return [];
  const [{weights}, means] = [await findFooting(analysis), await measureMeanEdges(analysis)];
  const results = await pool.map(
    "testValues",
    questions.map((question) => testInput(analysis, question, [means], weights))
  );
  return questions.flatMap((question, q) => results[q].map((test) => globalColumns(question, test)));
});

const runRelativeTests = keptStage("relative tests", async (analysis) => {
  const means = await measureMeanEdges(analysis);
  return runEveryTest(analysis, await measureCells(analysis), (inputs) =>
    analysis.pool.run(
      "Testing cells against the mean edge",
      "testRelativeValues",
      inputs.map((input) => ({...input, means}))
    )
  );
});

async function relativeResults(analysis: Analysis, omnibus: boolean) {
  if (!analysis.questions.some(({kind}) => (kind === "omnibus") === omnibus)) return [];
  const {cells} = await findSystems(analysis);
  const results = await runRelativeTests(analysis);
  return everyTest(analysis).flatMap(({question, weighting}, k) => {
    if ((question.kind === "omnibus") !== omnibus) return [];
    return results[k].flatMap(([scale, tests]) =>
      tests.map((test) => ({question, test, heading: {contrast: question.name, weighting, scale, ...cells[test.cell]}}))
    );
  });
}

export async function relativeTests(analysis: Analysis): Promise<Row<"relative_tests">[]> {
  return (await relativeResults(analysis, false)).map(({question, test, heading}) => {
    return {...heading, ...effectColumns(question, test), ...pColumns(test)};
  });
}

export async function relativeOmnibusTests(analysis: Analysis): Promise<Row<"relative_omnibus_tests">[]> {
  return (await relativeResults(analysis, true)).map(({question, test, heading}) => {
    return {...heading, ...omnibusColumns(question, test), ...pColumns(test)};
  });
}
