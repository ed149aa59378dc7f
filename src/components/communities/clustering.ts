import {range, rollup, sum} from "npm:d3";
import {bestCommunities, communityRandom, matchLabels} from "../../engine/stats/communities.js";
import {embed} from "../../engine/stats/embedding.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Weighting} from "../../engine/tables/schema.js";
import {type Control, choice} from "../controls.js";
import {type Loaded, rowsOf} from "../data.js";
import {spectrumOf} from "../networks/stored.js";
import type {Weighted} from "../study.js";

export interface Choices {
  population: string;
  weighting: Weighted;
  rank: number;
  k: number;
}

export interface Clustered {
  points: number[][];
  /** Each node's community, from 0. */
  labels: Int32Array;
}

/** The communities without weights and with them, under matching labels. */
export interface Clusterings extends Choices {
  unweighted: Clustered;
  weighted: Clustered;
  /** The nodes whose community the weights change. */
  moved: number[];
  /** The nodes whose community changes when the unweighted average is merely clustered again. */
  restless: number[];
}

/** Its value is 0 while K follows the rank. */
export function countControl({ranks, nodes}: Manifest): Control<number> {
  const counts = range(2, Math.min(nodes, Math.max(ranks[1], 2)) + 1);
  return choice("k", [0, ...counts], {label: "Communities K", format: (k) => (k === 0 ? "Equal to d" : String(k))});
}

// Fewer than the table has, so that a control answers at once. The restart that a view is compared with gets as many.
const LIVE_STARTS = 40;

export interface ClusterTables {
  eigenvectors: Loaded<"eigenvectors">;
  communities: Loaded<"communities">;
}

/** Returns a function that clusters at any rank and K, and remembers what it has done. */
export function clusterer(
  tables: ClusterTables,
  {settings: {seed}, rank: studyRank}: Manifest
): (choices: Choices) => Clusterings {
  const known = new Map<string, Int32Array>();
  return (choices) => {
    const {population, weighting, rank, k} = choices;
    const pointsOf = (weighting: Weighting) =>
      embed(spectrumOf(tables.eigenvectors, population, weighting, rank), rank);
    const starts = rank === studyRank && k === studyRank ? undefined : LIVE_STARTS;
    const cluster = (points: number[][], stream: string) => {
      const key = JSON.stringify([population, stream, rank, k]);
      if (!known.has(key)) {
        // The table comes first where it applies: a report's eigenvectors are rounded, which could tip a close call.
        const stored = rowsOf<"communities">(tables.communities, {population, weighting: stream, rank, communities: k});
        const labels =
          stored.length > 0
            ? new Int32Array(stored.length)
            : bestCommunities(points, k, communityRandom(seed, population, stream, rank, k), starts);
        for (const {node, community} of stored) labels[node] = community - 1;
        known.set(key, labels);
      }
      return known.get(key)!;
    };
    const plain = pointsOf("uniform");
    const weighed = alignSigns(pointsOf(weighting), plain);
    const reference = cluster(plain, "uniform");
    const changed = (labels: Int32Array) => range(labels.length).filter((node) => labels[node] !== reference[node]);
    const labels = matchLabels(reference, cluster(weighed, weighting));
    return {
      ...choices,
      unweighted: {points: plain, labels: reference},
      weighted: {points: weighed, labels},
      moved: changed(labels),
      restless: changed(matchLabels(reference, cluster(plain, "restart")))
    };
  };
}

/** An eigenvector's sign is arbitrary, so each dimension is turned to face the reference's. Distances do not change. */
function alignSigns(points: number[][], reference: number[][]): number[][] {
  const signs = points[0].map((_, k) => (sum(points, (point, i) => point[k] * reference[i][k]) < 0 ? -1 : 1));
  return points.map((point) => point.map((value, k) => value * signs[k]));
}

/** Hubert and Arabie's adjusted Rand index: 1 for the same partition, and about 0 for unrelated ones. */
export function adjustedRand(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  const pairs = (items: unknown[]) => (items.length * (items.length - 1)) / 2;
  const nodes = range(a.length);
  const within = (labels: ArrayLike<unknown>, among = nodes) => sum(rollup(among, pairs, (i) => labels[i]).values());
  const together = sum(
    rollup(
      nodes,
      (members) => within(b, members),
      (i) => a[i]
    ).values()
  );
  const [inA, inB] = [within(a), within(b)];
  const expected = (inA * inB) / pairs(nodes);
  return (inA + inB) / 2 === expected ? 1 : (together - expected) / ((inA + inB) / 2 - expected);
}
