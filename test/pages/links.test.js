import {beforeAll, expect, test} from "vitest";
import {settle} from "../support/browser.js";
import {figureOf, pick, picked, reportOf, textOf, useBrowser} from "./reader.js";
import {awkward} from "./studies.js";

const open = useBrowser();
const [reference, changed, same] = awkward.groups;
const contrast = `${same} − ${reference}`;

let site;
beforeAll(async () => void (site = await reportOf("threeGroups")));

async function follow(page, link) {
  const from = new URL(page.url()).pathname;
  await Promise.all([page.waitForURL(({pathname}) => pathname !== from), link.dispatchEvent("click")]);
  await settle(page);
}

test.each([
  ["weights", {weighting: "Robust", rank: "3", scan: "the last"}],
  [
    "networks",
    {estimate: "Rank-d residual-weighted average", weighting: "Robust", rank: "2", population: changed, contrast}
  ],
  [
    "cells",
    {contrast, test: "Edge", weighting: "Residual", rank: "5", correction: "BY", level: "0.1", cell: "2024 (within)"}
  ],
  ["paper", {contrast}],
  ["communities", {weighting: "Robust", rank: "5", k: "3", population: same, x: "4", y: "1", sweep: "d stays at 4"}]
])("the address of %s holds every control, and opens the same view", async (name, choices) => {
  const page = await open(site, `${name}.html`);
  if (choices.scan) choices.scan = await page.locator("[name=scan] option:not(:checked)").last().textContent();
  await pick(page, choices);
  const text = await textOf(page, "main");
  await page.reload();
  await settle(page);
  expect(await picked(page)).toEqual(choices);
  expect(await textOf(page, "main")).toBe(text);
});

test("shared choices follow the reader, even through a page that has no use for them", async () => {
  const page = await open(site, "cells.html");
  const sidebar = (name) => page.locator("#observablehq-sidebar").getByRole("link", {name, exact: true});
  await pick(page, {contrast, weighting: "Residual", rank: 5});
  await follow(page, sidebar("Overview"));
  await follow(page, sidebar("Networks"));
  expect(await picked(page)).toMatchObject({contrast, weighting: "Residual", rank: "5"});
  await pick(page, {rank: 3});
  await follow(page, page.locator("a[rel=next]"));
  expect(await picked(page)).toMatchObject({contrast, rank: "3"});
});

test("a finding opens its cell as the findings saw it, whatever was chosen before", async () => {
  const page = await open(site, "index.html?weighting=residual&level=0.001");
  await follow(
    page,
    page
      .locator("[data-contrast]", {hasText: `higher in ${changed}`})
      .locator(".ribbons path[data-cell*=SUM][data-cell*=script]")
  );
  expect(await picked(page)).toMatchObject({
    contrast: `${changed} − ${reference}`,
    weighting: "Robust",
    level: "0.05",
    cell: `${awkward.systems[0]} × ${awkward.systems[1]}`
  });
});

test("an address with values that the report lacks opens the usual view", async () => {
  const page = await open(site, "cells.html?rank=99&level=2&contrast=nobody&cell=a*b&weighting=&test=__proto__");
  expect(await picked(page)).toEqual(await picked(await open(site, "cells.html")));
});

test("the edge test's tables load only when it is chosen", async () => {
  const page = await open(site, "cells.html");
  const heavy = () => page.requested.filter((url) => /edge_tests|eigenvectors/.test(url));
  expect(heavy()).toEqual([]);
  await pick(page, {contrast, test: "Edge"});
  expect(heavy()).toHaveLength(2);
  expect(await figureOf(page, "cell-p-values").innerText()).toContain("its sample is edges, not people");
});
