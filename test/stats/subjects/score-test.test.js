import {max, mean, range, sum} from "d3-array";
import {expect, test} from "vitest";
import {chiSquareP} from "../../../src/engine/stats/distributions.js";
import {seededState} from "../../../src/engine/stats/random.js";
import {questions} from "../../../src/engine/stats/subjects/design.js";
import {observe, without} from "../../../src/engine/stats/subjects/model.js";
import {subjectTest} from "../../../src/engine/stats/subjects/test.js";
import {gaussian} from "../../../validation/noise.js";
import {drawNull, groups, manySites, sibships} from "../../../validation/null-designs.js";

function cohort(design, noise, effect = 0) {
  const drawn = drawNull(design, noise, 1);
  drawn.design.people.forEach(({planted}, s) => (drawn.values[0][s] += effect * planted));
  const {model} = questions(drawn.design).at(-1);
  return {model, observations: observe(model, drawn.values, drawn.weights)};
}

const run = ({model, observations}, resampling = model.resampling) =>
  subjectTest({...model, resampling}, observations, seededState(1));

test.each([
  ["150 and 150", groups(150, 150), "scores"],
  ["100 and 100", groups(100, 100), "permutations"],
  ["2,000 and 40", groups(2000, 40), "permutations"],
  ["200 families", sibships(200, 200, 1), "scores"],
  ["30 families", sibships(30, 30, 1), "flips"]
])("%s are resampled by their own scheme", (_, design, resampling) => {
  expect(cohort(design, gaussian(1)).model.resampling).toBe(resampling);
});

test("in two equal groups the statistic is the sum of the scores over the root of their squares", () => {
  const drawn = cohort(groups(150, 150), gaussian(1), 0.3);
  const [y] = drawn.observations.values;
  const scores = y.map((value, row) => (row < 150 ? -1 : 1) * (value - mean(y)));
  const statistic = sum(scores) ** 2 / sum(scores, (score) => score ** 2 / (1 - 1 / 300));
  expect(run(drawn).cells[0].p / chiSquareP(statistic, 1)).toBeCloseTo(1, 9);
});

const threeGroups = () => groups(200, 200)().map((own, k) => (k % 3 ? own : {...own, group: "c"}));

test.each([
  ["sites", manySites(150, 150, 1, 10), "permutations"],
  ["families", sibships(160, 160, 1), "flips"],
  ["an omnibus test", threeGroups, "permutations"]
])("with %s, scores give the p-values that refitting does", (_, design, other) => {
  const drawn = cohort(design, gaussian(19), 0.25);
  const [scored, refitted] = [run(drawn).cells, run(drawn, other).cells];
  expect(drawn.model.resampling).toBe("scores");
  for (const key of ["p", "p_permutation", "p_fwer"])
    expect(
      max(scored, (cell, k) => Math.abs(cell[key] - refitted[k][key])),
      key
    ).toBeLessThan(0.05);
  expect(scored.map(({statistic}) => statistic)).toEqual(refitted.map(({statistic}) => statistic));
});

test("taking out a person's score comes close to refitting without them", () => {
  const drawn = cohort(manySites(150, 150, 1, 10), gaussian(3), 0.35);
  const tested = run(drawn);
  const individuals = range(0, 300, 15);
  const moves = tested.without(individuals).map(([{p}], k) => {
    const [exact] = tested.retest(without(drawn.model, drawn.observations, individuals[k]));
    return {error: Math.abs(Math.log(p / exact.p)), move: Math.abs(Math.log(exact.p / tested.cells[0].p))};
  });
  expect(max(moves, ({error}) => error)).toBeLessThan(max(moves, ({move}) => move) / 5);
});
