import type {Notice} from "../notice.js";
import {count} from "../problems.js";
import {type Partition, partition} from "../stats/cells.js";
import {discrepancy} from "../stats/communities.js";
import {LEAST_MODULE, findModules} from "../stats/modules.js";
import {seededRandom} from "../stats/random.js";
import {POOLED} from "../tables/schema.js";
import {type Analysis, individuals, keptStage, stage} from "./context.js";
import {weighScans} from "./weighting.js";

export interface Systems {
  /** In order of first appearance in the atlas. */
  names: string[];
  partition: Partition;
  /** The columns that name each cell. */
  cells: {system_a: string; system_b: string}[];
}

export const findSystems = stage(async (analysis): Promise<Systems> => {
  const {nodes, systemsFrom} = analysis.cohort;
  const labels =
    systemsFrom === "communities"
      ? Array.from((await findCommunities(analysis)).labels, (label) => `Community ${label + 1}`)
      : nodes.map(({system}) => system!);
  const names = [...new Set(labels)];
  const parts = partition(labels.map((label) => names.indexOf(label)));
  return {names, partition: parts, cells: parts.cells.map(({a, b}) => ({system_a: names[a], system_b: names[b]}))};
});

/** The communities of the pooled robust average, and the share of nodes on which two halves of the people agree. */
const findCommunities = keptStage("systems", async (analysis): Promise<{labels: Int32Array; agreement?: number}> => {
  const {cohort, store} = analysis;
  const weights = (await weighScans(analysis)).of("robust", analysis.ranks[0]);
  const divide = async (weights: Float64Array, count?: number) => {
    const [average] = await store.averages([weights]);
    // Systems decide what is tested, so their stream is not the seed's.
    return findModules(average, seededRandom(0, "systems"), count);
  };
  const labels = await divide(weights, cohort.study.communities);
  const people = individuals(analysis, POOLED).filter((scans) => scans.some((scan) => weights[scan] > 0));
  if (people.length < 4) return {labels};
  const halves = [];
  for (const parity of [0, 1]) {
    const half = new Set(people.filter((_, k) => k % 2 === parity).flat());
    const own = weights.map((weight, scan) => (half.has(scan) ? weight : 0));
    halves.push(await divide(own, new Set(labels).size));
  }
  return {labels, agreement: 1 - discrepancy(halves[0], halves[1])};
});

/** Below this agreement between halves, another sample would give other systems. */
const FIRM = 0.75;

/** Says what communities were found, and how far they can be trusted. */
export async function systemNotices(analysis: Analysis): Promise<Notice[]> {
  const {systemsFrom, study} = analysis.cohort;
  if (systemsFrom !== "communities") return [];
  const {labels, agreement} = await findCommunities(analysis);
  const found = new Set(labels).size;
  const why =
    found === 1 || found < study.communities!
      ? `the most that leaves ${LEAST_MODULE} nodes in each`
      : study.communities
        ? "as the study asks"
        : "a number chosen by modularity; the key communities sets another";
  const text = `The nodes were divided into ${count(found, "community", "communities")}, ${why}.`;
  if (agreement === undefined || found === 1) return [{level: "info", text, key: "communities"}];
  const halves = `Divided apart, two halves of the people agree on ${Math.floor(100 * agreement)}% of the nodes.`;
  if (agreement >= FIRM) return [{level: "info", text: `${text} ${halves}`, key: "communities"}];
  const doubt = "Another sample would give other systems, so name them in an atlas table if you can.";
  return [{level: "warning", text: `${text} ${halves} ${doubt}`, key: "communities", caveat: true}];
}
