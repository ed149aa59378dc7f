/** Every page draws what the tables hold, before and after its controls are worked. */

import {cross, least, mean, sort, sum} from "d3-array";
import {beforeAll, describe, expect, test} from "vitest";
import {builtReport, exampleStudy, reportManifest, settle} from "../support/browser.js";
import {hasShared, shared} from "../support/shared.js";
import {
  attributes,
  csvOf,
  expectSameNumbers,
  figureOf,
  keyOf,
  panelOf,
  pick,
  picked,
  pointsOf,
  rowsIn,
  textOf,
  useBrowser,
  warmthOf
} from "./reader.js";

const open = useBrowser();

describe("the example", () => drawsItsTables(exampleStudy));
describe.skipIf(!hasShared)("cobre", () => drawsItsTables(() => shared("cohorts", "cobre")));

function drawsItsTables(study) {
  let site, manifest;
  beforeAll(async () => (manifest = reportManifest((site = await builtReport(await study())))));
  const rows = (name, where) => rowsIn(site, name, where);
  const rejected = (tests, q, level) => tests.filter((test) => test[q] <= level).map(keyOf);

  test("the Overview reports the subject test's findings and every warning", async () => {
    const page = await open(site);
    const tests = rows("subject_tests", {weighting: manifest.weighting});
    const found = rejected(tests, "q_bh", 0.05);
    expect(await textOf(page, ".lede")).toContain(`${found.length} of ${tests.length} cells differ`);
    expect(sort(await attributes(page.locator(".ribbons path"), "data-cell"))).toEqual(sort(found));
    const leading = sort(
      tests,
      ({p}) => p,
      ({t}) => -Math.abs(t)
    ).slice(0, 10);
    expectSameNumbers(
      (await pointsOf(panelOf(page, "leading-cells"), "estimates")).map(({x}) => x),
      leading.map(({estimate}) => estimate)
    );
    const warnings = manifest.notices.filter(({level}) => level === "warning");
    expect(await page.locator("#warnings li").count()).toBe(warnings.length);
    for (const {text} of warnings) expect(await page.textContent("#warnings")).toContain(text);
    for (const {text} of warnings.filter(({caveat}) => caveat)) expect(await textOf(page, "#warnings")).toContain(text);
  });

  test("the Overview shows the networks, the weights and the curve, and Networks opens on the same estimate", async () => {
    const page = await open(site);
    const links = await attributes(page.locator("#work .figure-link"), "href");
    expect(links.map((href) => href.split(".")[0])).toEqual(["cells", "networks", "weights", "communities"]);
    expectSameNumbers(
      (await pointsOf(panelOf(page, "weights-by-group"), "scans")).map(({x}) => x),
      rows("weights", {weighting: "residual", rank: manifest.rank}).map((scan) => scan.pooled_weight * manifest.scans)
    );
    expectSameNumbers(
      (await pointsOf(panelOf(page, "discrepancy"), "weighting")).map(({y}) => y),
      rows("discrepancy", {population: "pooled", comparison: "weighting"}).map(({mean}) => mean),
      1e-3
    );

    const [{estimator}] = rows("held_out", {population: "pooled", recommended: 1});
    const networks = await open(site, "networks.html");
    expect((await picked(networks)).estimate).toContain("(recommended)");
    for (const shown of [page, networks]) {
      const saved = await csvOf(shown, figureOf(shown, "group-networks"));
      expectSameNumbers(
        saved.map(({value}) => +value),
        manifest.groups.flatMap(({name}) => [...rows("networks", {population: name, estimator})[0].values])
      );
    }
  });

  test("the paper's page has each group's curve and then everyone's, and outlines what each average rejects", async () => {
    const page = await open(site, "paper.html");
    for (const [panel, population] of [...manifest.groups.map(({name}) => name), "pooled"].entries()) {
      for (const comparison of ["weighting", "restart"]) {
        expectSameNumbers(
          (await pointsOf(panelOf(page, "paper-figure-2", panel), comparison)).map(({x, y}) => x + y),
          rows("discrepancy", {population, comparison}).map(({communities, mean}) => communities + mean),
          1e-3
        );
      }
    }
    const weightings = ["uniform", "residual"];
    const sides = weightings.map((weighting) =>
      rejected(rows("edge_tests", {weighting, rank: manifest.rank}), "q_bh", 0.01)
    );
    const both = sides[0].filter((key) => sides[1].includes(key));
    for (const [side, own] of sides.entries()) {
      const outlined = (selector) => attributes(panelOf(page, "paper-figure-3", side).locator(selector), "data-cell");
      expect(sort(await outlined("[data-outline]"))).toEqual(sort(own));
      expect(sort(await outlined("[data-outline=both]"))).toEqual(sort(both));
    }
    expect(await textOf(page, "#rejection-summary")).toContain(
      `rejects ${both.length} of ${manifest.cells} cells both with and without weights, ${sides[1].length - both.length || "none"} only with them`
    );
    const shuffled = [
      ...weightings.map((weighting) => ({test: "edges", weighting})),
      {test: "subjects", weighting: manifest.weighting}
    ];
    expect(
      (await figureOf(page, "paper-calibration").locator(".rates text").allTextContents()).map(parseFloat)
    ).toEqual(
      shuffled.map((where) => +(100 * rows("calibration", {...where, level: 0.01})[0].any_rejection).toFixed(1))
    );
  });

  test("Weights draws each scan's weight at the chosen rank, and the chosen scan", async () => {
    const page = await open(site, "weights.html");
    const subjects = rows("subjects");
    await pick(page, {weighting: "Residual", rank: 5});
    for (const [panel, weighting] of ["residual", "robust"].entries()) {
      const points = await pointsOf(panelOf(page, "weights-by-group", panel), "scans");
      for (const [row, {name}] of manifest.groups.entries()) {
        expectSameNumbers(
          points.filter(({y}) => Math.round(y) === row).map(({x}) => x),
          rows("weights", {weighting, rank: 5, group: name}).map((scan) => scan.pooled_weight * subjects.length)
        );
      }
    }
    const size = 1 / sum(rows("weights", {weighting: "residual", rank: 5}), (scan) => scan.pooled_weight ** 2);
    expect(await textOf(page, ".lede")).toContain(`effective sample size of ${size.toFixed(1)}`);
    expect(await page.locator("[data-table=flagged-scans] tbody button").allInnerTexts()).toEqual(
      subjects.filter(({flag}) => flag).map(({id}) => id)
    );

    const scan = subjects.findLast(({flag}) => !flag);
    await pick(page, {scan: scan.id});
    expect(await textOf(page, "#scan-summary")).toContain(`median network is ${scan.correlation.toFixed(2)}`);
    expect(await figureOf(page, "scan").locator(".panel-title").allInnerTexts()).toEqual([
      scan.id,
      `Robust average of the ${scan.group} group`
    ]);
    const [marked] = await pointsOf(panelOf(page, "resemblance"), "chosen");
    expectSameNumbers([marked.x, marked.y], [scan.distance, scan.correlation]);
  });

  test("Networks paints the groups' difference in system order, and scores each estimator", async () => {
    const page = await open(site, "networks.html");
    const systems = manifest.systems.map(({name}) => name);
    const order = sort(rows("nodes"), ({system}) => systems.indexOf(system)).map(({node}) => node);
    const expectPainted = async (edgeOf, panel = 1) => {
      const [reference, other] = manifest.groups.map(({name}) => edgeOf(name));
      const differences = cross(order, order, (i, j) => other(i, j) - reference(i, j));
      const warmth = await warmthOf(panelOf(page, "group-difference", panel));
      const usual = mean(differences, Math.abs);
      expect(warmth.length).toBe(differences.length);
      expect(differences.filter((value, p) => Math.abs(value) > usual / 4 && value * warmth[p] <= 0)).toEqual([]);
    };
    const stored = (estimator) => (population) => {
      const [{values}] = rows("networks", {population, estimator});
      return (i, j) => values[(Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)];
    };
    const choose = (index) =>
      page
        .locator("[name=estimate]")
        .selectOption({index})
        .then(() => settle(page));
    await choose(0);
    await expectPainted(stored("weighted"));
    await choose(3);
    await expectPainted(stored("denoised"), 2);
    await choose(5);
    await pick(page, {rank: 3});
    await expectPainted((population) => {
      const pairs = rows("eigenvectors", {population, weighting: "residual", rank: 3}).slice(0, 3);
      return (i, j) => sum(pairs, ({eigenvalue, vector}) => eigenvalue * vector[i] * vector[j]);
    });

    const population = manifest.groups[1].name;
    await pick(page, {population});
    const scores = rows("held_out", {population}).filter(({rank}) => rank === null || rank === manifest.rank);
    expect(await figureOf(page, "held-out").locator(".errors text").allTextContents()).toEqual(
      sort(scores, ({error}) => error).map(({relative}) => relative.toPrecision(3))
    );
    expectSameNumbers(
      (await pointsOf(panelOf(page, "spectrum"), "weighted")).map(({y}) => y),
      rows("spectra", {population, weighting: "residual"}).map(({eigenvalue}) => Math.abs(eigenvalue))
    );
  });

  test("Cells outlines what each test rejects, and shows what lies behind a cell", async () => {
    const page = await open(site, "cells.html");
    const expectOutlined = async (table, where, weighting, q, level) => {
      const sides = ["uniform", weighting].map((weighting) => rejected(rows(table, {...where, weighting}), q, level));
      for (const [side, own] of sides.entries()) {
        const outlined = async (selector) =>
          sort(await attributes(panelOf(page, "cell-p-values", side).locator(selector), "data-cell"));
        expect(await outlined("[data-outline]")).toEqual(sort(own));
        expect(await outlined("[data-outline=both]")).toEqual(sort(own.filter((key) => sides[1 - side].includes(key))));
      }
      expect(sort(await attributes(page.locator(".ribbons path"), "data-cell"))).toEqual(sort(sides[1]));
      expect(await textOf(page, ".lede")).toContain(`${sides[1].length} of ${manifest.cells} cells`);
    };
    expect((await picked(page)).test).toBe("Subject");
    await expectOutlined("subject_tests", {}, manifest.weighting, "q_bh", 0.05);
    const [{shuffles, any_rejection}] = rows("calibration", {
      test: "subjects",
      weighting: manifest.weighting,
      level: 0.05
    });
    expect(await textOf(page, ".notes")).toContain(`shuffled ${shuffles} times`);
    expect(await textOf(page, ".notes")).toContain(
      `subject test did so in ${any_rejection ? `${+(100 * any_rejection).toFixed(1)}%` : "none"}`
    );

    const weakest = least(rows("subject_tests", {weighting: manifest.weighting}), ({t}) => Math.abs(t));
    await panelOf(page, "cell-p-values", 1)
      .locator(`[role=option][data-cell="${keyOf(weakest)}"]`)
      .click();
    await settle(page);
    expect(await textOf(page, "#cell-summary")).toContain(`${weakest.ci_high.toPrecision(3)})`);
    const points = await pointsOf(panelOf(page, "cell-values"), "scans");
    for (const [row, {name}] of manifest.groups.entries()) {
      const own = rows("cell_values", {group: name}).filter((scan) => keyOf(scan) === keyOf(weakest));
      expectSameNumbers(
        points.filter(({y}) => Math.round(y) === row).map(({x}) => x),
        own.flatMap(({value}) => value ?? [])
      );
    }

    await pick(page, {weighting: "Residual", rank: 6, correction: "BY", level: 0.1});
    const atSix = rejected(rows("stability", {weighting: "residual", rank: 6}), "q_by", 0.1);
    expect(sort(await attributes(page.locator(".ribbons path"), "data-cell"))).toEqual(sort(atSix));
    await pick(page, {test: "Edge", level: 0.01});
    await expectOutlined("edge_tests", {rank: 6}, "residual", "q_by", 0.01);
    expect(await textOf(page, ".lede")).toContain("cannot show that the groups differ");

    // The step-up rule, read off the picture alone, rejects as many cells as the table.
    const sorted = panelOf(page, "sorted-p-values");
    const dots = await pointsOf(sorted, "weighted");
    for (const correction of ["bh", "by"]) {
      const line = await pointsOf(sorted, correction);
      expect(dots.findLastIndex(({y}, i) => y >= line[i].y) + 1).toBe(
        rejected(rows("edge_tests", {weighting: "residual", rank: 6}), `q_${correction}`, 0.01).length
      );
    }
  });

  test("Communities draws each curve over its floor, and counts the nodes that move", async () => {
    const page = await open(site, "communities.html");
    await pick(page, {weighting: "Residual"});
    const [plain, weighted] = ["uniform", "residual"].map((weighting) =>
      rows("communities", {population: "pooled", weighting})
    );
    const moved = weighted.filter(({community}, node) => community !== plain[node].community).length;
    expect(await textOf(page, ".lede")).toContain(moved ? `${moved} of ${manifest.nodes} nodes` : "no node changes");
    expect(await pointsOf(panelOf(page, "embedding", 1), "moved")).toHaveLength(moved);
    expectSameNumbers(
      (await pointsOf(panelOf(page, "embedding"), "nodes")).map(({x}) => x),
      rows("embeddings", {population: "pooled", weighting: "uniform", dimension: 2}).map(({value}) => value)
    );

    const expectCurves = async (table, where) => {
      for (const [panel, population] of ["pooled", ...manifest.groups.map(({name}) => name)].entries()) {
        for (const comparison of ["weighting", "restart"]) {
          const drawn = await pointsOf(panelOf(page, "discrepancy", panel), comparison);
          const expected = rows(table, {...where, population, comparison});
          expectSameNumbers(
            drawn.map(({x, y}) => x + y),
            expected.map(({communities, mean}) => communities + mean),
            1e-3
          );
        }
      }
    };
    await expectCurves("discrepancy");
    await pick(page, {sweep: `d stays at ${manifest.rank}`, rank: 6, k: 3});
    await expectCurves("discrepancy_sweep", {weighting: "residual", rank: manifest.rank});
    expect(await textOf(page, ".lede")).toContain("3 communities in 6 dimensions");
    const counts = await pointsOf(panelOf(page, "communities-by-system"), "counts");
    expect(sort(new Set(counts.map(({x}) => Math.round(x))))).toEqual([1, 2, 3]);
    expect(sum(await page.locator(".counts text").allTextContents())).toBe(manifest.nodes);
  });
}
