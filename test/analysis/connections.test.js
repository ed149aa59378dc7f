import {cpSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {max, mean, median, range} from "d3-array";
import {describe, expect, test} from "vitest";
import {connectionSchemas} from "../../src/engine/tables/schemas/connections.js";
import {analyzeStudy} from "../../src/host/node/index.js";
import {testConnections} from "../../src/library/connections.js";
import {blockCohort, withoutNodes} from "../support/cohort.js";
import {temporaryFolder} from "../support/reports.js";
import {hasShared, shared} from "../support/shared.js";
import {readTsv} from "../support/tables.js";
import {writeStudy} from "../support/write-study.js";

const analyze = async (study, options) =>
  (await analyzeStudy(study, {only: Object.keys(connectionSchemas), jobs: 1, blocking: true, cache: false, ...options}))
    .tables;

/** Four standard errors of the difference between two estimates of p from 5,000 resamples each. */
const samplingError = (p) => 4 * Math.sqrt((2 * Math.max(p * (1 - p), 1e-3)) / 5000);

describe.skipIf(!hasShared).each(["nbs", "cobre"])("%s, with equal weights", (name) => {
  const expected = (table) => readTsv(shared("cohorts", name, "expected", `${table}.tsv`));
  let analysed;
  const tables = () => {
    if (analysed) return analysed;
    const study = temporaryFolder();
    cpSync(shared("cohorts", name), study, {recursive: true});
    writeFileSync(join(study, "study.yaml"), "\nweighting: uniform\n", {flag: "a"});
    return (analysed = analyze(study, {only: ["connection_tests", "node_tests", "subnetworks"]}));
  };

  test.each(["connection_tests", "node_tests"])("%s match NumPy's", async (table) => {
    const [ours, theirs] = [(await tables())[table], expected(table)];
    const key = ({node, node_a, node_b}) => [node, node_a, node_b].join();
    expect(ours.map(key)).toEqual(theirs.map(key));
    for (const column of ["estimate", "se", "t"])
      expect(max(theirs, (row, k) => Math.abs(ours[k][column] - row[column]))).toBeLessThan(1e-5);
    expect(theirs.filter(({p_fwer}, k) => Math.abs(ours[k].p_fwer - p_fwer) > samplingError(p_fwer))).toEqual([]);
  });

  test("subnetworks match NumPy's", async () => {
    const {subnetworks} = await tables();
    expect(subnetworks).toHaveLength(expected("subnetworks").length);
    for (const {direction, edges, nodes, intensity, p_fwer} of expected("subnetworks")) {
      const ours = subnetworks.find((row) => Math.abs(row.intensity / intensity - 1) < 1e-5);
      expect(ours).toMatchObject({direction, edges, nodes});
      expect(Math.abs(ours.p_fwer - p_fwer)).toBeLessThan(samplingError(p_fwer));
    }
  });

  test.runIf(name === "nbs")("TFNBS matches MRtrix's, but for an edge that lies on a step", async () => {
    const {connection_tests} = await tables();
    const ours = connection_tests.map(({t, tfnbs}) => (t < 0 ? tfnbs : 0));
    const differing = expected("mrtrix_tfnbs").filter(
      ({tfnbs_lower}, k) => Math.abs(ours[k] - tfnbs_lower) > 1e-4 * tfnbs_lower
    );
    expect(differing.length).toBeLessThanOrEqual(1);
  });
});

describe("a small study with a missing node", () => {
  const {networks: whole, people, systems} = blockCohort({scans: 20, nodes: 12});
  const networks = whole.map((network, scan) => (scan === 4 ? withoutNodes(network, 3) : network));
  const groups = people.map(({group}) => group);
  const settings = {
    group: "group",
    compare: ["a", "b"],
    rank: 3,
    weighting: "uniform",
    threshold: [2.2, 3],
    permutations: 499
  };
  const write = (more) => writeStudy(temporaryFolder(), {networks, people, systems, ...settings, ...more});

  test("gives the library's results, with any threads and any window", async () => {
    const study = write();
    const tables = await analyze(study);
    expect(await analyze(study, {jobs: 2, windowBytes: 1})).toEqual(tables);
    const {connections, subnetworks, nodes} = testConnections(networks, {groups, ...settings});
    expect(tables.connection_tests).toEqual(connections);
    expect(tables.subnetworks).toEqual(subnetworks);
    expect(tables.node_tests.map(({t}) => t)).toEqual(nodes.map(({t}) => expect.closeTo(t, 9)));
    expect(tables.subnetwork_sweep).toEqual(expect.arrayContaining(subnetworks));
    expect(tables.levels.map(({level, tested}) => [level, tested])).toEqual([
      ["cells", 6],
      ["connections", 66],
      ["subnetworks", subnetworks.filter(({threshold}) => threshold === 2.2).length],
      ["nodes", 12],
      ["global", 1]
    ]);
  });

  test("summarises each group, but none of under five people", async () => {
    const {distributions} = await analyze(write(), {only: ["distributions"]});
    const values = range(1, 20, 2).map((scan) => networks[scan][0][1]);
    expect(
      distributions.find((row) => row.node_a === 0 && row.node_b === 1 && row.population === "group b")
    ).toMatchObject({
      scans: 10,
      mean: expect.closeTo(mean(values), 12),
      median: expect.closeTo(median(values), 12)
    });
    const few = groups.map((_, scan) => ({group: scan < 4 ? "a" : "b"}));
    const uneven = await analyze(write({people: few}), {only: ["distributions"]});
    expect(new Set(uneven.distributions.map(({population}) => population))).toEqual(new Set(["group b"]));
  });

  test("omit leaves the three finer levels out, and says so", async () => {
    const {levels, ...others} = await analyze(write({omit: ["connections"]}));
    expect(Object.values(others).flat()).toEqual([]);
    expect(levels.filter(({scheme}) => scheme === "skipped").map(({level, reason}) => [level, reason])).toEqual(
      ["connections", "subnetworks", "nodes"].map((level) => [level, "the study file omits them"])
    );
  });
});
