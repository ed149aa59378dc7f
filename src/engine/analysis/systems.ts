import {type Partition, partition} from "../stats/cells.js";
import {POOLED} from "../tables/schema.js";
import {type Analysis, stage} from "./context.js";
import {fitAverages} from "./fits.js";
import {chooseRank} from "./rank.js";

export interface Systems {
  /** In order of first appearance in the atlas. */
  names: string[];
  partition: Partition;
  /** The columns that name each cell. */
  cells: {system_a: string; system_b: string}[];
}

export const findSystems = stage(async (analysis): Promise<Systems> => {
  const {nodes, systemsFrom} = analysis.cohort;
  const labels = systemsFrom === "communities" ? await pooledCommunities(analysis) : nodes.map(({system}) => system!);
  const names = [...new Set(labels)];
  const parts = partition(labels.map((label) => names.indexOf(label)));
  return {names, partition: parts, cells: parts.cells.map(({a, b}) => ({system_a: names[a], system_b: names[b]}))};
});

async function pooledCommunities(analysis: Analysis): Promise<string[]> {
  const rank = await chooseRank(analysis);
  const fit = (await fitAverages(analysis))(POOLED, "robust", rank);
  const {seed} = analysis.cohort.study;
  const [labels] = await analysis.pool.map("cluster", [{seed, population: POOLED, weighting: "robust", rank, fit}]);
  return Array.from(labels, (label) => `Community ${label + 1}`);
}
