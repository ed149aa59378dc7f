import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {range} from "d3-array";
import {afterAll, describe, expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {grid, normals} from "../support/matrices.js";
import {hasShared, shared} from "../support/shared.js";
import {expectRowsClose, readTsv} from "../support/tables.js";
import {writeStudy} from "../support/write-study.js";

const only = ["subjects", "subject_tests", "global_tests", "relative_tests", "site_effects"];
const analyze = (path) => analyzeStudy(path, {only, jobs: 1, blocking: true, cache: false});
const caveats = ({notices}) => notices.filter(({caveat}) => caveat).map(({text}) => text);
const close = {estimate: 1e-5, se: 1e-5, t: 1e-5};

describe.skipIf(!hasShared)("the designs beside the project", () => {
  const expected = (name, table) => readTsv(shared("designs", name, "expected", `${table}.tsv`));
  test.each([
    ["families", []],
    ["families-not-declared", [/family_id/]],
    ["group-by-age", []],
    ["group-by-sex", []],
    ["group-by-time", [/differ in sex/, /6 scans without a partner/]],
    ["incomplete", []],
    ["site-goes-with-group", [/differ in site/]]
  ])("%s has its expected effects and caveats", async (name, said) => {
    const {manifest, tables} = await analyze(shared("designs", name));
    expectRowsClose(tables.subject_tests, expected(name, "subject_tests"), close);
    expect(caveats(manifest)).toEqual(said.map((text) => expect.stringMatching(text)));
    // As R's clubSandwich has it.
    if (name === "families") expect(tables.subject_tests[0].df).toBeCloseTo(18.0, 1);
  });

  test("a shift of the whole network shows in the mean edge, and no cell stands out from it", async () => {
    const {manifest, tables} = await analyze(shared("designs", "global-shift"));
    const on = (rows, scale) => rows.filter((row) => row.scale === scale);
    for (const scale of ["difference", "ratio"])
      expectRowsClose(on(tables.relative_tests, scale), on(expected("global-shift", "relative_tests"), scale), close);
    expect(manifest.weighting).toBe("robust");
    expect(tables.global_tests[0].p).toBeLessThan(0.001);
    expect(on(tables.relative_tests, "difference").filter(({q_bh}) => q_bh <= 0.05)).toEqual([]);
  });
});

describe("a made-up study of 24 and 6", () => {
  const root = mkdtempSync(join(tmpdir(), "designs-"));
  afterAll(() => rmSync(root, {recursive: true}));
  const study = (name, change, settings) => {
    const normal = normals("designs");
    const networks = range(30).map((scan) => {
      const half = grid(18, 18, () => normal() / 14);
      return grid(18, 18, (i, j) => (i % 3 === j % 3 ? 1 : 0.2) + half[i][j] + half[j][i] + change(scan, i, j));
    });
    const people = range(30).map((scan) => ({group: scan < 24 ? "a" : "b", site: "pq"[scan % 2]}));
    const systems = range(18).map((node) => "xyz"[node % 3]);
    const design = {group: "group", compare: ["a", "b"], rank: 3, ...settings};
    return analyze(writeStudy(join(root, name), {networks, people, systems, ...design}));
  };

  test("keeps a small group that truly differs, finds its cell, and says so", async () => {
    const {manifest, tables} = await study(
      "lesion",
      (scan, i, j) => (scan >= 24 && i % 3 === 0 && j % 3 === 0 ? -1 : 0),
      {site: "site"}
    );
    expect(tables.subjects.every(({trust}) => trust === 1)).toBe(true);
    const found = tables.subject_tests.filter(({weighting, q_bh}) => weighting === "robust" && q_bh <= 0.01);
    expect(found).toMatchObject([{system_a: "x", system_b: "x", people: 30}]);
    expect(caveats(manifest)).toEqual([expect.stringMatching(/screened against each other, .* 6 of the 6/)]);
    const sites = tables.site_effects.filter(({system_b}) => system_b === "x");
    expect(sites).toMatchObject([..."pq"].map((site) => ({site, people: 15, estimate: expect.closeTo(-1, 1)})));
  });

  test("names someone who is far out in one cell", async () => {
    const {manifest} = await study("outlier", (scan, i, j) => (scan === 27 && i % 3 === 1 && j % 3 === 1 ? 0.25 : 0));
    const notice = manifest.notices.find(({text}) => /1 person is far out in the cell y–y/.test(text));
    expect(notice).toMatchObject({caveat: true, people: ["s00027"]});
  });

  test("rests on the paper's weights only when asked to, and with a caveat", async () => {
    const {manifest} = await study("residual", () => 0, {weighting: "residual"});
    expect(manifest.weighting).toBe("residual");
    expect(caveats(manifest)).toContainEqual(expect.stringMatching(/merely noisier/));
  });
});
