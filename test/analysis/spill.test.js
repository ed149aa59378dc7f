import {existsSync, readdirSync, readlinkSync, statfsSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {afterEach, describe, expect, test, vi} from "vitest";
import {analyzeStudy} from "../../src/engine/analysis/index.js";
import {nodeHost} from "../../src/host/node/index.js";
import {diskSpills} from "../../src/host/node/spill.js";
import {blockCohort, withoutNodes} from "../support/cohort.js";
import {temporaryFolder} from "../support/reports.js";
import {writeStudy} from "../support/write-study.js";

const TMPFS = 0x01021994;
const only = ["weights", "networks", "cell_values", "connection_tests"];

function study(change = (network) => network) {
  const {networks, people, systems} = blockCohort({scans: 30, nodes: 24});
  const settings = {group: "group", compare: ["a", "b"], rank: 3, permutations: 1000};
  return writeStudy(temporaryFolder(), {networks: networks.map(change), people, systems, ...settings});
}

/** The tables, and how often a scan's file was read for them. */
async function analyze(path, options, changes = {}) {
  const host = {...nodeHost({cache: false}), startThread: undefined, ...changes};
  const read = vi.fn(host.files.read);
  const {tables} = await analyzeStudy({...host, files: {...host.files, read}}, path, {only, ...options});
  return {tables, reads: read.mock.calls.filter(([file]) => !/\.(ya?ml|tsv)$/.test(file)).length};
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(statfsSync(tmpdir()).type === TMPFS)("a cohort that does not fit in memory", () => {
  test.each([
    ["with every node", undefined],
    ["with nodes that are dropped", (network) => withoutNodes(network, 3, 17)]
  ])("is read no more often than one that does, %s", async (_, change) => {
    const path = study(change);
    const resident = await analyze(path);
    expect(resident.reads).toBeGreaterThanOrEqual(30);
    expect(resident.tables.connection_tests.length).toBeGreaterThan(0);
    expect(await analyze(path, {windowBytes: 1})).toEqual(resident);
  });

  test("is read from its files again where there is no temporary folder, or a write to it fails", async () => {
    const path = study();
    const resident = await analyze(path);
    const spills = diskSpills();
    const failing = {...spills, write: (spill, slot, network) => slot % 2 && spills.write(spill, slot, network)};
    const partly = await analyze(path, {windowBytes: 1}, {spills: failing});
    vi.stubEnv("TMPDIR", join(temporaryFolder(), "absent"));
    const wholly = await analyze(path, {windowBytes: 1});
    expect([partly.tables, wholly.tables]).toEqual([resident.tables, resident.tables]);
    expect(partly.reads).toBeGreaterThan(resident.reads);
    expect(wholly.reads).toBeGreaterThan(partly.reads);
  });

  test.runIf(existsSync("/proc/self/fd"))("lies in a file with no name, which a cancelled run closes", async () => {
    const [path, folder] = [study(), temporaryFolder()];
    vi.stubEnv("TMPDIR", folder);
    const openFiles = () =>
      readdirSync("/proc/self/fd").filter((number) => {
        const link = `/proc/self/fd/${number}`;
        return existsSync(link) && readlinkSync(link).startsWith(folder);
      });
    const controller = new AbortController();
    let midway;
    const progress = (stage) => {
      if (stage !== "Screening scans" || midway) return;
      midway = {named: readdirSync(folder), open: openFiles().length};
      controller.abort(new Error("cancelled"));
    };
    const options = {only, windowBytes: 1, jobs: 2, signal: controller.signal, progress};
    await expect(analyzeStudy(nodeHost({cache: false}), path, options)).rejects.toThrow("cancelled");
    expect(midway).toEqual({named: [], open: 1});
    await expect.poll(openFiles, {timeout: 20_000}).toEqual([]);
  });

  test("gives back only what was written, and nothing once it is closed", () => {
    const spills = diskSpills();
    const [spill, into] = [spills.open(3, 4), new Float64Array(2)];
    spills.write(spill, 2, Float64Array.of(1, NaN, 3, 4));
    expect(spills.read(spill, 1, into)).toBe(false);
    expect([spills.read(spill, 2, into, 1), ...into]).toEqual([true, NaN, 3]);
    spills.close(spill);
    expect(spills.read(spill, 2, into)).toBe(false);
    expect(spills.open(200_000, 2 ** 40)).toBeUndefined();
  });
});
