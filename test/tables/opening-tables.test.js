import {cross} from "d3-array";
import {expect, test} from "vitest";
import {groupNetworks, residualWeights} from "../../src/engine/tables/opening-tables.ts";

test("weights follow the order of subjects, whatever their own", () => {
  const weights = [
    {id: "b", weighting: "residual", rank: 2, pooled_weight: 0.75},
    {id: "a", weighting: "residual", rank: 2, pooled_weight: 0.25},
    {id: "a", weighting: "robust", rank: 2, pooled_weight: 0.5}
  ];
  expect(residualWeights({weights, subjects: [{id: "a"}, {id: "b"}]})).toEqual([
    {rank: 2, values: Float64Array.of(0.25, 0.75)}
  ]);
});

test("the groups' networks are by the estimator that is recommended for everyone, or else robust", () => {
  const of = (...populations) =>
    cross(populations, ["mean", "robust", "mean-lowrank"], (population, estimator) => ({population, estimator}));
  const held_out = [
    {population: "a", estimator: "mean", recommended: 1},
    {population: "pooled", estimator: "mean", recommended: 0},
    {population: "pooled", estimator: "mean-lowrank", recommended: 1}
  ];
  expect(groupNetworks({networks: of("pooled", "a", "b"), held_out})).toEqual([
    {population: "a", estimator: "mean-lowrank"},
    {population: "b", estimator: "mean-lowrank"}
  ]);
  expect(groupNetworks({networks: of("pooled"), held_out: []})).toEqual([{population: "pooled", estimator: "robust"}]);
});
