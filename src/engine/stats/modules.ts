import {greatest, least, range, sum} from "d3-array";
import {leadingEigenpairs} from "../linalg/eigen.js";
import {type Packed, packedOrder} from "../linalg/packed.js";
import {bestCommunities} from "./communities.js";
import {embed} from "./embedding.js";
import type {Random} from "./random.js";

/** The fewest nodes in a module, so that it has more than one edge of its own. */
export const LEAST_MODULE = 3;

/** The most modules that are tried when their number is left open. */
const MOST_MODULES = 10;
/** Fewer modules are preferred while they reach this share of the best modularity. */
const NEARLY = 0.98;

/**
 * Divides a network's nodes into modules, numbered from 0 in order of first appearance. For each number of modules it
 * clusters the leading eigenvectors of the modularity matrix (Newman 2006), and unless `count` is given it keeps the
 * smallest number whose modularity is nearly the best.
 */
export function findModules(network: Packed, random: Random, count?: number): Int32Array {
  const n = packedOrder(network);
  const most = Math.min(count ?? MOST_MODULES, Math.floor(n / LEAST_MODULE));
  if (most < 2) return new Int32Array(n);
  const excess = modularityMatrix(network);
  // Negative eigenvalues, which belong to no module, may be among the largest.
  const {values, vectors} = leadingEigenpairs(excess, Math.min(n - 1, 2 * most + 4), 1e-9);
  const assortative = range(values.length).filter((k) => values[k] > 0);
  const kept = assortative.length ? assortative : [0];
  const spectrum = {values: kept.map((k) => values[k]), vectors: kept.map((k) => vectors[k])};

  const divisions = (count ? [most] : range(2, most + 1)).map((k) => {
    const points = embed(spectrum, Math.min(k, kept.length)).map(direction);
    const labels = fillSmallModules(points, bestCommunities(points, k, random), k);
    return {labels, modularity: sumWithin(excess, labels)};
  });
  const best = greatest(divisions, ({modularity}) => modularity)!;
  const {labels} = divisions.find(({modularity}) => modularity >= NEARLY * best.modularity) ?? best;
  const seen = [...new Set(labels)];
  return labels.map((label) => seen.indexOf(label));
}

/** Each edge less what its two nodes' strengths lead one to expect. That is additive, so edges may have any sign. */
function modularityMatrix(network: Packed): Packed {
  const n = packedOrder(network);
  const strengths = new Float64Array(n);
  for (let i = 0, e = 0; i < n; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) {
      strengths[i] += network[e];
      strengths[j] += network[e];
    }
  }
  const level = sum(strengths) / ((n - 1) * (n - 2));
  const excess = new Float64Array(network.length);
  for (let i = 0, e = 0; i < n; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) excess[e] = network[e] - (strengths[i] + strengths[j]) / (n - 2) + level;
  }
  return excess;
}

function sumWithin(matrix: Packed, labels: Int32Array): number {
  let total = 0;
  for (let i = 0, e = 0; i < labels.length; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) if (labels[i] === labels[j]) total += matrix[e];
  }
  return total;
}

/** A node's company shows in its direction from the origin. Its distance shows only how strong its edges are. */
function direction(point: number[]): number[] {
  const length = Math.hypot(...point) || 1;
  return point.map((value) => value / length);
}

/** Gives each module that is too small the nearest nodes that others can spare. */
function fillSmallModules(points: number[][], labels: Int32Array, k: number): Int32Array {
  const sizes = new Int32Array(k);
  for (const label of labels) ++sizes[label];
  for (let module = 0; module < k; ++module) {
    while (sizes[module] < LEAST_MODULE) {
      const members = points.filter((_, i) => labels[i] === module);
      const distance = (i: number) => sum(members, (member) => sum(member, (value, d) => (value - points[i][d]) ** 2));
      const spare = range(points.length).filter((i) => sizes[labels[i]] > LEAST_MODULE);
      const node = least(spare, distance)!;
      --sizes[labels[node]];
      ++sizes[(labels[node] = module)];
    }
  }
  return labels;
}
