/** The pages say the right thing, and show no empty panel, for each design that a study may have. */

import {existsSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {reportManifest, settle} from "../support/browser.js";
import {
  PAGES,
  csvOf,
  expectSameNumbers,
  figureOf,
  panelOf,
  pick,
  picked,
  pointsOf,
  reportOf,
  rowsIn,
  textOf,
  useBrowser
} from "./reader.js";
import {awkward} from "./studies.js";

const open = useBrowser();

/** Opens a page, and checks that nothing on it is a hole where a value or a drawing should be. */
async function openWhole(site, address) {
  const page = await open(site, address);
  await expectWhole(page);
  return page;
}

async function expectWhole(page) {
  expect(await page.locator("main").textContent()).not.toMatch(/\b(NaN|undefined|null|Infinity)\b|\[object/);
  expect(await page.locator("main .observablehq--error, .figure-body:not(:has(.panels svg))").count()).toBe(0);
  expect((await page.locator(".panels").evaluateAll((all) => all.map((p) => p.innerHTML))).join()).not.toMatch(
    /[ ",(]NaN[ ",)]/
  );
}

test("one population has no tests, and no trace of them", async () => {
  const site = await reportOf("alone");
  expect(existsSync(join(site, "cells.html"))).toBe(false);
  for (const name of PAGES.filter((name) => name !== "cells")) {
    const page = await openWhole(site, `${name}.html`);
    expect(await page.locator("a[href*=cells], [data-figure*=brains], [data-figure=group-difference]").count()).toBe(0);
    expect(Object.keys(await picked(page))).not.toContain("population");
    if (name === "index") expect(await textOf(page, ".lede")).toContain("describes one population and tests nothing");
    if (name === "communities") expect(await textOf(page, "main")).toContain("agreement is to be expected");
  }
});

test("three groups have an omnibus test and each comparison with the reference", async () => {
  const site = await reportOf("threeGroups");
  const [reference, changed, same] = awkward.groups;
  const overview = await openWhole(site, "index.html");
  const omnibus = rowsIn(site, "omnibus_tests", {weighting: "robust"}).filter(({q_bh}) => q_bh <= 0.05);
  expect(await textOf(overview, ".lede")).toMatch(new RegExp(`^${omnibus.length} of 10 cells differs? among the 3`));
  const findings = (await overview.locator("[data-contrast] > p").allInnerTexts()).join();
  const found = rowsIn(site, "subject_tests", {weighting: "robust"}).filter(({q_bh}) => q_bh <= 0.05);
  const verb = found.length === 1 ? "differs" : "differ";
  expect(findings).toContain(`${found.length} of 10 cells ${verb} between ${changed} and ${reference}`);
  expect(findings).toContain(`strongest for ${awkward.systems[0]} × ${awkward.systems[1]}`);
  expect(findings).toContain(`is higher in ${changed}`);
  expect(findings).toContain(`No cell was found to differ between ${same} and ${reference}`);
  expect(await textOf(overview, "main")).toContain("2 scans lack at least one node, and 2 nodes are missing");
  expect(await textOf(overview, "#reading-notes")).toContain("Repair.");
  expect(await overview.locator("[data-table=missing-by-scan] tbody tr").count()).toBe(3);
  expect(await textOf(overview, "#warnings")).toContain("wrong scale");

  const cells = await openWhole(site, "cells.html?test=edges");
  await pick(cells, {contrast: "Any group"});
  await expectWhole(cells);
  expect(await picked(cells)).not.toHaveProperty("test");
  const f = Math.max(...omnibus.map(({f}) => f));
  expect(await textOf(cells, "#cell-summary")).toContain(`F = ${f.toPrecision(3)}`);
});

test("a scan that was scaled down is flagged, and is the one on show", async () => {
  const site = await reportOf("threeGroups");
  const page = await openWhole(site, "weights.html?weighting=residual");
  expect(await textOf(page, ".lede")).toContain("1 scan holds over half of the weight");
  expect(await textOf(page, "#scan-summary")).toContain("is flagged: wrong scale");
  expectSameNumbers(
    (await pointsOf(panelOf(page, "weight-by-motion"), "scans")).map(({x}) => x),
    rowsIn(site, "subjects").map(({motion}) => motion)
  );
  expect(await textOf(page, "[data-figure=qcfc]")).toContain("Length of the edge");
  await pick(page, {weighting: "Robust"});
  expect(await textOf(page, "#scan-summary")).toContain("it gets no weight");
});

test("a predictor has slopes, and no edge test", async () => {
  const site = await reportOf("predictor");
  const overview = await openWhole(site, "index.html");
  expect(await textOf(overview, ".lede")).toContain("1 of 10 cells varies with age");
  expect(await textOf(overview, "[data-contrast] > p")).toContain("In Visual × Motor, connectivity falls with age");
  const cells = await openWhole(site, "cells.html?test=edges");
  expect(await textOf(cells, "h1")).toBe("Which systems vary with age?");
  expect(await textOf(cells, "#cell-summary")).toMatch(/test of the slope on age.*The slope on age is −0\.00[345]\d+ /);
  expectSameNumbers(
    (await pointsOf(panelOf(cells, "cell-values"), "scans")).map(({x}) => x),
    rowsIn(site, "subjects").map(({predictor}) => predictor)
  );
});

test("paired scans are compared within people, and finding nothing is not called sameness", async () => {
  const site = await reportOf("paired");
  const overview = await openWhole(site, "index.html");
  expect(await textOf(overview, ".lede")).toContain(
    "No cell was found to differ between after and before within people"
  );
  expect(await textOf(overview, "[data-contrast] > p")).toContain("This does not show that the groups are the same");
  expect(await textOf(overview, ".tiles")).toContain("People 14 with repeated scans Scans 28");
  expect(await figureOf(overview, "rejected-cells").count()).toBe(0);
  const cells = await openWhole(site, "cells.html");
  expect(await figureOf(cells, "cell-values").locator(".pairs path").count()).toBe(14);
  expect(await cells.locator("[data-outline]").count()).toBe(0);
  const saved = await csvOf(cells, figureOf(cells, "rejected-cells"));
  expect(saved.map(({rejected}) => rejected)).toEqual(Array(10).fill("false"));
});

test("a crowd is drawn as a few paths that still hold everyone, and its adjustments are named", async () => {
  const site = await reportOf("crowd");
  const weights = await openWhole(site, "weights.html");
  const panel = panelOf(weights, "weights-by-group");
  expect(await panel.locator("*").count()).toBeLessThan(100);
  expectSameNumbers(
    (await pointsOf(panel, "crowd")).map(({x}) => x),
    rowsIn(site, "weights", {weighting: "residual", rank: 4}).map(({pooled_weight}) => pooled_weight * 820),
    0.01
  );
  const cells = await openWhole(site, "cells.html");
  expect(await textOf(cells, ".notes")).toContain("It adjusts for site and age");
  expect(await textOf(cells, ".notes")).toContain("not checked on shuffled labels");
  expect(await textOf(cells, "#cell-summary")).toContain("most influential people");
  await pick(cells, {contrast: "Slope on age"});
  expect(await textOf(cells, ".notes")).toContain("It adjusts for site and group");
});

test("four people and one system give whole pages, which say that nothing could be found", async () => {
  const site = await reportOf("least");
  const said = {
    index: "no cell can reach this level",
    weights: "Only rank 2 was analysed",
    networks: "The study file sets rank 2",
    cells: "no cell can reach this level",
    communities: "Every node lies in the same system"
  };
  for (const name of PAGES) expect(await textOf(await openWhole(site, `${name}.html`), "main")).toContain(said[name]);
});

test("a cell without a test is accounted for, and a constant one is no finding", async () => {
  const site = await reportOf("gaps");
  expect(rowsIn(site, "subject_tests", {weighting: "uniform"})).toHaveLength(reportManifest(site).cells - 1);
  expect(await textOf(await openWhole(site, "index.html"), "main")).toContain("1 other cell could not be tested");
  const page = await openWhole(site, "cells.html?cell=Control*Control");
  expect(await textOf(page, "#cell-summary")).toContain("The cell is not rejected");
  await pick(page, {test: "Edge"});
  await panelOf(page, "cell-p-values").locator(`[role=option][data-cell="Control*Visual"]`).click();
  await settle(page);
  expect(await textOf(page, "#cell-summary")).toContain("Visual × Control. Edge test");
  await pick(page, {test: "Subject"});
  expect(await textOf(page, "#cell-summary")).toContain("has no result");
  await expectWhole(page);
});

test("a study without a single cell says why", async () => {
  const page = await openWhole(await reportOf("singletons"), "cells.html");
  expect(await textOf(page, ".lede")).toContain("no cell could be tested");
  expect(await textOf(page, "#cell-summary")).toContain("Each system is a single node");
});
