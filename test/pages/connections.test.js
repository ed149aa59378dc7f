/** The Connections page shows what its tables hold, and saves subnetworks that other programs can read. */

import {sort, sum} from "d3-array";
import {csvParse} from "d3-dsv";
import {beforeAll, expect, test} from "vitest";
import {builtReport, downloadOf, exampleStudy, settle} from "../support/browser.js";
import {expectSameNumbers, figureOf, panelOf, pick, pointsOf, rowsIn, textOf, useBrowser} from "./reader.js";

const open = useBrowser();

let site;
beforeAll(async () => (site = await builtReport(await exampleStudy())));
const rows = (name, where) => rowsIn(site, name, where);

async function openAll(query = "") {
  const page = await open(site, `connections.html${query}`);
  await page.locator("#which-subnetworks").scrollIntoViewIfNeeded();
  await figureOf(page, "connection-matrix").waitFor();
  await settle(page);
  return page;
}

test("it opens with each level's finding, the primary one first, and draws the nodes and the survivors", async () => {
  const page = await openAll();
  expect(await textOf(page, ".levels > div:first-child")).toMatch(/^Cells primary test/);
  expect(await page.locator(".levels dt", {hasText: "further analysis"}).count()).toBe(4);
  for (const {level, tested} of rows("levels").filter(({level}) => ["nodes", "connections"].includes(level)))
    expect(await textOf(page, `[data-level=${level}] dd`)).toMatch(
      new RegExp(`of ${tested.toLocaleString("en")} ${level}.*80% chance`)
    );

  const connections = rows("connection_tests");
  for (const [label, column] of [
    ["Largest t", "p_fwer"],
    ["TFNBS", "p_tfnbs"],
    ["FDR", "q_resampled"]
  ]) {
    await pick(page, {survivors: label});
    const paths = await figureOf(page, "connection-matrix")
      .locator(".survivors path")
      .evaluateAll((all) => all.map((path) => path.getAttribute("d")));
    expect(sum(paths, (path) => path.split("z").length - 1)).toBe(
      connections.filter((row) => row[column] <= 0.05).length
    );
  }
  const drawn = await pointsOf(panelOf(page, "node-effects"), "nodes");
  expectSameNumbers(
    drawn.map(({x}) => x),
    rows("node_tests").map(({t}) => t),
    1e-2
  );
});

test("the slider moves through the resampled thresholds, and a subnetwork saves as BrainNet's files and a matrix", async () => {
  const page = await openAll();
  expect(await textOf(page, "main")).toContain("no evidence for any one of its connections");
  await page.locator("[data-control=threshold] input").press("ArrowRight");
  await settle(page);
  const [{edges, nodes}] = rows("subnetwork_sweep", {threshold: 3.25});
  expect(await textOf(page, "#subnetwork-summary")).toMatch(
    new RegExp(`> 3.25 it has ${edges} connections among ${nodes} nodes.*no p is corrected`)
  );
  expect(await panelOf(page, "subnetwork-circle").locator(".edges path").count()).toBe(edges);

  const saved = async (name) => String((await downloadOf(page, page.getByRole("button", {name}))).bytes).trim();
  const grid = (text) => text.split("\n").map((line) => line.split("\t"));
  const [members, matrix] = [grid(await saved("BrainNet .node")), grid(await saved("BrainNet .edge"))];
  expect(members.map(({length}) => length)).toEqual(new Array(nodes).fill(6));
  expect(matrix.map((row) => row.filter((t) => Math.abs(t) > 3.25).length)).toEqual(members.map((line) => +line[4]));
  expect(matrix.flat().filter(Number)).toHaveLength(2 * edges);

  const [whole, names] = [csvParse(await saved("Matrix of t")), rows("nodes").map(({name}) => name)];
  const kept = rows("connection_tests").filter(({node_a, node_b}) => +whole[node_a][names[node_b]] !== 0);
  expectSameNumbers(
    kept.map(({node_a, node_b}) => +whole[node_b][names[node_a]]),
    kept.map(({t}) => t)
  );
  expect(kept).toHaveLength(edges);
});

test("a connection chosen in the table shows its effect and each group's distribution", async () => {
  const page = await openAll();
  const [, second] = sort(rows("connection_tests"), ({t}) => -Math.abs(t));
  const [a, b] = [second.node_a, second.node_b].map((node) => rows("nodes")[node].name);
  const table = page.locator("[data-table=connection-tests]");
  await table.getByRole("searchbox").fill(`${a} ${b}`);
  await table.getByRole("button", {name: `${a} – ${b}`, exact: true}).click();
  await settle(page);
  expect(await textOf(page, "#connection-summary")).toMatch(
    new RegExp(`^${a} – ${b}\\..* t = −?${Math.abs(second.t).toPrecision(3)}`)
  );
  const groups = rows("distributions", {node_a: second.node_a, node_b: second.node_b});
  expectSameNumbers(
    (await pointsOf(panelOf(page, "connection-distribution"), "means")).map(({x}) => x),
    groups.map(({mean}) => mean),
    1e-2
  );
});
