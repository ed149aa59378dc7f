import {join} from "node:path";
import {mean, range, shuffler, sum, variance} from "d3-array";
import {diskFiles} from "../src/host/node/files.js";
import {packedLength, packedOrder} from "../src/engine/linalg/packed.js";
import {seededRandom} from "../src/engine/stats/random.js";
import {openCohort} from "../src/engine/study/enrol.js";
import {openScan} from "../src/engine/study/networks/open-scan.js";
import {readStudy} from "../src/engine/study/study-file.js";

export const RUNS = Number(process.env.RUNS ?? 500);

/** The studies named on the command line, or else the four beside the project. */
export function studies() {
  const named = process.argv.slice(2);
  return named.length ? named : ["cobre", "ucla", "mice", "abide"].map((name) => join("..", "shared", "cohorts", name));
}

/** A study's cohort, and each scan's group and prepared network, without those that lack an edge. */
export async function completeScans(path) {
  const cohort = await openCohort(await readStudy(diskFiles, path));
  const {people, sources, plan} = cohort;
  const scans = [];
  for (const [s, source] of sources.entries()) {
    const network = new Float64Array(packedLength(plan.nodeCount));
    await (await openScan(diskFiles, source, plan)).decode(network);
    if (!network.some(Number.isNaN)) scans.push({group: people[s].group, network});
  }
  return {cohort, scans};
}

export async function completeNetworks(path) {
  return (await completeScans(path)).scans.map(({network}) => network);
}

export const average = (networks, weights = networks.map(() => 1)) => {
  const result = new Float64Array(networks[0].length);
  const total = sum(weights);
  networks.forEach((network, s) => {
    for (let e = 0; e < result.length; ++e) result[e] += (weights[s] / total) * network[e];
  });
  return result;
};

export const offDiagonal = (packed) => {
  const diagonal = new Set(range(packedOrder(packed)).map((i) => (i * (i + 3)) / 2));
  return packed.filter((_, e) => !diagonal.has(e));
};

export const edgeVariances = (networks) => networks[0].map((_, e) => variance(networks, (network) => network[e]));

/** Draws k networks. `error` scores an estimate against the mean of the others, less that mean's own sampling variance. */
export function draw(networks, k, seed) {
  const shuffled = shuffler(seededRandom(seed, "draw", k))([...networks]);
  const others = shuffled.slice(k);
  const target = average(others);
  const distance = (estimate) => mean(offDiagonal(estimate.map((value, e) => (value - target[e]) ** 2)));
  const sampling = mean(offDiagonal(edgeVariances(others))) / others.length;
  return {sample: shuffled.slice(0, k), error: (estimate) => distance(estimate) - sampling};
}

export const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function printHeader(...cells) {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}

export const percent = (share) => `${(100 * share).toFixed(1)}%`;
