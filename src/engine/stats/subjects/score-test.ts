// The subject test for large cohorts. Its cost does not grow with the covariates, nor with the fineness of p.
import {chiSquareP} from "../distributions.js";
import {clusterRows} from "./clusters.js";
import {effectsOf} from "./effects.js";
import {type Model, type Observations, independentUnits} from "./model.js";
import {Maxima, RESAMPLES} from "./null-distribution.js";
import {type Regression, withRegression} from "./regression.js";
import {flipScores, forEachScores, scoreStatistic, statisticWithout} from "./scores.js";
import {type Adjusted, type SubjectTest, judge, sameCells} from "./verdict.js";

/** A sum of flipped scores has lighter tails than the normal distribution, whose p therefore errs on the safe side. */
function scoreP({tested}: Model, statistic = 0): number {
  return Math.max(chiSquareP(statistic, tested), Number.MIN_VALUE);
}

function scoreStatistics(regression: Regression): number[] {
  const statistics: number[] = [];
  forEachScores(regression, (cell, scores) => (statistics[cell] = scoreStatistic(scores)));
  return statistics;
}

export function scoreTest(model: Model, observations: Observations, state: Int32Array): SubjectTest {
  const maxima = new Maxima();
  const {effects, statistics, matches} = withRegression(model, observations, (regression) => {
    const [effects, statistics] = [effectsOf(regression), scoreStatistics(regression)];
    const matches = new Int32Array(effects.length);
    flipScores(regression, RESAMPLES, state, (cell, flipped) => {
      for (let b = 0; b < RESAMPLES; ++b) {
        maxima.add(b, flipped[b]);
        if (flipped[b] >= statistics[cell]) ++matches[cell];
      }
    });
    return {effects, statistics, matches};
  });

  const cells = judge(effects, (cell) => scoreP(model, statistics[cell])).map((verdict) => ({
    ...verdict,
    p_fwer: Math.max(verdict.p, maxima.p(statistics[verdict.cell])),
    p_permutation: (matches[verdict.cell] + 1) / (RESAMPLES + 1),
    permutations: RESAMPLES
  }));
  return {
    cells,
    retest: (other) =>
      withRegression(model, other, (regression) => {
        const [refitted, statistics] = [effectsOf(regression), scoreStatistics(regression)];
        return judge(sameCells(effects, refitted), (cell) => scoreP(model, statistics[cell]));
      }),
    without(individuals) {
      const [rowsOf, units] = [clusterRows(model.individuals), independentUnits(model)];
      const rowSets = individuals.map((individual) => rowsOf[individual]);
      const results = rowSets.map(() => effects.map((effect) => effect && {statistic: 0}));
      withRegression(model, observations, (regression) =>
        forEachScores(
          regression,
          (cell, scores) =>
            rowSets.forEach(([row], k) => (results[k][cell]!.statistic = statisticWithout(scores, k, units[row]))),
          rowSets
        )
      );
      return results.map((own) => judge(own, (_, {statistic}) => scoreP(model, statistic)));
    }
  };
}

/** The same p-values, without the estimates or the flips. */
export function quickScoreTest(regression: Regression): Adjusted[] {
  const results = Array.from(scoreStatistics(regression), (statistic) =>
    statistic === undefined ? undefined : {statistic}
  );
  return judge(results, (_, {statistic}) => scoreP(regression.model, statistic));
}
