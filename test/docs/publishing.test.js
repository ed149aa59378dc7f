/** The manual's R and Python, run on ids that look like numbers and an atlas that repeats its names. */

import {execFileSync, spawnSync} from "node:child_process";
import {readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {tsvFormat} from "d3-dsv";
import {beforeAll, expect, test} from "vitest";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {blockCohort, mapEdges} from "../support/cohort.js";
import {succeed, temporaryFolder} from "../support/reports.js";
import {toNpy} from "../support/write-study.js";

const manual = readFileSync(new URL("../../docs/publishing.md", import.meta.url), "utf8");
const snippets = (language) =>
  Array.from(manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")), ([, code]) => code).join("\n");

const works = (command, ...args) => spawnSync(command, args).status === 0;
const python = ["python3", "/usr/bin/python3"].find((command) => works(command, "-c", "import pandas"));

const cohort = blockCohort({scans: 16, nodes: 12});
const names = cohort.systems.map((system) => `Region ${system}`);
const ids = cohort.people.map((_, scan) => String(scan).padStart(3, "0"));
const raised = (network) => mapEdges(network, (value, i, j) => value + (i < 4 && j < 4 ? 1 : 0));
const networks = cohort.networks.map((network, scan) => (scan % 2 ? raised(network) : network));

let folder, expected, packed;

beforeAll(async () => {
  folder = temporaryFolder();
  const write = (name, contents) => writeFileSync(join(folder, name), contents);
  networks.forEach((network, scan) => write(`${ids[scan]}.npy`, toNpy(network)));
  write("participants.tsv", tsvFormat(cohort.people.map((person, scan) => ({participant_id: ids[scan], ...person}))));
  write("nodes.tsv", tsvFormat(names.map((name, i) => ({name, system: cohort.systems[i]}))));
  const study = {networks: "{id}.npy", participants: "participants.tsv", nodes: "nodes.tsv", group: "group"};
  write("study.yaml", JSON.stringify({...study, system: "system", rank: 3, ranks: [3, 3]}));
  await succeed(["analyze", ".", "--out", "tables", "--only", "subject_tests,weights,networks", "--jobs", "1"], {
    cwd: folder
  });
  const table = (name) => fromArrow(new Uint8Array(readFileSync(join(folder, "tables", `${name}.arrow`))));
  packed = table("networks").find((row) => row.population === "pooled" && row.estimator === "robust").values;
  const found = table("subject_tests").filter(({weighting, q_bh}) => weighting === "robust" && q_bh <= 0.05);
  expect(found.length).toBeGreaterThan(0);
  expected = [found.length, ids.join(), names.join(), names.join(), packed[1].toFixed(6)].map(String);
});

const run = (command, code) => execFileSync(command, ["-"], {cwd: folder, input: code, encoding: "utf8"}).trim();

test.runIf(works("Rscript", "--version"))("R reads the tables, and keeps ids and repeated names", () => {
  const report = `
    join <- function(texts) paste(texts, collapse = ",")
    cat(nrow(found), join(unique(weights$id)), join(rownames(network)), join(colnames(network)),
      sprintf("%.6f", network[1, 2]), sep = "\\n")`;
  expect(run("Rscript", `options(warn = 2)\n${snippets("r")}${report}`).split("\n")).toEqual(expected);
});

test.runIf(python)("Python does too, and unpacks a triangle to the same matrix", () => {
  const report = [
    `assert np.allclose(unpack([${packed}]), network)`,
    `print(len(found), *map(",".join, [weights.id.unique(), network.index, network.columns]), sep="\\n")`,
    `print("%.6f" % network.iloc[0, 1])`
  ];
  expect(run(python, snippets("python") + report.join("\n")).split("\n")).toEqual(expected);
});
