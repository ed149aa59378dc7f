import {effectColumns, pColumns, signedStatistic} from "../../stats/subjects/report.js";
import {type Row, weightings} from "../../tables/schema.js";
import {measureCells} from "../cell-values.js";
import {type Analysis, stage, whose} from "../context.js";
import {chooseRank} from "../rank.js";
import {findSystems} from "../systems.js";
import {weighScans} from "../weighting.js";

const runTests = stage(async (analysis) => {
  const {questions, cohort, ranks, wanted, pool} = analysis;
  if (questions.length === 0) return [];
  const [{of}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  const [values, {cells}] = [await measureCells(analysis), await findSystems(analysis)];
  const distinct = [...new Set(weightings.map((weighting) => of(weighting, rank)))];
  const inputs = questions.flatMap(({name: contrast, model}) =>
    distinct.map((weights) => {
      const sweeps = wanted.includes("stability") && weights === of("residual", rank);
      const otherWeights = sweeps ? ranks.map((other) => of("residual", other)) : [];
      return {
        seed: cohort.study.seed,
        contrast,
        model,
        values,
        weights,
        otherWeights,
        withInfluence: wanted.includes("influence")
      };
    })
  );
  const results = await pool.run("Permuting people", "testSubjects", inputs);
  return questions.flatMap((question, q) =>
    weightings.map((weighting) => ({
      question,
      weighting,
      rank,
      ...results[q * distinct.length + distinct.indexOf(of(weighting, rank))],
      heading: (cell: number) => ({contrast: question.name, weighting, ...cells[cell]})
    }))
  );
});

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
      f: signedStatistic(question, test),
      df: question.model.tested,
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
