import {cross, mean, median, range, sum} from "d3-array";
import {edgeTests} from "../../stats/edge-test.js";
import {seededRandom, seededState} from "../../stats/random.js";
import type {Question} from "../../stats/subjects/design.js";
import {observe} from "../../stats/subjects/model.js";
import {shuffledRows} from "../../stats/subjects/resample.js";
import {type Row, weightings} from "../../tables/schema.js";
import {measureCells} from "../cell-values.js";
import type {Analysis} from "../context.js";
import {chooseRank} from "../rank.js";
import {shared} from "../scans/shelf.js";
import {findSystems} from "../systems.js";
import {forEachDistinct, weighScans} from "../weighting.js";

const LEVELS = [0.01, 0.05];

/** For each order of the labels, every cell's BH-adjusted p. */
type ShuffledTest = (
  analysis: Analysis,
  question: Question,
  orders: number[][],
  weights: Float64Array,
  advance: (count: number) => void
) => Promise<number[][]>;

export async function calibration(analysis: Analysis): Promise<Row<"calibration">[]> {
  const {seed, shuffles} = analysis.cohort.study;
  if (shuffles === 0) return [];
  const [{of}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  const rows: Row<"calibration">[] = [];
  for (const question of analysis.questions) {
    const random = seededRandom(seed, "shuffles", question.name);
    const orders = range(shuffles).map(() => shuffledRows(question.model, random));
    const tests: Record<string, ShuffledTest> =
      question.kind === "difference" ? {edges: shuffleEdges, subjects: shuffleSubjects} : {subjects: shuffleSubjects};
    for (const [test, run] of Object.entries(tests)) {
      const adjustedOf = await forEachDistinct(
        weightings.map((weighting) => of(weighting, rank)),
        async (distinct) => {
          const advance = analysis.pool.stage(`Shuffling ${question.name} (${test})`, distinct.length * shuffles);
          const results = [];
          for (const weights of distinct) results.push(await run(analysis, question, orders, weights, advance));
          return results;
        }
      );
      for (const [weighting, level] of cross(weightings, LEVELS)) {
        const counts = adjustedOf(of(weighting, rank)).map((adjusted) => sum(adjusted, (q) => +(q <= level)));
        const any_rejection = mean(counts, (count) => +(count > 0))!;
        rows.push({
          contrast: question.name,
          test,
          weighting,
          level,
          shuffles,
          any_rejection,
          median_rejections: median(counts)!
        });
      }
    }
  }
  return rows;
}

const shuffleSubjects: ShuffledTest = async (analysis, {name, model}, orders, weights, advance) => {
  const observed = observe(model, await measureCells(analysis), weights);
  const observations = {...observed, values: observed.values.map(shared)};
  const {seed} = analysis.cohort.study;
  const inputs = orders.map((order, k) => ({
    state: seededState(seed, "calibration", name, k),
    model,
    order,
    observations
  }));
  return analysis.pool.map("testShuffle", inputs, advance);
};

const shuffleEdges: ShuffledTest = async (analysis, {model, groups}, orders, weights, advance) => {
  const {store, pool, cohort} = analysis;
  const [rank, {partition}] = [await chooseRank(analysis), await findSystems(analysis)];
  const shuffledGroup = (order: number[], group: string) => {
    const labels = cohort.people.map((person) => person.group);
    model.rows.forEach((scans, row) =>
      scans.forEach((scan) => (labels[scan] = cohort.people[model.rows[order[row]][0]].group))
    );
    const own = weights.map((weight, scan) => (labels[scan] === group ? weight : 0));
    // A shuffle may deal a small group nothing but scans that were set aside.
    return own.some((weight) => weight > 0) ? own : Float64Array.from(labels, (label) => +(label === group));
  };
  const moments = await store.withAverages(
    cross(orders, groups),
    ([order, group]) => [shuffledGroup(order, group)],
    (batch) =>
      pool.map(
        "shuffledMoments",
        batch.map(({averages: [average]}) => ({average, rank, partition})),
        (count) => advance(count / 2)
      )
  );
  return orders.map((_, k) => edgeTests(moments[2 * k], moments[2 * k + 1], partition.cells).map(({q_bh}) => q_bh));
};
