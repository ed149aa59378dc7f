import {testNetworks} from "../engine/stats/connections/networks.js";
import {afford, planFor} from "../engine/stats/connections/plan.js";
import type {Row} from "../engine/tables/schema.js";
import {type SubjectDesign, readDesign} from "./design.js";
import {type Matrix, packAll} from "./input.js";

export interface ConnectionDesign extends SubjectDesign {
  /** The |t| above which connections form subnetworks, or several, of which the first is reported; 3.1 by default. */
  threshold?: number | readonly number[];
  /** Resamples, from 99 to 1,000,000; by default 5,000, or as few as 1,000 in a large study. */
  permutations?: number;
}

/** Rows of the tables of the same meaning. Nodes are numbered from 0. */
export interface ConnectionTests {
  connections: Row<"connection_tests">[];
  subnetworks: Row<"subnetworks">[];
  nodes: Row<"node_tests">[];
  /** For each of the three, what was found, and the smallest effect that would have been. */
  levels: Row<"levels">[];
}

/**
 * Tests every connection (by the largest |t|, BH and TFNBS), the subnetworks of the network-based statistic, and every
 * node's mean edge, in any design that `testSubjects` takes. Diagonals play no part. A subnetwork's p is no evidence for
 * any one of its connections. Throws an InputError for a design that cannot be estimated.
 */
export function testConnections(networks: readonly Matrix[], design: ConnectionDesign): ConnectionTests {
  const packed = packAll(networks);
  const {asked, weights, seed} = readDesign(design, packed.length);
  const {threshold = 3.1, permutations} = design;
  const thresholds = [...new Set([threshold].flat())];
  if (thresholds.length === 0 || !thresholds.every((one) => Number.isFinite(one) && one > 0))
    throw new RangeError("threshold must be a number above 0, or several");
  if (permutations !== undefined && !(Number.isInteger(permutations) && permutations >= 99 && permutations <= 1e6))
    throw new RangeError("permutations must be a whole number from 99 to 1000000");
  const n = networks[0].length;
  if (n < 2) throw new RangeError("a network needs two nodes to have a connection");

  const results = asked.map(({name: contrast, model, unit}) => {
    const plan = planFor(model, weights, n);
    if (!plan) throw new RangeError(`the networks that have weight are too few to test ${contrast}`);
    const {resamples, reason} = afford(plan, n, permutations);
    if (resamples === 0) throw new RangeError(`${contrast} cannot be tested, because ${reason}`);
    return {contrast, reason, ...testNetworks(plan, packed, weights, {seed, contrast, thresholds, resamples, unit})};
  });
  return {
    connections: results.flatMap(({contrast, connections}) => connections.map((test) => ({contrast, ...test}))),
    subnetworks: results.flatMap(({contrast, subnetworks}) => subnetworks.map((test) => ({contrast, ...test}))),
    nodes: results.flatMap(({contrast, nodes}) => nodes.map((test) => ({contrast, ...test}))),
    levels: results.flatMap(({contrast, reason, levels}) =>
      Object.entries(levels).map(([level, summary]) => ({contrast, level, reason, ...summary}))
    )
  };
}
