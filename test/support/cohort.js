import {range} from "d3-array";
import {grid, normals} from "./matrices.js";

/** Networks that share three blocks, each with its own symmetric noise, and their true mean. */
export function blockCohort({scans = 12, nodes = 24, noise = 0.1, seed = 0} = {}) {
  const normal = normals("cohort", seed);
  const systems = range(nodes).map((i) => "ABC"[Math.floor((3 * i) / nodes)]);
  const truth = grid(nodes, nodes, (i, j) => (i === j ? 0 : systems[i] === systems[j] ? 0.6 : 0.1));
  const networks = range(scans).map((scan) => {
    const half = grid(nodes, nodes, normal);
    return grid(
      nodes,
      nodes,
      (i, j) => truth[i][j] + (i === j ? 0 : (noise?.[scan] ?? noise) * half[Math.max(i, j)][Math.min(i, j)])
    );
  });
  const people = range(scans).map((scan) => ({group: scan % 2 ? "b" : "a"}));
  return {networks, systems, people, truth};
}

export const mapEdges = (network, change) =>
  network.map((row, i) => row.map((value, j) => (i === j ? value : change(value, i, j))));

export const withoutNodes = (network, ...nodes) =>
  network.map((row, i) => row.map((value, j) => (nodes.includes(i) || nodes.includes(j) ? NaN : value)));

export const squaredError = (a, b) =>
  a.flat().reduce((sum, value, k) => sum + (value - b[Math.floor(k / a.length)][k % a.length]) ** 2, 0);
