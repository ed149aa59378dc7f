import {cross, range} from "d3-array";
import type {Packed} from "../../linalg/packed.js";
import {DENOISING_FOLDS} from "../../stats/denoise.js";
import {embed, truncate} from "../../stats/embedding.js";
import {type Row, weightings} from "../../tables/schema.js";
import {type Analysis, denoises, populations, stage, within} from "../context.js";
import {fitAverages} from "../fits.js";
import {makeFolds} from "../folds.js";
import {chooseRank} from "../rank.js";
import {weighScans} from "../weighting.js";

export const estimatorOf = {uniform: "mean", residual: "weighted", robust: "robust"} as const;

// Far enough past the default sweep to show where the spectrum flattens.
const SPECTRUM = 30;

const averageAtRank = stage(async (analysis) => {
  const [{of}, rank] = [await weighScans(analysis), await chooseRank(analysis)];
  return analysis.store.withAverages(
    cross(populations(analysis), weightings, (population, weighting) => ({population, weighting})),
    ({population, weighting}) => [within(analysis, population, of(weighting, rank))],
    async (batch) => batch.map(({job, averages: [average]}) => ({...job, average: average.slice()}))
  );
});

export async function networks(analysis: Analysis): Promise<Row<"networks">[]> {
  const [fit, rank] = [await fitAverages(analysis), await chooseRank(analysis)];
  const averages = await averageAtRank(analysis);
  const robust = averages.filter(({weighting}) => weighting === "robust");
  const denoised = denoises(analysis) && (await denoiseAll(analysis, robust));
  return averages.flatMap(({population, weighting, average}) => [
    {population, estimator: estimatorOf[weighting], values: average},
    {
      population,
      estimator: `${estimatorOf[weighting]}-lowrank`,
      values: truncate(fit(population, weighting, rank), rank)
    },
    ...(denoised && weighting === "robust"
      ? [{population, estimator: "denoised", values: denoised.get(population) ?? average}]
      : [])
  ]);
}

/** Leaves out a population of one, which has nobody to hold out. */
async function denoiseAll(
  analysis: Analysis,
  averages: {population: string; average: Packed}[]
): Promise<Map<string, Packed>> {
  const {store, pool} = analysis;
  const dealt = await Promise.all(
    averages.map(async (own) => ({...own, ...(await makeFolds(analysis, own.population, DENOISING_FOLDS))}))
  );
  const usable = dealt.filter(({all}) => all.length > 1);
  const jobs = usable.flatMap((folds) => folds.all.map((fold) => ({folds, fold})));
  const advance = pool.stage("Denoising", jobs.length + usable.length);
  const validated = await store.withAverages(
    jobs,
    ({folds, fold}) => [folds.training(folds.robust, fold), folds.heldOut(fold)],
    (batch) =>
      pool.map(
        "validateEigenvalues",
        batch.map(({averages: [training, ...heldOut]}) => ({training, heldOut})),
        advance
      )
  );
  const inputs = usable.map(({average, all}) => ({average, folds: validated.splice(0, all.length).flat()}));
  const estimates = await pool.map("denoiseAverage", inputs, advance);
  return new Map(usable.map(({population}, k) => [population, estimates[k]]));
}

export async function spectra(analysis: Analysis): Promise<Row<"spectra">[]> {
  const averages = await averageAtRank(analysis);
  const count = Math.min(analysis.cohort.nodes.length, Math.max(SPECTRUM, analysis.ranks.at(-1)! + 5));
  const fits = await analysis.pool.map(
    "decompose",
    averages.map(({average}) => ({average, count}))
  );
  return averages.flatMap(({population, weighting}, k) =>
    Array.from(fits[k].values, (eigenvalue, i) => ({population, weighting, index: i + 1, eigenvalue}))
  );
}

export async function embeddings(analysis: Analysis): Promise<Row<"embeddings">[]> {
  const [fit, rank] = [await fitAverages(analysis), await chooseRank(analysis)];
  return cross(populations(analysis), weightings).flatMap(([population, weighting]) =>
    embed(fit(population, weighting, rank), rank).flatMap((point, node) =>
      point.map((value, k) => ({population, weighting, rank, node, dimension: k + 1, value}))
    )
  );
}

export async function eigenvectors(analysis: Analysis): Promise<Row<"eigenvectors">[]> {
  const fit = await fitAverages(analysis);
  return cross(populations(analysis), weightings).flatMap(([population, weighting]) => {
    const byRank = weighting === "residual";
    return analysis.ranks.slice(byRank ? 0 : -1).flatMap((rank) => {
      const {values, vectors} = fit(population, weighting, rank);
      return range(rank).map((k) => ({
        population,
        weighting,
        rank: byRank ? rank : null,
        dimension: k + 1,
        eigenvalue: values[k],
        vector: vectors[k]
      }));
    });
  });
}
