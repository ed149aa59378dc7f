// How often the subject test rejects anything at BH 0.05 when there is nothing to find.
import {basename} from "node:path";
import {groups, mean, range, shuffler} from "d3-array";
import {diskFiles} from "../src/host/node/files.js";
import {analyzeStudy} from "../src/engine/analysis/analyze.js";
import {adjust} from "../src/engine/stats/fdr.js";
import {seededRandom, seededState} from "../src/engine/stats/random.js";
import {questions} from "../src/engine/stats/subjects/design.js";
import {observe} from "../src/engine/stats/subjects/model.js";
import {subjectTest} from "../src/engine/stats/subjects/test.js";
import {openCohort} from "../src/engine/study/enrol.js";
import {readStudy} from "../src/engine/study/study-file.js";
import {percent, printHeader, printRow, studies} from "./common.js";
import {drawNull, nullDesigns} from "./null-designs.js";

const RUNS = Number(process.env.RUNS ?? 500);

/** For each contrast, the share of runs with a rejection: by the test, and by its permutations without the guard. */
function rejectionRates(drawRun) {
  const outcomes = range(RUNS).flatMap((run) => {
    const {design, values, weights} = drawRun(run);
    return questions(design).map(({name, model}) => {
      const {cells} = subjectTest(model, observe(model, values, weights), seededState(run, name));
      const unguarded = adjust(cells.map(({p_permutation}) => p_permutation)).bh;
      return {name, test: +cells.some(({q_bh}) => q_bh <= 0.05), bare: +unguarded.some((q) => q <= 0.05)};
    });
  });
  return groups(outcomes, ({name}) => name).map(([name, runs]) => {
    return {name, test: percent(mean(runs, ({test}) => test)), bare: percent(mean(runs, ({bare}) => bare))};
  });
}

printHeader("Simulated design, 105 cells", "Contrast", "The test", "Without the guard");
for (const [label, design] of Object.entries(nullDesigns)) {
  for (const {name, test, bare} of rejectionRates((run) => drawNull(design, 105, run)))
    printRow(label, name, test, bare);
}

printHeader("Cohort, labels shuffled", "Contrast", "uniform", "residual", "robust");
for (const path of studies()) {
  const cohort = await openCohort(await readStudy(diskFiles, path));
  const {manifest, tables} = await analyzeStudy(path, {only: ["cell_values", "weights"]});
  const values = groups(tables.cell_values, (row) => `${row.system_a}\n${row.system_b}`).map(([, rows]) =>
    rows.map(({value}) => value ?? NaN)
  );
  const weightsOf = (weighting) =>
    tables.weights
      .filter((row) => row.weighting === weighting && row.rank === manifest.rank)
      .map((row) => row.pooled_weight);
  const ratesUnder = (weights) =>
    rejectionRates((run) => {
      const labels = shuffler(seededRandom(run, "labels"))(cohort.people.map(({group}) => group));
      const people = cohort.people.map((person, scan) => ({...person, group: labels[scan]}));
      return {design: {people, groups: cohort.groups, names: {group: "group"}}, values, weights};
    });
  const [uniform, residual] = [ratesUnder(cohort.people.map(() => 1)), ratesUnder(weightsOf("residual"))];
  const robust = new Set(weightsOf("robust")).size === 1 ? uniform : ratesUnder(weightsOf("robust"));
  uniform.forEach(({name, test}, k) => printRow(basename(path), name, test, residual[k].test, robust[k].test));
}
