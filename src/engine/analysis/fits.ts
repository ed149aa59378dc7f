import {cross} from "d3-array";
import type {Eigenpairs} from "../linalg/eigen.js";
import {type Weighting, weightings} from "../tables/schema.js";
import {populations, stage, within} from "./context.js";
import {weighScans} from "./weighting.js";

/** At least `rank` leading eigenpairs of a population's average under that rank's weights. */
export type Fits = (population: string, weighting: Weighting, rank: number) => Eigenpairs;

export const fitAverages = stage(async (analysis): Promise<Fits> => {
  const {store, pool, ranks} = analysis;
  const {of} = await weighScans(analysis);
  // Weights that serve several ranks keep the last, and so the largest, of them.
  const counts = new Map(cross(weightings, ranks, (weighting, rank) => [of(weighting, rank), rank]));
  const jobs = cross(
    [...counts].sort(([, a], [, b]) => b - a),
    populations(analysis),
    ([weights, count], population) => ({weights, count, population})
  );
  const fits = await analysis.kept.value("fits", () => {
    const advance = pool.stage("Decomposing averages", jobs.length);
    return store.withAverages(
      jobs,
      ({population, weights}) => [within(analysis, population, weights)],
      (batch) =>
        pool.map(
          "decompose",
          batch.map(({job: {count}, averages: [average]}) => ({average, count})),
          advance
        )
    );
  });
  return (population, weighting, rank) => {
    const weights = of(weighting, rank);
    return fits[jobs.findIndex((job) => job.population === population && job.weights === weights)];
  };
});
