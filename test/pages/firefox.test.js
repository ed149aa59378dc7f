/** The site and the single file work in Firefox as they do in Chromium. */

import {afterAll, beforeAll, describe, expect, onTestFinished, test} from "vitest";
import {builtReport, madeOnce} from "../support/browser.js";
import {launchFirefox, settle} from "../support/firefox.js";
import {FIGURE_PAGES, colouredPercent, useBrowser} from "./reader.js";
import {studies} from "./studies.js";

const openInChromium = useBrowser();

let firefox;
beforeAll(async () => void (firefox = await launchFirefox({dark: true})));
afterAll(() => firefox?.close());

async function open(...args) {
  const page = await firefox.open(...args);
  onTestFinished(() => page.close());
  return page;
}

const reportWith = async (...flags) => builtReport(await madeOnce("pages-threeGroups", studies.threeGroups), ...flags);

/** Runs in the page: its opening sentence, and how many panels each figure has drawn. */
function outline() {
  const panels = (card) => [card.dataset.figure, card.querySelectorAll(".panels svg").length];
  return {
    lede: document.querySelector(".lede")?.textContent,
    figures: Array.from(document.querySelectorAll("[data-figure]"), panels),
    errors: document.querySelectorAll(".observablehq--error").length,
    overflows: document.documentElement.scrollWidth > innerWidth
  };
}

test.each([...FIGURE_PAGES, "methods", "provenance"])("the site's %s shows what Chromium shows", async (name) => {
  const site = await reportWith();
  const expected = await (await openInChromium(site, `${name}.html`)).evaluate(outline);
  const page = await open(site, `${name}.html`);
  expect(await page.evaluate(outline)).toEqual({...expected, errors: 0, overflows: false});
});

describe("the single file", () => {
  test("follows a link, redraws for a control, and keeps the choice on a reload", async () => {
    const page = await open(await reportWith("--single-file"), "index.html");
    await Promise.all([page.waitForNavigation(), page.click(".figure-link[href^=communities]")]);
    await settle(page);
    await page.select("[name=k]", "3");
    await settle(page);
    const {lede} = await page.evaluate(outline);
    expect(lede).toContain("With 3 communities in 4 dimensions");
    await page.reload();
    await settle(page);
    expect((await page.evaluate(outline)).lede).toBe(lede);
  });

  test("saves a matrix as SVG, and as a PNG that holds its colours", async () => {
    const page = await open(await reportWith("--single-file"), "networks.html");
    const save = (kind) => firefox.downloadOf(() => page.click(`[data-figure=group-networks] [aria-label$=${kind}]`));
    expect(String((await save("SVG")).bytes)).toMatch(/^<svg .*<image .*data:image\/png/s);
    const {name, bytes} = await save("PNG");
    expect(name).toBe("group-networks.png");
    expect(await page.evaluate(colouredPercent, bytes.toString("base64"))).toBeGreaterThan(3);
  });
});
