import {bestCommunities, discrepancy} from "../engine/stats/communities.js";
import {seededRandom} from "../engine/stats/random.js";
import {type Matrix, checkLength, encode} from "./input.js";

/** Each row's community, from 0: the best of 200 k-means++ starts on an n × d embedding. */
export function findCommunities(embedding: Matrix, k: number, {seed = 1}: {seed?: number} = {}): number[] {
  const points = Array.from(embedding, (row) => Array.from(row));
  if (!points.length || points.some((row) => row.length !== points[0].length || !row.every(Number.isFinite))) {
    throw new RangeError("the embedding must be rows of equal length, with finite entries");
  }
  return Array.from(bestCommunities(points, k, seededRandom(seed, "communities")));
}

/** The share of nodes whose labels differ under the best renaming: 0 for the same partition. */
export function communityDiscrepancy(a: ArrayLike<number | string>, b: ArrayLike<number | string>): number {
  checkLength("the second labelling", b, a.length);
  return discrepancy(encode(a).codes, encode(b).codes);
}
