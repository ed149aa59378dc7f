import {existsSync, readFileSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {afterEach, beforeEach, expect, test, vi} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {blockCohort} from "../support/cohort.js";
import {temporaryFolder} from "../support/reports.js";
import {idOf, toNpy, writeStudy} from "../support/write-study.js";

const {networks, people, systems} = blockCohort();
let study, entries;

const run = (options) => analyzeStudy(study, {only: ["weights", "edge_tests"], jobs: 1, ...options});
const edit = (from, to) =>
  writeFileSync(join(study, "study.yaml"), readFileSync(join(study, "study.yaml"), "utf8").replace(from, to));

/** Runs with the cache, checks the result against a run without, and returns how many scans were decomposed. */
async function decomposed(options) {
  const [cached, fresh] = [await run(options), await run({cache: false})];
  expect(cached.tables).toEqual(fresh.tables);
  return cached.decomposed;
}

beforeEach(() => {
  const cache = temporaryFolder();
  vi.stubEnv("NETCOHORT_CACHE", cache);
  entries = join(cache, "scans");
  const columns = people.map((person, scan) => ({...person, half: scan < 6 ? "x" : "y"}));
  study = writeStudy(temporaryFolder(), {
    networks,
    people: columns,
    systems,
    group: "group",
    rank: 3,
    transform: "none"
  });
});

afterEach(() => vi.unstubAllEnvs());

test("a change of group or rank decomposes nothing, and a change of transform everything", async () => {
  expect(await decomposed()).toBe(12);
  edit("group: group", "group: half");
  edit("rank: 3", "rank: 7");
  expect(await decomposed()).toBe(0);
  edit("transform: none", "transform: fisher-z");
  expect(await decomposed()).toBe(12);
});

test("a scan that changes is read again, though its size and date are the same", async () => {
  const knownFiles = new Map();
  const file = join(study, `${idOf(4)}.npy`);
  utimesSync(file, 1000, 1000);
  // Files count as known only once they have been still for a moment.
  const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  await run({knownFiles});
  later.mockRestore();
  expect(knownFiles.size).toBe(12);
  writeFileSync(file, toNpy(blockCohort({seed: 1}).networks[0]));
  utimesSync(file, 1000, 1000);
  expect(await decomposed({knownFiles})).toBe(1);
});

test("a run that failed part of the way resumes with the rest", async () => {
  const file = join(study, `${idOf(9)}.npy`);
  writeFileSync(file, toNpy(networks[9]).subarray(0, 999));
  await expect(run()).rejects.toThrow(idOf(9));
  writeFileSync(file, toNpy(networks[9]));
  expect(await decomposed()).toBe(1);
});

test.each([
  ["deleted", (path) => rmSync(path)],
  ["cut short", (path) => writeFileSync(path, readFileSync(path).subarray(0, 40))],
  ["zeroed", (path) => writeFileSync(path, Buffer.alloc(statSync(path).size))]
])("entries that were %s change no result", async (_, damage) => {
  for (const [ending, again] of [
    [".bin", 0],
    [".json", 12]
  ]) {
    await run();
    for (const name of readdirSync(entries)) if (name.endsWith(ending)) damage(join(entries, name));
    expect(await decomposed()).toBe(again);
  }
});

test("nothing is written without the cache, and a cache that cannot be made is no error", async () => {
  await run({cache: false});
  expect(existsSync(entries)).toBe(false);
  writeFileSync(entries, "");
  expect(await decomposed()).toBe(12);
});
