// How often a report would lead with a finding when there is nothing to find, and how often when there is.
// PARTS=plain,guard,designs,pitfalls,global,outlier,shuffles chooses among the tables.
import {basename} from "node:path";
import {deviation, groups as groupBy, mean, range, shuffler} from "d3-array";
import {adjust} from "../src/engine/stats/fdr.js";
import {seededRandom, seededState} from "../src/engine/stats/random.js";
import {questions} from "../src/engine/stats/subjects/design.js";
import {observe} from "../src/engine/stats/subjects/model.js";
import {relativeValues} from "../src/engine/stats/subjects/relative.js";
import {inspectShape} from "../src/engine/stats/subjects/shape.js";
import {subjectTest} from "../src/engine/stats/subjects/test.js";
import {analyzeStudy} from "../src/host/node/index.js";
import {RUNS, percent, printHeader, printRow, studies} from "./common.js";
import {LEVEL, falseFindings, findings, nullsOf, power} from "./findings.js";
import {gaussian, logNormal, realNoise} from "./noise.js";
import {designOf, groups, pitfalls, plainDesigns, realDesigns} from "./null-designs.js";
import {scanNulls} from "./scans.js";

const POWER_RUNS = Math.ceil(RUNS / 5);

const [first] = studies();
const real = await realNoise(first);
const independent = gaussian(real.cells);
const shareOf = (holds) => percent(mean(range(RUNS), (run) => +holds(run)));
const describePower = ({share, size}) => `${Math.round(100 * share)}% at ${size.toPrecision(2)}`;

function printDesigns(title, designs) {
  printHeader(title, "Real noise", "Its mean edge", "Gaussian", "Power");
  for (const [label, design] of Object.entries(designs)) {
    const [onReal, onGaussian] = [real, independent].map((noise) => falseFindings(nullsOf(design, noise), RUNS));
    const rates = [onReal.cells, onReal.mean, onGaussian.cells].map(percent);
    printRow(label, ...rates, describePower(power(nullsOf(design, real), POWER_RUNS)));
  }
}

const parts = {
  plain: () => printDesigns("Design", plainDesigns),

  guard() {
    printHeader("Gaussian noise", "BH", "BH without the guard", "`p_fwer`");
    const designs = {...plainDesigns, ...realDesigns};
    for (const label of ["40 and 10, SD 1 and 3", "60 and 20, SD 1 and 2", "Families: 15 and 5 threes, SD 1 and 2"]) {
      const outcomes = range(RUNS).map((run) => {
        const {design, values, weights} = nullsOf(designs[label], independent)(run);
        const [{model}] = questions(design);
        const {cells} = subjectTest(model, observe(model, values, weights), seededState(run));
        const column = (name) => cells.map((cell) => cell[name]);
        return [column("q_bh"), adjust(column("p_permutation")).bh, column("p_fwer")];
      });
      printRow(label, ...range(3).map((k) => shareOf((run) => outcomes[run][k].some((q) => q <= LEVEL))));
    }
  },

  designs: () => printDesigns("Design", realDesigns),

  async pitfalls() {
    const nulls = await scanNulls(first);
    const [noisier, variable] = [nulls("noisier"), nulls("variable")];
    const skewed = [
      [0.8, 0.25],
      [1.75, 0.5],
      [6, 1]
    ].map(([skew, sigma]) => [
      `50 and 10, SD 1 and 2, skewness ${skew}`,
      nullsOf(groups(50, 10, 2), logNormal(real.cells, sigma))
    ]);
    const rows = [
      ["400 and 400, one with extra noise of SD 0.15: `weighting: residual`", noisier(400, "residual")],
      ["The same, by default", noisier(400, "robust")],
      ["400 and 400, one 1.5 times as variable: `weighting: residual`", variable(400, "residual")],
      ["The same, by default", variable(400, "robust")],
      ["40 and 40, one 1.5 times as variable, by default", variable(40, "robust")],
      ...Object.entries(pitfalls).map(([label, design]) => [label, nullsOf(design, real)]),
      ...skewed
    ];
    printHeader("Situation", "A cell", "The mean edge", "Warned of", "Power");
    for (const [label, drawRun] of rows) {
      const {cells, mean, warned} = falseFindings(drawRun, RUNS);
      // Power means nothing where the error rate does not hold.
      printRow(
        label,
        ...[cells, mean, warned].map(percent),
        cells < 0.08 ? describePower(power(drawRun, POWER_RUNS)) : ""
      );
    }
  },

  async global() {
    const nulls = await scanNulls(first);
    printHeader(
      "60 and 60, one group",
      "A cell",
      "The mean edge",
      "By difference",
      "By ratio",
      "A cell stands out",
      "Power"
    );
    for (const alteration of ["shifted", "scaled"]) {
      const drawRun = nulls(alteration)(60, "robust");
      const outcome = (run, size = 0) => {
        const {design, values, weights, means} = drawRun(run);
        const spread = deviation(values[0]);
        design.people.forEach(({planted}, s) => (values[0][s] += size * spread * planted));
        const passing = (data) => findings(questions(design)[0], data, weights, run).map(({cell}) => cell);
        const [byDifference, byRatio = byDifference] = relativeValues(values, means, weights).map(([, own]) =>
          passing(own)
        );
        return [
          passing(values),
          passing([means]),
          byDifference,
          byRatio,
          byDifference.filter((cell) => byRatio.includes(cell))
        ];
      };
      const outcomes = range(RUNS).map((run) => outcome(run));
      const share = mean(range(POWER_RUNS), (run) => +outcome(run, 1).at(-1).includes(0));
      const rates = range(5).map((k) => percent(mean(outcomes, (own) => +(own[k].length > 0))));
      printRow(alteration, ...rates, describePower({share, size: 1}));
    }
  },

  outlier() {
    printHeader("50 and 10", "Noise", "Power at 1.5", "Someone is named");
    for (const [name, noise] of Object.entries({real, Gaussian: independent})) {
      for (const [label, distance] of Object.entries({
        "Nobody far out": undefined,
        "One of the 10 at 6 SD, against the effect": -6
      })) {
        const drawRun = (run) => {
          const cohort = nullsOf(groups(50, 10), noise)(run);
          if (distance) cohort.values[0][55] = distance;
          return cohort;
        };
        const isNamed = (run) => {
          const {design, values, weights} = drawRun(run);
          const [{model}] = questions(design);
          const {outliers} = inspectShape(model, observe(model, values, weights));
          return outliers.some(({row}) => !distance || row === 55);
        };
        printRow(label, name, percent(power(drawRun, POWER_RUNS, 1.5).share), shareOf(isNamed));
      }
    }
  },

  async shuffles() {
    printHeader("Cohort, labels shuffled", "A cell", "The mean edge");
    for (const path of studies()) {
      const {tables} = await analyzeStudy(path, {only: ["subjects", "cell_values", "global_values"], jobs: 1});
      const values = groupBy(tables.cell_values, (row) => `${row.system_a}\n${row.system_b}`).map(([, rows]) =>
        Float64Array.from(rows, ({value}) => value ?? NaN)
      );
      const [weights, means] = [tables.subjects.map(({trust}) => trust), tables.global_values.map(({value}) => value)];
      const {cells, mean} = falseFindings((run) => {
        const labels = shuffler(seededRandom(run, "labels"))(tables.subjects.map(({group}) => group));
        return {design: designOf(labels.map((group) => ({group, covariates: {}}))), values, weights, means};
      }, RUNS);
      printRow(basename(path), percent(cells), percent(mean));
    }
  }
};

for (const name of process.env.PARTS?.split(",") ?? Object.keys(parts)) await parts[name]();
