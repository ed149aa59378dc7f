import {effectColumns, omnibusColumns, pColumns, signedStatistic} from "../../stats/subjects/report.js";
import type {Row} from "../../tables/schema.js";
import {measureCells} from "../cell-values.js";
import {type Analysis, keptStage, whose} from "../context.js";
import {chooseRank} from "../rank.js";
import {findSystems} from "../systems.js";
import {everyTest, runEveryTest} from "../test-inputs.js";
import {weighScans} from "../weighting.js";

const testCells = keptStage("subject tests", async (analysis) => {
  const [{of}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  const sweep = analysis.ranks.map((other) => of("residual", other));
  return runEveryTest(analysis, await measureCells(analysis), (inputs) =>
    analysis.pool.run(
      "Testing cells",
      "testCells",
      inputs.map((input) => ({...input, otherWeights: input.weights === of("residual", rank) ? sweep : []}))
    )
  );
});

async function runTests(analysis: Analysis) {
  if (analysis.questions.length === 0) return [];
  const [results, rank, {cells}] = [await testCells(analysis), await chooseRank(analysis), await findSystems(analysis)];
  return everyTest(analysis).map(({question, weighting}, k) => ({
    question,
    weighting,
    rank,
    ...results[k],
    heading: (cell: number) => ({contrast: question.name, weighting, ...cells[cell]})
  }));
}

export async function subjectTests(analysis: Analysis): Promise<Row<"subject_tests">[]> {
  const tests = (await runTests(analysis)).filter(({question}) => question.kind !== "omnibus");
  return tests.flatMap(({question, cells, heading}) =>
    cells.map((test) => ({...heading(test.cell), ...effectColumns(question, test), ...pColumns(test)}))
  );
}

export async function omnibusTests(analysis: Analysis): Promise<Row<"omnibus_tests">[]> {
  const tests = (await runTests(analysis)).filter(({question}) => question.kind === "omnibus");
  return tests.flatMap(({question, cells, heading}) =>
    cells.map((test) => ({
      ...heading(test.cell),
      ...omnibusColumns(question, test),
      ...pColumns(test)
    }))
  );
}

export async function stability(analysis: Analysis): Promise<Row<"stability">[]> {
  return (await runTests(analysis)).flatMap(({question, weighting, rank: own, cells, alternatives, heading}) =>
    (weighting === "residual" ? analysis.ranks : [own]).flatMap((rank, k) =>
      (rank === own ? cells : alternatives[k]).map((verdict) => {
        return {
          ...heading(verdict.cell),
          rank,
          statistic: signedStatistic(question, verdict),
          p: verdict.p,
          q_bh: verdict.q_bh,
          q_by: verdict.q_by
        };
      })
    )
  );
}

export async function influence(analysis: Analysis): Promise<Row<"influence">[]> {
  return (await runTests(analysis)).flatMap(({question: {model}, influence, heading}) => {
    // Someone with several scans goes by the id of their first.
    const idOf = (individual: number) => whose(analysis, model.rows[model.individuals.indexOf(individual)][0]).id;
    return influence.map(({cell, strongest, weakest, tried, ...ranges}) => {
      return {
        ...heading(cell),
        ...ranges,
        strongest_without: idOf(strongest),
        weakest_without: idOf(weakest),
        people_tried: tried
      };
    });
  });
}

export async function cellValues(analysis: Analysis): Promise<Row<"cell_values">[]> {
  const [values, {cells}] = [await measureCells(analysis), await findSystems(analysis)];
  return cells.flatMap(({system_a, system_b}, cell) =>
    Array.from(values[cell], (value, scan) => {
      const {id, group} = whose(analysis, scan);
      return {id, group, system_a, system_b, value: Number.isNaN(value) ? null : value};
    })
  );
}
