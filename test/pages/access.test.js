/** Everyone can read the pages: in either theme, on a phone, and without a pointer. */

import axe from "axe-core";
import {beforeAll, expect, test} from "vitest";
import {settle} from "../support/browser.js";
import {FIGURE_PAGES, attributes, panelOf, picked, reportOf, textOf, useBrowser} from "./reader.js";

const open = useBrowser();

let site;
beforeAll(async () => void (site = await reportOf("threeGroups")));

async function violations(page) {
  await page.evaluate(axe.source);
  const {violations} = await page.evaluate(() => window.axe.run({resultTypes: ["violations"]}));
  return violations
    .filter(({impact}) => impact === "serious" || impact === "critical")
    .map(({id, nodes}) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

/** Runs in the page: the labels that reach beyond their card. */
function strayLabels() {
  const strays = Array.from(document.querySelectorAll(".figure text")).filter((label) => {
    const [own, card] = [label, label.closest(".figure")].map((element) => element.getBoundingClientRect());
    return own.width > 0 && (own.left < card.left || own.right > card.right);
  });
  return strays.map((label) => label.textContent);
}

test.each(FIGURE_PAGES)("%s passes axe and fits, light and wide, then dark and narrow", async (name) => {
  const page = await open(site, `${name}.html`);
  const inks = async () => [...new Set(await attributes(page.locator(".panels svg"), "color"))];
  expect(await violations(page)).toEqual([]);
  expect(await page.evaluate(strayLabels)).toEqual([]);
  expect(await inks()).toEqual(["#1b1e23"]);

  await page.emulateMedia({colorScheme: "dark"});
  await page.setViewportSize({width: 390, height: 800});
  await settle(page);
  expect(await violations(page)).toEqual([]);
  expect(await page.evaluate(strayLabels)).toEqual([]);
  expect(await inks()).toEqual(["#e4e5e2"]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("the keyboard reaches every control and button, and keeps its place as the page redraws", async () => {
  const page = await open(await reportOf("paired"), "cells.html");
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement;
      return element.closest("[data-control]")?.dataset.control ?? element.ariaLabel;
    });
  const press = async (key) => (await page.keyboard.press(key), settle(page));
  const wanted = [
    ...Object.keys(await picked(page)),
    ...(await attributes(page.locator(".figure-save button"), "aria-label"))
  ];
  const reached = new Set();
  for (let stop = 0; stop < 70; ++stop) reached.add((await page.keyboard.press("Tab"), await focused()));
  expect(wanted.filter((name) => !reached.has(name))).toEqual([]);

  for (const [name, next] of Object.entries({test: "Edge", rank: "5", level: "0.1"})) {
    await page.locator(`[data-control=${name}] input:is(:checked, [type=range])`).focus();
    await press("ArrowRight");
    expect([await focused(), (await picked(page))[name]]).toEqual([name, next]);
  }

  const heatmap = panelOf(page, "cell-p-values");
  await heatmap.focus();
  for (const key of ["Left", "Left", "Left", "Down", "Down", "Down", "Right"]) await page.keyboard.press(`Arrow${key}`);
  await settle(page);
  expect(await textOf(page, "#cell-summary")).toMatch(/^Motor × Control\./);
  expect(await attributes(heatmap.locator("[aria-selected=true]"), "data-cell")).toEqual(["Control*Motor"]);
  expect(await focused()).toBe(await heatmap.getAttribute("aria-label"));

  await page.locator("[data-table=cell-verdicts]").getByRole("button", {name: "Visual (within)"}).focus();
  await press("Enter");
  expect([await focused(), (await picked(page)).cell]).toEqual(["cell", "Visual (within)"]);
});

test("groups differ in shape as well as in colour", async () => {
  const page = await open(site, "weights.html");
  const looks = await panelOf(page, "weights-by-group")
    .locator(".scans")
    .evaluateAll((groups) => groups.map((g) => [g.getAttribute("fill"), g.firstChild.getAttribute("d")]));
  for (const signal of [0, 1]) expect(new Set(looks.map((look) => look[signal])).size).toBe(3);
});
