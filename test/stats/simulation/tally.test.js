import {expect, it} from "vitest";
import {Tally} from "../../../src/engine/stats/simulation/tally.js";

it("keeps each point's mean, standard error and maximum, with no standard error for one trial", () => {
  const tally = new Tally().add([{point: {n: 1}, value: -3}]);
  for (const value of [2, 4, 4, 4, 5, 5, 7, 9]) tally.add([{point: {n: 2}, value: 1e6 + value}]);
  expect(tally.summaries()).toEqual([
    {n: 1, trials: 1, mean: -3, se: null, max: -3},
    {n: 2, trials: 8, mean: expect.closeTo(1e6 + 5, 8), se: expect.closeTo(Math.sqrt(4 / 7), 8), max: 1e6 + 9}
  ]);
});
