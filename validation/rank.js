// Rules for `rank: auto`, on models whose rank is known and on real cohorts.
import {cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {basename, join} from "node:path";
import {least, range, sum} from "d3-array";
import {analyzeStudy, simulateBlockModel, simulateLatentPositions} from "../src/index.js";
import {elbow, logElbow} from "../src/engine/stats/rank.js";
import {writeStudy} from "../test/support/write-study.js";
import {printHeader, printRow, studies} from "./common.js";

const DRAWS = 20;

const noises = (count, noise) => range(count).map(() => noise);
const blocks = (k, within, between) => range(k).map((a) => range(k).map((b) => (a === b ? within : between)));
const laplace = (count) => [{kind: "laplace", variance: 5}, ...noises(count - 1, {kind: "laplace", variance: 1})];

const models = [
  ["The paper's, n = 200, N = 10", 3, (seed) => simulateLatentPositions({nodes: 200, noises: laplace(10), seed})],
  ["The paper's, n = 50, N = 50", 3, (seed) => simulateLatentPositions({nodes: 50, noises: laplace(50), seed})],
  ["The paper's, n = 200, N = 3", 3, (seed) => simulateLatentPositions({nodes: 200, noises: laplace(3), seed})],
  [
    "4 equal blocks, Bernoulli, N = 10",
    4,
    (seed) =>
      simulateBlockModel({
        sizes: [40, 40, 40, 40],
        blocks: blocks(4, 0.5, 0.2),
        noises: noises(10, {kind: "bernoulli"}),
        seed
      })
  ],
  [
    "7 unequal blocks, Gaussian, N = 20",
    7,
    (seed) =>
      simulateBlockModel({
        sizes: [70, 40, 30, 20, 20, 12, 8],
        blocks: blocks(7, 0.6, 0.1),
        noises: noises(20, {kind: "gaussian", variance: 0.2}),
        seed
      })
  ]
];

async function rules(path) {
  const {manifest, tables} = await analyzeStudy(path, {only: ["spectra", "held_out"], cache: false});
  const sizes = tables.spectra
    .filter((row) => row.population === "pooled" && row.weighting === "robust")
    .map((row) => Math.abs(row.eigenvalue));
  const errors = tables.held_out.filter((row) => row.population === "pooled" && row.estimator === "robust-lowrank");
  const first = elbow(sizes);
  return {ranks: [first, first + elbow(sizes.slice(first)), logElbow(sizes), manifest.rank], errors};
}

const folder = mkdtempSync(join(tmpdir(), "netcohort-rank-"));
const RULES = ["First elbow", "Second elbow", "First elbow of the logs", "`auto`"];

printHeader(`Model: draws of ${DRAWS} with the right rank`, "Rank", ...RULES);
for (const [label, rank, generate] of models) {
  const chosen = [];
  for (const seed of range(DRAWS)) {
    rmSync(folder, {recursive: true});
    chosen.push((await rules(writeStudy(folder, {networks: generate(seed).networks, diagonal: "keep"}))).ranks);
  }
  printRow(label, rank, ...range(4).map((rule) => sum(chosen, (ranks) => +(ranks[rule] === rank))));
}

printHeader("Cohort: the rank, and its held-out error over the best", ...RULES);
for (const path of studies()) {
  const copy = join(folder, basename(path));
  cpSync(path, copy, {recursive: true});
  writeFileSync(join(copy, "auto.yaml"), readFileSync(join(copy, "study.yaml"), "utf8").replace(/^rank:.*$/m, ""));
  const {ranks, errors} = await rules(join(copy, "auto.yaml"));
  const relative = (rank) => errors.find((row) => row.rank === rank)?.error / least(errors, (row) => row.error).error;
  printRow(basename(path), ...ranks.map((rank) => (relative(rank) ? `${rank} (${relative(rank).toFixed(1)})` : rank)));
}
rmSync(folder, {recursive: true});
