import {readFileSync, readdirSync} from "node:fs";
import {join} from "node:path";
import {range, sum} from "d3-array";
import {beforeAll, describe, expect, test, vi} from "vitest";
import {badScans} from "../../data/people.js";
import {plantedCells} from "../../data/model.js";
import {analyzeStudy} from "../../src/host/node/index.js";
import {checkNetworksFit} from "../../src/engine/analysis/check.js";
import {averageNetworks, denoiseNetworks, simulateBlockModel, simulateLatentPositions} from "../../src/index.js";
import {pack} from "../../src/engine/linalg/packed.js";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {schemas, tableNames} from "../../src/engine/tables/schema.js";
import {blockCohort, mapEdges, squaredError, withoutNodes} from "../support/cohort.js";
import {grid, largestDifference, normals} from "../support/matrices.js";
import {exampleStudy, netcohort, temporaryFolder} from "../support/reports.js";
import {readTsv} from "../support/tables.js";
import {idOf, writeStudy} from "../support/write-study.js";

const SETTINGS = {group: "group", compare: ["a", "b"], rank: 3, ranks: [2, 5], shuffles: 10};

const study = ({networks, people, systems}, settings = SETTINGS) =>
  writeStudy(temporaryFolder(), {networks, people, systems, ...settings});
const analyze = (cohort, only, settings) => analyzeStudy(study(cohort, settings), {only, cache: false, jobs: 1});
const warnings = ({notices}) =>
  notices
    .filter(({level}) => level === "warning")
    .map(({text, people = []}) => [text, ...people].join(" "))
    .join("\n");

describe("a study with motion, a bad scan and missing nodes", () => {
  const cohort = blockCohort({scans: 26});
  const normal = normals("motion");
  cohort.people.forEach((person) => (person.fd = normal()));
  cohort.networks[3] = mapEdges(cohort.networks[3], (value) => value * 9);
  cohort.networks[8] = withoutNodes(cohort.networks[8], 1, 20);
  let path, results;

  beforeAll(async () => {
    path = study(cohort, {...SETTINGS, motion: "fd"});
    results = await analyzeStudy(path, {jobs: 1, cache: false});
  });

  test.each([{jobs: 3}, {jobs: 2, windowBytes: 1}, {jobs: 2, windowBytes: 1, cache: false}])(
    "gives the same bits with %o",
    async (options) => {
      const {tables, manifest} = await analyzeStudy(path, {cache: temporaryFolder(), ...options});
      expect({tables, manifest}).toEqual({tables: results.tables, manifest: results.manifest});
    }
  );

  test.each([{}, {windowBytes: 1}])("gives the same bits with no shared memory and %o", async (options) => {
    vi.stubGlobal("SharedArrayBuffer", undefined);
    const {tables} = await analyzeStudy(path, {jobs: 2, cache: false, ...options}).finally(vi.unstubAllGlobals);
    expect(tables).toEqual(results.tables);
  });

  // The cache keeps a table whichever others were asked for with it.
  test("gives a table the same rows when it is asked for alone", async () => {
    for (const name of tableNames) {
      const {tables} = await analyzeStudy(path, {only: [name], jobs: 1, blocking: true, cache: false});
      expect(tables).toEqual({[name]: results.tables[name]});
    }
  });

  test("agrees with the library", () => {
    const pooled = (name) =>
      results.tables.networks.find(({population, estimator}) => population === "pooled" && estimator === name).values;
    for (const [weighting, name] of [
      ["residual", "weighted"],
      ["robust", "robust"],
      ["uniform", "mean"]
    ]) {
      const {average, truncation} = averageNetworks(cohort.networks, {rank: 3, weighting});
      expect(largestDifference(pooled(name), pack(average))).toBeLessThan(1e-8);
      expect(largestDifference(pooled(`${name}-lowrank`), pack(truncation))).toBeLessThan(1e-8);
    }
    expect(largestDifference(pooled("denoised"), pack(denoiseNetworks(cohort.networks)))).toBeLessThan(1e-8);
  });

  test("writes every column of every table, the same in Arrow and TSV", async () => {
    const out = join(temporaryFolder(), "tables");
    expect((await netcohort(["analyze", path, "--out", out])).status).toBe(0);
    for (const name of tableNames) {
      const rows = fromArrow(readFileSync(join(out, `${name}.arrow`)));
      expect(rows, name).toEqual(results.tables[name]);
      expect(rows.flatMap(Object.values).filter(Number.isNaN), name).toEqual([]);
      if (name === "networks") continue;
      const texts = readTsv(join(out, `${name}.tsv`));
      expect(texts.columns).toEqual(Object.keys(schemas[name].columns));
      const plain = (row) => Object.values(row).map((value) => value?.join?.(" ") ?? value ?? "");
      expect(texts.map(plain), name).toEqual(rows.map(plain));
    }
    expect(readdirSync(join(out, "networks"))).toHaveLength(21);
    const square = readTsv(join(out, "networks", "a_mean.tsv"));
    expect(square[2].node).toBe("n2");
    expect(square[2].n7).toBeCloseTo(sum(range(0, 26, 2), (scan) => cohort.networks[scan][2][7]) / 13, 12);
  });

  test("counts what is missing by person and by node", () => {
    expect(results.tables.subjects.filter((row) => row.missing_nodes)).toMatchObject([{id: idOf(8), missing_nodes: 2}]);
    expect(results.tables.nodes.filter((row) => row.missing).map(({name}) => name)).toEqual(["n1", "n20"]);
  });

  test("rests its findings on robust weights, and says whom they set aside", () => {
    expect(results.manifest.weighting).toBe("robust");
    expect(warnings(results.manifest)).toMatch(/1 scan is flagged: wrong scale.*s00003/);
  });
});

test("warns when scans that were scaled down take the paper's weight", async () => {
  const cohort = blockCohort({scans: 20});
  for (const scan of [4, 5]) cohort.networks[scan] = mapEdges(cohort.networks[scan], (value) => value / 10);
  expect(warnings((await analyze(cohort, [])).manifest)).toMatch(
    /2 of all 20 scans hold more than half.*s0000[45] s0000[45]/
  );
});

test("warns when weights differ by group, and only then", async () => {
  const uneven = blockCohort({scans: 20, noise: range(20).map((scan) => (scan % 2 ? 0.13 : 0.1))});
  expect(warnings((await analyze(uneven, [])).manifest)).toMatch(/paper's weights differ by group/);
  expect(warnings((await analyze(blockCohort({scans: 20}), [])).manifest)).toBe("");
});

test("flags both copies of a scan, though one was rounded, and a scan with many missing nodes", async () => {
  const cohort = blockCohort();
  cohort.networks[7] = mapEdges(cohort.networks[2], (value) => +value.toFixed(2));
  cohort.networks[9] = withoutNodes(cohort.networks[9], 0, 9, 17);
  expect((await analyze(cohort, ["subjects"])).tables.subjects.filter(({flag}) => flag)).toMatchObject([
    {id: idOf(2), flag: "a duplicate of another scan", duplicate_of: idOf(7)},
    {id: idOf(7), flag: "a duplicate of another scan", duplicate_of: idOf(2)},
    {id: idOf(9), flag: "many missing nodes (3 of 24)"}
  ]);
});

test("does not let robust weights empty a group", async () => {
  const cohort = blockCohort({scans: 13});
  cohort.networks = cohort.networks.map((network, scan) =>
    mapEdges(network, (value) => (scan % 2 ? 100 * value : value))
  );
  const {manifest, tables} = await analyze(cohort, ["subjects"]);
  expect(warnings(manifest)).toMatch(/Most scans of group b are unlike the rest.* keeps the weight of 6 of the 6/);
  expect(new Set(tables.subjects.map(({trust}) => trust))).toEqual(new Set([1]));
});

test("a node that a whole group lacks is as good as never measured", async () => {
  const cohort = blockCohort();
  const lacking = {
    ...cohort,
    networks: cohort.networks.map((network, scan) => (scan % 2 ? withoutNodes(network, 23) : network))
  };
  const smaller = {
    ...cohort,
    systems: cohort.systems.slice(0, 23),
    networks: cohort.networks.map((network) => grid(23, 23, (i, j) => network[i][j]))
  };
  const only = ["weights", "edge_tests", "subjects"];
  expect((await analyze(lacking, only)).tables).toEqual((await analyze(smaller, only)).tables);
});

test("an analysis that is cancelled throws the signal's reason", async () => {
  const [path, controller] = [study(blockCohort()), new AbortController()];
  const progress = (stage) => stage === "Screening scans" && controller.abort("enough");
  await expect(analyzeStudy(path, {jobs: 1, cache: false, signal: controller.signal, progress})).rejects.toBe("enough");
});

test("refuses a rank that would fit a scan exactly", async () => {
  const cohort = blockCohort();
  await expect(analyze(cohort, [], {rank: 24})).rejects.toThrow(/Rank 24 does not fit networks of 24 nodes/);
  cohort.networks[5] = withoutNodes(cohort.networks[5], ...range(19));
  await expect(analyze(cohort, [])).rejects.toThrow(/s00005 has 5/);
});

test.each([
  [6, /any cell of group b - group a to reach the 0.05 level.*0\.10/],
  [8, /reach the 0.01 level[^]*at least 4 pass together/]
])("says what %i people cannot show", async (scans, message) =>
  expect(warnings((await analyze(blockCohort({scans}), [])).manifest)).toMatch(message)
);

test.each([1, 2, 9])(
  "%i scans without groups or an atlas have no tests, and systems from their communities",
  async (scans) => {
    const {manifest, tables} = await analyze({networks: blockCohort({scans, nodes: 45}).networks}, undefined, {});
    expect(manifest).toMatchObject({
      contrasts: [],
      groups: [],
      systemsFrom: "communities",
      rank: 3,
      systems: [{nodes: 15}, {nodes: 15}, {nodes: 15}]
    });
    for (const name of ["edge_tests", "subject_tests", "calibration", "stability"]) expect(tables[name]).toEqual([]);
  }
);

describe("rank: auto", () => {
  const rankOf = async ({networks}) => (await analyze({networks}, [], {diagonal: "keep"})).manifest.rank;

  test.each([3, 10])("finds 3 in the paper's simulation with %i networks", async (count) => {
    const noises = range(count).map((k) => ({kind: "laplace", variance: k ? 1 : 5}));
    expect(await rankOf(simulateLatentPositions({nodes: 200, noises}))).toBe(3);
  });

  test("finds the number of blocks", async () => {
    const blocks = grid(5, 5, (a, b) => (a === b ? 0.5 : 0.15));
    expect(
      await rankOf(
        simulateBlockModel({sizes: [50, 30, 30, 20, 20], blocks, noises: Array(10).fill({kind: "bernoulli"})})
      )
    ).toBe(5);
  });
});

test("held-out errors track the true errors of estimates from four fifths of the people", async () => {
  const {networks, truth} = blockCohort({scans: 20, nodes: 120, noise: 1});
  const {tables} = await analyze({networks}, ["held_out"], {rank: 3, ranks: [2, 8]});
  const errorOf = (estimator, rank = null) =>
    tables.held_out.find((row) => row.estimator === estimator && row.rank === rank).error;
  const trueError = (rank) => {
    const {truncation} = averageNetworks(networks.slice(0, 16), {rank, weighting: "uniform"});
    return (
      squaredError(
        truncation.map((row, i) => row.with(i, 0)),
        truth
      ) /
      (120 * 119)
    );
  };
  expect(errorOf("mean") * 16).toBeCloseTo(1, 1);
  for (const rank of [2, 3, 8])
    expect(Math.abs(errorOf("mean-lowrank", rank) - trueError(rank))).toBeLessThan(0.05 / 16);
  expect(tables.held_out.filter(({recommended}) => recommended)).toMatchObject([
    {estimator: expect.stringMatching(/denoised|lowrank/)}
  ]);
});

test("leaving each person out gives the range that whole reruns give", async () => {
  const cohort = blockCohort({scans: 16, seed: 3});
  cohort.networks = cohort.networks.map((network, scan) =>
    mapEdges(network, (value, i, j) => value + (scan % 2 && i < 8 && j < 8 ? 0.025 : 0))
  );
  const first = ({tables}, name) => tables[name].find(({weighting}) => weighting === "uniform");
  const reruns = [];
  for (const scan of range(16)) {
    reruns.push({
      id: idOf(scan),
      ...first(await analyze(cohort, ["subject_tests"], {...SETTINGS, exclude: [idOf(scan)]}), "subject_tests")
    });
  }
  reruns.sort((a, b) => Math.abs(a.t) - Math.abs(b.t));
  const influence = first(await analyze(cohort, ["influence"]), "influence");
  expect(influence).toMatchObject({weakest_without: reruns[0].id, strongest_without: reruns[15].id, people_tried: 16});
  // The two differ by Monte Carlo error, and by the one degree of freedom.
  expect(Math.abs(Math.log(influence.q_bh_max / reruns[0].q_bh))).toBeLessThan(Math.log(1.3));
  expect(Math.abs(Math.log(influence.q_bh_min / reruns[15].q_bh))).toBeLessThan(Math.log(1.6));
});

test("two groups of 4 that lie wholly apart get no p below 2 in 70, at any rank or with anyone left out", async () => {
  const cohort = blockCohort({scans: 8});
  cohort.networks = cohort.networks.map((network, scan) => mapEdges(network, (value) => value + (scan % 2) * 0.15));
  const {subject_tests, stability, influence} = (await analyze(cohort, ["subject_tests", "stability", "influence"]))
    .tables;
  const all = [...subject_tests, ...stability].map(({p}) => p).concat(influence.map(({q_bh_min}) => q_bh_min));
  expect(Math.min(...all)).toBeCloseTo(2 / 70, 12);
});

test("without the denoised estimate there is every other one", async () => {
  const settings = {rank: 3, ranks: [3, 3], omit: ["denoised"]};
  const {tables} = await analyze(blockCohort({scans: 6, nodes: 12}), ["networks", "held_out"], settings);
  for (const rows of Object.values(tables)) {
    expect(new Set(rows.map(({estimator}) => estimator))).toEqual(
      new Set(["mean", "weighted", "robust"].flatMap((name) => [name, `${name}-lowrank`]))
    );
  }
});

test("a networks table that Arrow cannot hold is refused before the scans are read", () => {
  const cohort = (nodes) => ({study: {file: "study.yaml"}, groups: ["a", "b"], nodes: range(nodes)});
  expect(() => checkNetworksFit(cohort(5269))).not.toThrow();
  expect(() => checkNetworksFit(cohort(6000))).toThrow(/study.yaml: .*2\.6 GB.*\n.*--only/);
});

test("findings do not rest on the paper's weights when a scan that lacks many nodes takes most of them", async () => {
  const cohort = blockCohort({scans: 20, nodes: 30});
  cohort.networks[0] = withoutNodes(cohort.networks[0], ...range(0, 27, 3));
  const {manifest} = await analyze(cohort, ["subjects"], {...SETTINGS, rank: 19});
  expect(manifest.weighting).toBe("robust");
  expect(warnings(manifest)).toMatch(/1 of group a's 10 scans holds more than half of the weight.* s00000/);
});

test("rank: auto stays within half the nodes", async () => {
  const cohort = blockCohort({nodes: 12, noise: 0.001});
  const [fullRank] = blockCohort({scans: 1, nodes: 12, noise: 1, seed: 5}).networks;
  cohort.networks = cohort.networks.map((network) => mapEdges(network, (value, i, j) => value + fullRank[i][j]));
  expect((await analyze(cohort, ["subjects"], {})).manifest).toMatchObject({rank: 6, ranks: [2, 11]});
});

test("with pairs, a scan set aside costs its pair, and QC-FC counts people", async () => {
  const cohort = blockCohort({scans: 12});
  cohort.people.forEach((person, scan) => Object.assign(person, {who: `p${scan >> 1}`, fd: scan}));
  cohort.networks[3] = mapEdges(cohort.networks[3], (value) => value * 9);
  const {manifest, tables} = await analyze(cohort, ["qcfc"], {...SETTINGS, pair: "who", motion: "fd"});
  expect(manifest.contrasts[0].smallestP).toBeCloseTo(2 / 2 ** 5, 12);
  expect(warnings(manifest)).toContain("too few people for any cell of group b - group a to reach the 0.05 level");
  expect(tables.qcfc[0].scans).toBe(6);
});

test("people who are alone at their site are said to add nothing", async () => {
  const cohort = blockCohort();
  cohort.people.forEach((person, scan) => (person.site = scan < 2 ? `far ${scan}` : "near"));
  const {manifest} = await analyze(cohort, ["subjects"], {...SETTINGS, covariates: ["site"]});
  expect(warnings(manifest)).toContain('2 people are each alone in a level of "site"');
});

test("QC-FC finds the edges that follow motion", async () => {
  const cohort = blockCohort({scans: 40});
  cohort.people.forEach((person, scan) => (person.fd = scan === 6 ? "n/a" : scan / 100));
  cohort.networks = cohort.networks.map((network, scan) =>
    mapEdges(network, (value, i, j) => (i < 8 && j < 8 ? 0.5 + scan / 200 : value))
  );
  const {qcfc, qcfc_bins} = (await analyze(cohort, ["qcfc", "qcfc_bins"], {...SETTINGS, motion: "fd"})).tables;
  expect(qcfc).toMatchObject([
    {scans: 39, edges: 276, distance_rho: null, share_significant: expect.closeTo((28 + 0.05 * 248) / 276, 1)}
  ]);
  expect(qcfc[0].chance_absolute).toBeCloseTo(0.6745 / Math.sqrt(37), 2);
  expect(qcfc_bins.at(-1)).toMatchObject({r_high: 1, edges: 28});
  expect(sum(qcfc_bins, ({edges}) => edges)).toBe(276);
});

test("on the example, the subject test finds the planted cells and the bad scans are flagged", async () => {
  const {manifest, tables} = await analyzeStudy(await exampleStudy(), {only: ["subject_tests", "subjects"]});
  const found = tables.subject_tests.filter(({weighting, q_bh}) => weighting === manifest.weighting && q_bh <= 0.05);
  const name = (systems) => systems.toSorted().join();
  expect(found.map(({system_a, system_b}) => name([system_a, system_b])).sort()).toEqual(
    plantedCells.map(({systems}) => name(systems)).sort()
  );
  const flags = Object.fromEntries(tables.subjects.filter(({flag}) => flag).map(({id, flag}) => [id, flag]));
  expect(flags).toEqual(Object.fromEntries(badScans.map(({id, fault}) => [id, expect.stringContaining(fault)])));
});
