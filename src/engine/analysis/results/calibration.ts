import {cross, mean, median, range, sum} from "d3-array";
import {seededRandom} from "../../stats/random.js";
import type {Question} from "../../stats/subjects/design.js";
import {shuffledRows} from "../../stats/subjects/resample.js";
import {type Row, weightings} from "../../tables/schema.js";
import {measureCells} from "../cell-values.js";
import type {Analysis} from "../context.js";
import {chooseRank} from "../rank.js";
import {testInput} from "../test-inputs.js";
import {forEachDistinct, weighScans} from "../weighting.js";
import {shuffleEdges} from "./edge-shuffles.js";

const LEVELS = [0.01, 0.05];

// Shuffles that share one fit of the covariates.
const BATCH = 25;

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

const shuffleSubjects: ShuffledTest = async (analysis, question, orders, weights, advance) => {
  const input = testInput(analysis, question, await measureCells(analysis), weights);
  let left = orders.length;
  const batches = await analysis.pool.map(
    "testShuffles",
    range(0, orders.length, BATCH).map((first) => ({...input, first, orders: orders.slice(first, first + BATCH)})),
    (count) => {
      const done = Math.min(left, count * BATCH);
      left -= done;
      advance(done);
    }
  );
  return batches.flat();
};
