import {cross} from "d3-array";
import {matchLabels} from "../../stats/communities.js";
import {type Row, type Weighting, weightings} from "../../tables/schema.js";
import {type Analysis, populations} from "../context.js";
import {fitAverages} from "../fits.js";
import {chooseRank} from "../rank.js";

/** Runs of one point share a stream and follow the order of `compared`, so both tables agree where they overlap. */
async function curves(
  analysis: Analysis,
  compared: Weighting[],
  points: [rank: number, k: number][]
): Promise<Row<"discrepancy_sweep">[]> {
  const fit = await fitAverages(analysis);
  const {seed} = analysis.cohort.study;
  const inputs = cross(populations(analysis), points, (population, [rank, k]) => {
    return {
      seed,
      population,
      rank,
      k,
      fits: (["uniform", ...compared] as const).map((weighting) => fit(population, weighting, rank))
    };
  });
  const results = await analysis.pool.run("Comparing communities", "compareRuns", inputs);
  return inputs.flatMap(({population, rank, k: communities}, point) => {
    const [floor, ...weighted] = results[point];
    return compared.flatMap((weighting, w) => [
      {population, weighting, rank, communities, comparison: "weighting", ...weighted[w]},
      {population, weighting, rank, communities, comparison: "restart", ...floor}
    ]);
  });
}

export async function discrepancy(analysis: Analysis): Promise<Row<"discrepancy">[]> {
  const rows = await curves(
    analysis,
    ["residual"],
    analysis.ranks.map((rank) => [rank, rank])
  );
  return rows.map(({population, rank, communities, comparison, mean, se}) => ({
    population,
    rank,
    communities,
    comparison,
    mean,
    se
  }));
}

export async function discrepancySweep(analysis: Analysis): Promise<Row<"discrepancy_sweep">[]> {
  const studyRank = await chooseRank(analysis);
  const points = cross(analysis.ranks, analysis.ranks).filter(([rank, k]) => rank === k || rank === studyRank);
  return curves(analysis, ["residual", "robust"], points);
}

export async function communities(analysis: Analysis): Promise<Row<"communities">[]> {
  const [fit, rank] = [await fitAverages(analysis), await chooseRank(analysis)];
  const {seed} = analysis.cohort.study;
  const inputs = cross(populations(analysis), weightings, (population, weighting) => {
    return {seed, population, weighting, rank, fit: fit(population, weighting, rank)};
  });
  const labels = await analysis.pool.run("Finding communities", "cluster", inputs);
  return inputs.flatMap(({population, weighting}, k) => {
    const matched = matchLabels(labels[k - weightings.indexOf(weighting)], labels[k]);
    return Array.from(matched, (label, node) => ({
      population,
      weighting,
      rank,
      communities: rank,
      node,
      community: label + 1
    }));
  });
}
