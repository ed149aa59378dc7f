/** What a reader does with a page, and what they see on it. */

import {csvParse} from "d3-dsv";
import {afterAll, beforeAll, expect, onTestFinished} from "vitest";
import {builtReport, downloadOf, launchBrowser, madeOnce, reportTable, settle} from "../support/browser.js";
import {studies} from "./studies.js";

export const PAGES = ["index", "weights", "networks", "cells", "communities"];

/** Every page that draws a study's figures. */
export const FIGURE_PAGES = [...PAGES, "paper", "participants", "connections"];

/** A browser for this file. Each page closes with its test, which fails if it logged an error or left the report. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());
  return async (...args) => {
    const page = await browser.open(...args);
    onTestFinished(() => page.close());
    return page;
  };
}

export const reportOf = async (design) => builtReport(await madeOnce(`pages-${design}`, studies[design]));

/** The rows of a report's table that have these values. */
export const rowsIn = (site, name, where = {}) =>
  reportTable(site, name).filter((row) => Object.entries(where).every(([column, value]) => row[column] === value));

/** Sets each control to the option with that label. */
export async function pick(page, choices) {
  for (const [name, label] of Object.entries(choices)) {
    const control = page.locator(`[data-control=${name}]`);
    const type = await control.evaluate((element) => element.querySelector("select, input").type);
    if (type === "radio") await control.getByLabel(String(label), {exact: true}).check();
    else if (type === "range") await control.locator("input").fill(String(label));
    else await control.locator("select").selectOption({label: String(label)});
  }
  await settle(page);
}

/** The label that each visible control shows. */
export const picked = (page) =>
  page.$$eval("[data-control]:not([hidden])", (controls) =>
    Object.fromEntries(
      controls.map((control) => {
        const chosen = control.querySelector(":checked + span, option:checked, .readout");
        return [control.dataset.control, chosen.textContent];
      })
    )
  );

export const textOf = async (page, selector) => (await page.locator(selector).innerText()).replace(/\s+/g, " ").trim();

export const figureOf = (page, name) => page.locator(`[data-figure=${name}]`);

export const panelOf = (page, name, index = 0) => figureOf(page, name).locator(".panels svg").nth(index);

export const attributes = (locator, name) =>
  locator.evaluateAll((elements, name) => elements.map((element) => element.getAttribute(name)), name);

/** The values at which a chart draws its dots of this class, or the corners of its line. */
export const pointsOf = (panel, className) =>
  panel.evaluate((svg, className) => {
    const place = (mark) => {
      if (mark.hasAttribute("cx")) return [[mark.getAttribute("cx"), mark.getAttribute("cy")]];
      const path = mark.getAttribute("transform") ?? mark.getAttribute("d");
      return Array.from(path.matchAll(/(-?[\d.]+),(-?[\d.]+)/g), ([, x, y]) => [x, y]);
    };
    return Array.from(svg.querySelectorAll(`.${className} > *, path.${className}`))
      .flatMap(place)
      .map(([x, y]) => ({x: svg.scale("x").invert(+x), y: svg.scale("y").invert(+y)}));
  }, className);

/** How much redder than blue each pixel of a matrix is, row after row. */
export const warmthOf = (panel) =>
  panel.locator("image").evaluate(async (element) => {
    const image = Object.assign(new Image(), {src: element.href.baseVal});
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const {data} = context.getImageData(0, 0, image.width, image.height);
    return Array.from({length: data.length / 4}, (_, p) => data[4 * p] - data[4 * p + 2]);
  });

/** Runs in the page: how much of a PNG is not grey. */
export async function colouredPercent(base64) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
  const context = new OffscreenCanvas(100, 100).getContext("2d");
  context.drawImage(image, 0, 0, 100, 100);
  const {data} = context.getImageData(0, 0, 100, 100);
  return data.filter((red, p) => p % 4 === 0 && Math.abs(red - data[p + 2]) > 20).length / 100;
}

export const save = (page, card, kind) => downloadOf(page, card.locator(".figure-save").getByText(kind));

export const csvOf = async (page, card) => csvParse(String((await save(page, card, "CSV")).bytes).slice(1));

/** The same numbers, in any order. */
export function expectSameNumbers(actual, expected, tolerance = 1e-4) {
  const [a, b] = [actual, expected].map((values) => Float64Array.from(values).sort());
  expect(b.length).toBeGreaterThan(0);
  expect(a.length).toBe(b.length);
  expect(Math.max(...a.map((value, i) => Math.abs(value - b[i])))).toBeLessThan(tolerance);
}

/** A cell as the address names it. */
export const keyOf = ({system_a, system_b}) =>
  [system_a, system_b]
    .map((name) => name.replace(/[\\*]/g, "\\$&"))
    .sort()
    .join("*");
