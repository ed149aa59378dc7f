/** Figures save and print, and names that look like code stay text wherever they go. */

import {csvParseRows} from "d3-dsv";
import {beforeAll, expect, test} from "vitest";
import {
  FIGURE_PAGES,
  attributes,
  colouredPercent,
  csvOf,
  expectSameNumbers,
  figureOf,
  keyOf,
  panelOf,
  pointsOf,
  reportOf,
  rowsIn,
  save,
  textOf,
  useBrowser
} from "./reader.js";
import {awkward} from "./studies.js";

const open = useBrowser();
const [reference, changed] = awkward.groups;
const contrast = `${changed} - ${reference}`;
const addressOf = (name) => `${name}.html?${new URLSearchParams({contrast})}`;

let site;
beforeAll(async () => void (site = await reportOf("threeGroups")));

/** Runs in the page: what a strict XML parser finds in a saved figure. */
function readSvg(text) {
  const root = new DOMParser().parseFromString(text, "image/svg+xml");
  return {
    intruders: root.querySelectorAll("parsererror, script, img, b, [onerror]").length,
    text: Array.from(root.querySelectorAll("text"), (line) => line.textContent).join(""),
    legend: root.querySelector(".legend")?.getAttribute("aria-label"),
    background: root.querySelector("rect").getAttribute("fill"),
    width: +root.documentElement.getAttribute("width")
  };
}

const unspaced = (text) => text.replace(/\s/g, "");

test.each(FIGURE_PAGES)("every figure on %s saves with its title and legend, and names stay text", async (name) => {
  const page = await open(site, addressOf(name), {dark: true});
  const figures = await page.locator("[data-figure]").all();
  expect(figures.length).toBeGreaterThan(0);
  for (const figure of figures) {
    const file = await save(page, figure, "SVG");
    const svg = await page.evaluate(readSvg, String(file.bytes));
    expect(file.name).toBe(`${await figure.getAttribute("data-figure")}.svg`);
    expect(svg).toMatchObject({intruders: 0, background: "#ffffff"});
    expect(svg.legend).toBe((await attributes(figure.locator(".legend"), "aria-label"))[0]);
    for (const text of [await figure.locator(".figure-title").textContent(), awkward.title])
      expect(unspaced(svg.text)).toContain(unspaced(text));
  }
  for (const card of await page.locator("[data-figure], [data-table]").all()) {
    const rows = csvParseRows(String((await save(page, card, "CSV")).bytes));
    expect(rows.length).toBeGreaterThan(1);
    expect(rows.flat().filter((field) => /^[=+@]|\[object/.test(field))).toEqual([]);
  }
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(await page.locator("main :is(img, b, script, a[href=y])").count()).toBe(0);
  for (const group of awkward.groups) expect(await page.locator("main").textContent()).toContain(group);
});

test("a PNG is the whole figure at four times its size", async () => {
  const page = await open(site, addressOf("networks"));
  const figure = figureOf(page, "group-networks");
  const {width} = await page.evaluate(readSvg, String((await save(page, figure, "SVG")).bytes));
  const {name, bytes} = await save(page, figure, "PNG");
  expect([name, bytes.readUInt32BE(16)]).toEqual(["group-networks.png", 4 * width]);
  expect(await page.evaluate(colouredPercent, bytes.toString("base64"))).toBeGreaterThan(3);
});

test("a figure's CSV keeps every digit, and its histogram and brains hold the cell's edges", async () => {
  const page = await open(site, addressOf("cells"));
  const saved = (await csvOf(page, figureOf(page, "cell-p-values"))).filter(({weighting}) => weighting === "robust");
  const tests = rowsIn(site, "subject_tests", {contrast, weighting: "robust"});
  expect(saved.map(({statistic, p}) => [+statistic, +p])).toEqual(tests.map(({t, p}) => [t, p]));

  // The planted cell lies between nodes 0–7 and 8–15.
  const [before, after] = [reference, changed].map(
    (population) => rowsIn(site, "networks", {population, estimator: "robust"})[0].values
  );
  const edges = Array.from({length: 64}, (_, k) => ((8 + (k >> 3)) * (9 + (k >> 3))) / 2 + (k % 8));
  expectSameNumbers(
    (await csvOf(page, figureOf(page, "cell-brains"))).map(({value}) => +value),
    edges.map((edge) => after[edge] - before[edge])
  );
  expect(await figureOf(page, "cell-brains").locator(".edges path").count()).toBe(3 * 64);
  const histogram = panelOf(page, "cell-samples");
  const tallest = async (className) => Math.max(...(await pointsOf(histogram, className)).map(({y}) => y));
  expect(await tallest("areas")).toBeCloseTo(await tallest("steps"), 2);
  expect(await attributes(page.locator(".ribbons path"), "data-cell")).toEqual(
    tests.filter(({q_bh}) => q_bh <= 0.05).map(keyOf)
  );
});

test("the three views of the brain put each node where the atlas does", async () => {
  const page = await open(site, "communities.html");
  const nodes = rowsIn(site, "nodes");
  const offsets = (values) => values.map((value) => value - Math.min(...values));
  let zoom;
  for (const [view, [across, up]] of ["xy", "yz", "xz"].entries()) {
    const places = await attributes(panelOf(page, "community-brains", view).locator(".nodes path"), "transform");
    const [left, top] = [0, 1].map((axis) => offsets(places.map((place) => +place.match(/[\d.]+/g)[axis])));
    const [right, down] = [offsets(nodes.map((node) => node[across])), offsets(nodes.map((node) => -node[up]))];
    zoom ??= Math.max(...left) / Math.max(...right);
    expectSameNumbers(
      left.map((x, i) => (1000 * x + top[i]) / zoom),
      right.map((x, i) => 1000 * x + down[i])
    );
  }
});

test("a dark page prints on white, without buttons or sidebar, and within the paper", async () => {
  const page = await open(site, addressOf("cells"), {dark: true});
  const lede = await textOf(page, ".lede");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({media: "print"});
  await page.setViewportSize({width: 700, height: 1000});
  expect(await page.locator(":is(.figure-save, #observablehq-sidebar):visible").count()).toBe(0);
  expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe(
    "rgb(255, 255, 255)"
  );
  expect(new Set(await attributes(page.locator(".panels svg"), "color"))).toEqual(new Set(["#1b1e23"]));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(700);
  expect(await textOf(page, ".lede")).toBe(lede);
});
