import {existsSync, readFileSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {afterEach, beforeEach, expect, test, vi} from "vitest";
import {analyzeStudy as analyzeWith} from "../../src/engine/analysis/index.js";
import {scanCache, trimCache} from "../../src/host/node/cache.js";
import {analyzeStudy, fingerprintStudy, nodeHost} from "../../src/host/node/index.js";
import {blockCohort} from "../support/cohort.js";
import {temporaryFolder} from "../support/reports.js";
import {idOf, toNpy, writeStudy} from "../support/write-study.js";

const {networks, people, systems} = blockCohort();
const quick = {only: ["weights", "edge_tests"], jobs: 1, blocking: true};
let study, cache;

const run = (options) => analyzeStudy(study, {...quick, cache, ...options});
const edit = (from, to, name = "study.yaml") =>
  writeFileSync(join(study, name), readFileSync(join(study, name), "utf8").replace(from, to));
const entries = (part) =>
  readdirSync(join(cache, part)).flatMap((name) => (name === "trimmed" ? [] : join(cache, part, name)));

/** Files count as known only once they have been still for a moment. */
const letFilesSettle = () => vi.spyOn(Date, "now").mockReturnValue(new Date().getTime() + 60_000);

/** Runs with the cache, checks the result against a run without, and returns how many scans were decomposed. */
async function decomposed() {
  const [{decomposed, ...cached}, fresh] = [await run(), await run({cache: false})];
  expect(cached).toStrictEqual({...cached, manifest: fresh.manifest, tables: fresh.tables, digests: fresh.digests});
  return decomposed;
}

/** Runs on a host that notes what is asked of it. */
async function watch(options) {
  const [host, stages] = [nodeHost({cache}), new Set()];
  const [read, startThread] = [vi.fn(host.files.read), vi.fn(host.startThread)];
  const progress = (stage) => stages.add(stage);
  const results = await analyzeWith({...host, files: {...host.files, read}, startThread}, study, {
    progress,
    ...options
  });
  return {results, stages: [...stages], reads: read.mock.calls.length, threads: startThread.mock.calls.length};
}

beforeEach(() => {
  cache = temporaryFolder();
  const columns = people.map((person, scan) => ({...person, half: scan < 6 ? "x" : "y"}));
  const settings = {group: "group", rank: 3, transform: "none", shuffles: 5, permutations: 100};
  study = writeStudy(temporaryFolder(), {networks, people: columns, systems, ...settings});
});

afterEach(() => vi.restoreAllMocks());

test("a change of group or rank decomposes nothing, and a change of transform everything", async () => {
  expect(await decomposed()).toBe(12);
  edit("group: group", "group: half");
  edit("rank: 3", "rank: 7");
  expect(await decomposed()).toBe(0);
  edit("transform: none", "transform: fisher-z");
  expect(await decomposed()).toBe(12);
});

test("a second run gives every table as it was, and reads no file and starts no thread", async () => {
  letFilesSettle();
  const first = await run({only: undefined});
  const {results, ...work} = await watch({jobs: 2});
  expect(results).toStrictEqual({...first, decomposed: 0});
  expect(work).toEqual({stages: [], reads: 0, threads: 0});
});

test("a run for other tables takes up the stages of the last", async () => {
  letFilesSettle();
  await run();
  const {results, stages} = await watch({...quick, only: ["embeddings"]});
  expect(stages).toEqual([]);
  expect(results.tables).toStrictEqual((await run({only: ["embeddings"], cache: false})).tables);
});

test("a new title changes the manifest and computes nothing, and tables alone need no manifest of their own", async () => {
  letFilesSettle();
  await run({only: undefined});
  expect(await watch({only: ["weights"], anyManifest: true})).toMatchObject({stages: [], reads: 0});
  edit("rank: 3", "rank: 3\ntitle: Another");
  const {results, stages} = await watch();
  expect([results.manifest.title, stages]).toEqual(["Another", []]);
});

const changes = {
  "a scan, with its size and date the same": () => {
    writeFileSync(join(study, `${idOf(4)}.npy`), toNpy(blockCohort({seed: 1}).networks[0]));
    utimesSync(join(study, `${idOf(4)}.npy`), 1000, 1000);
  },
  "which scans there are": () => rmSync(join(study, `${idOf(4)}.npy`)),
  "the participants table": () =>
    edit(`${idOf(0)}\t${people[0].group}`, `${idOf(0)}\t${people[11].group}`, "participants.tsv"),
  "the atlas table": () => edit(`n0\t${systems[0]}`, `n0\t${systems.at(-1)}`, "nodes.tsv"),
  "the study file": () => edit("rank: 3", "rank: 4")
};

test.each(Object.keys(changes))("a change to %s changes the results and the fingerprint", async (what) => {
  utimesSync(join(study, `${idOf(4)}.npy`), 1000, 1000);
  letFilesSettle();
  const [before, fingerprint] = [await run(), await fingerprintStudy(study, {cache})];
  writeFileSync(join(study, "notes.txt"), "");
  expect(await fingerprintStudy(study, {cache: false})).toBe(fingerprint);
  changes[what]();
  expect(await decomposed()).toBe(what.startsWith("a scan") ? 1 : 0);
  expect(await run()).not.toEqual({...before, decomposed: 0});
  expect(await fingerprintStudy(study, {cache})).not.toBe(fingerprint);
});

test("a file that has only just changed is read again, though its stamp is the same", async () => {
  vi.spyOn(Date, "now").mockReturnValue(statSync(join(study, "study.yaml")).ctimeMs);
  await run();
  expect((await watch(quick)).stages).toEqual(["Reading scans", "Done"]);
});

test("a study with mistakes has a fingerprint, which changes when they are mended", async () => {
  edit("nodes.tsv", "atlas.tsv");
  const broken = await fingerprintStudy(study, {cache});
  writeFileSync(join(study, "atlas.tsv"), readFileSync(join(study, "nodes.tsv")));
  expect(await fingerprintStudy(study, {cache})).not.toBe(broken);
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
  [
    "altered",
    (path, bytes = readFileSync(path)) => writeFileSync(path, bytes.fill(7, bytes.length - 12, bytes.length - 4))
  ]
])("entries that were %s change no result", async (_, damage) => {
  for (const [ending, again] of [
    [".bin", 0],
    [".v8", 12]
  ]) {
    await run();
    for (const path of [...entries("results"), ...entries("scans").filter((path) => path.endsWith(ending))])
      damage(path);
    expect(await decomposed()).toBe(again);
  }
});

test("nothing is written without the cache, and a cache that cannot be made is no error", async () => {
  vi.stubEnv("NETCOHORT_CACHE", cache);
  await run({cache: false});
  vi.unstubAllEnvs();
  expect(readdirSync(cache)).toEqual([]);
  for (const part of ["scans", "results"]) writeFileSync(join(cache, part), "");
  expect(await decomposed()).toBe(12);
});

test("any part of a network can be read back, but not by other code", () => {
  const network = Float64Array.from({length: 2000}, (_, k) => Math.sqrt(k));
  const [own, other] = ["a", "b"].map((code) => scanCache({folder: cache, code}));
  own.writeNetwork("key", network);
  for (const [start, end] of [
    [0, 2000],
    [0, 512],
    [5, 517],
    [511, 513],
    [1500, 2000]
  ]) {
    const part = new Float64Array(end - start);
    expect([own.readNetwork("key", part, start), part]).toEqual([true, network.slice(start, end)]);
  }
  expect(own.readNetwork("key", new Float64Array(2), 1999)).toBe(false);
  expect(other.readNetwork("key", new Float64Array(2000))).toBe(false);
});

test("the cache is its owner's alone, and sheds what is old and then what has waited longest", async () => {
  await run();
  const paths = entries("scans").filter((path) => path.endsWith(".bin"));
  if (process.platform !== "win32")
    expect([join(cache, "scans"), paths[0]].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
  const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
  [31, 29, 2].forEach((days, k) => utimesSync(paths[k], daysAgo(days), daysAgo(days)));
  trimCache(cache, "scans");
  expect(paths.slice(0, 3).map(existsSync)).toEqual([false, true, true]);
  trimCache(
    cache,
    "scans",
    entries("scans").reduce((bytes, path) => bytes + statSync(path).size, -1)
  );
  expect(paths.slice(0, 3).map(existsSync)).toEqual([false, false, true]);
});
