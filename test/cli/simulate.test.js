import {existsSync, readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {autoType, tsvParse} from "d3-dsv";
import {expect, it} from "vitest";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {netcohort, temporaryFolder} from "../support/reports.js";

// Read off Figure 1(a) of Levin, Lodhia and Levina (2022), for N = 2, 3, 5, 10, 20, 50 and 100.
const PUBLISHED = {
  5: [0.257, 0.245, 0.197, 0.114, 0.068, 0.032, 0.019],
  10: [0.435, 0.414, 0.357, 0.256, 0.154, 0.074, 0.039]
};

async function simulate(flags) {
  const out = temporaryFolder();
  const {status, stdout, stderr} = await netcohort(["simulate", "--out", out, ...flags.split(" ")]);
  expect({status, stdout}, stderr).toEqual({status: 0, stdout: ""});
  const read = (name) => readFileSync(join(out, name));
  return {read, stderr, rows: tsvParse(String(read("simulation.tsv")), autoType).slice()};
}

it("reproduces panel (a): within 0.015 of the closed form, within 0.03 of the paper, and never below −0.002", async () => {
  const {rows} = await simulate("--outlier-variance 1,2,3,5,10");
  const panel = rows.filter((row) => row.target === "P" && row.norm === "frobenius" && row.weighting === "residual");
  expect(panel).toHaveLength(35);
  for (const {nodes, networks: N, outlier_variance: variance, improvement, closed_form} of panel) {
    const expected = 1 - N / Math.sqrt((N - 1 + variance) * (N - 1 + 1 / variance));
    expect(nodes).toBe(200);
    expect(closed_form).toBeCloseTo(expected, 12);
    expect(Math.abs(improvement - expected)).toBeLessThan(0.015);
    expect(improvement).toBeGreaterThan(-0.002);
  }
  for (const [variance, published] of Object.entries(PUBLISHED)) {
    const ours = panel.filter((row) => row.outlier_variance === +variance);
    published.forEach((value, i) => expect(Math.abs(ours[i].improvement - value)).toBeLessThan(0.03));
  }
});

it("writes the same bytes with any --jobs, and other numbers with another --seed", async () => {
  const flags = "--nodes 12,60 --networks 3,12 --noise gamma,laplace --replications 7";
  const [one, three, other] = await Promise.all(
    ["--jobs 1", "--jobs 3", "--seed 2"].map((more) => simulate(`${flags} ${more}`))
  );
  for (const name of ["simulation.arrow", "simulation.tsv", "manifest.json"]) {
    expect(one.read(name).equals(three.read(name)), name).toBe(true);
  }
  expect(other.rows[0].improvement).not.toBe(one.rows[0].improvement);
  expect(fromArrow(new Uint8Array(one.read("simulation.arrow")))).toEqual(one.rows);
  expect(JSON.parse(one.read("manifest.json"))).toMatchObject({seed: 1, replications: 7, tables: {simulation: 96}});
  expect(one.stderr).toContain("Simulating 0/28");
});

it("takes lists with commas, spaces or repeated flags, and gives one trial no standard error", async () => {
  const {rows} = await simulate(
    "--nodes 5 --networks 4, 2 --networks 3,4 --outlier-variance 1e-6 1e6 --noise Gaussian --replications 1"
  );
  expect([...new Set(rows.map(({networks}) => networks))]).toEqual([2, 3, 4]);
  expect(rows).toHaveLength(3 * 2 * 12);
  expect(rows.every(({improvement, se}) => Number.isFinite(improvement) && se === null)).toBe(true);
});

it.each([
  ["--nodes", "3", "from 5 to 2000"],
  ["--nodes", "20,,50", "from 5 to 2000"],
  ["--networks", "1", "from 2 to"],
  ["--outlier-variance", "0", "Give a number"],
  ["--outlier-variance", "five", "Give a number"],
  ["--noise", "cauchy", "laplace, gaussian, exponential, gamma"],
  ["--replications", "2.5", "whole number"]
])("refuses %s %s, and writes nothing", async (flag, value, remedy) => {
  const out = join(temporaryFolder(), "out");
  const {status, stderr} = await netcohort(["simulate", "--out", out, flag, value]);
  expect(status).toBe(2);
  expect(stderr).toContain(flag);
  expect(stderr).toContain(remedy);
  expect(existsSync(out)).toBe(false);
});

it("refuses a folder of the user's before it computes", async () => {
  const out = temporaryFolder();
  writeFileSync(join(out, "notes.txt"), "mine");
  const {status, stderr} = await netcohort(["simulate", "--out", out]);
  expect(status).toBe(2);
  expect(stderr).not.toContain("Simulating");
  expect(readdirSync(out)).toEqual(["notes.txt"]);
});
