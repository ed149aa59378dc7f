import {readFileSync} from "node:fs";
import {createRequire} from "node:module";
import {join} from "node:path";
import {autoType, csvParse, tsvParse} from "d3-dsv";
import {afterAll, beforeAll, describe, expect, it} from "vitest";
import {smallStudy} from "../../site/studies.js";
import {builtReport, downloadOf, launchBrowser, netcohort, temporaryFolder} from "../../support/browser.js";

const FIGURES = ["improvement", "trials", "rate", "weights", "outlier", "recovery"].map((name) => `simulation-${name}`);
const PATIENCE = {timeout: 150_000};

let browser, study, site;

beforeAll(async () => {
  study = await smallStudy();
  [browser, site] = await Promise.all([launchBrowser(), builtReport(study)]);
});

afterAll(() => browser?.close());

const status = (page, run) => page.locator(`[data-run=${run}] .run-status`);
const reaches = (page, run, state) =>
  status(page, run)
    .and(page.locator(`[data-state=${state}]`))
    .waitFor(PATIENCE);
const done = (page, run) =>
  status(page, run)
    .locator("progress")
    .evaluate(({value}) => value);
const dots = (page, name) => page.locator(`[data-figure=simulation-${name}] [data-mark=dot] > :has(title)`);
const save = (page, name, kind) => downloadOf(page, page.locator(`[data-figure=${name}] button`, {hasText: kind}));
const savedRows = async (page, name) =>
  csvParse(String((await save(page, `simulation-${name}`, "CSV")).bytes).slice(1), autoType);
const firstRound = (page, run) =>
  page.waitForFunction((run) => document.querySelector(`[data-run=${run}] progress`)?.value >= 1, run, PATIENCE);

describe("a finished run", () => {
  let page, table;

  beforeAll(async () => {
    const out = temporaryFolder();
    await netcohort(["simulate", "--out", out, "--replications", "5"]);
    table = tsvParse(readFileSync(join(out, "simulation.tsv"), "utf8"), autoType);
    page = await browser.open(site, "simulation.html?trials=5");
    await reaches(page, "figure", "finished");
    await reaches(page, "theory", "finished");
  });

  afterAll(() => page?.close());

  const measured = (target, norm, weighting) =>
    table.filter((row) => row.target === target && row.norm === norm && row.weighting === weighting);
  const chosen = (rows) => rows.find((row) => row.nodes === 200 && row.networks === 5 && row.outlier_variance === 5);

  async function expectDrawn(rows) {
    const panels = [rows.filter(({nodes}) => nodes === 200), rows.filter((row) => row.outlier_variance === 5)];
    const inOrder = (a, b) => a.networks - b.networks || a.nodes - b.nodes || a.outlier_variance - b.outlier_variance;
    const expected = panels.flatMap((panel) => panel.toSorted(inOrder));
    // The height of every dot, series by series and from left to right.
    const drawn = await page.$$eval("[data-figure=simulation-improvement] [data-mark=dot]:has(title)", (marks) => {
      const centre = ({cx, cy, transform}) =>
        cx ? {e: cx.baseVal.value, f: cy.baseVal.value} : transform.baseVal[0].matrix;
      return marks.flatMap(({children}) => Array.from(children, centre).sort((a, b) => a.e - b.e)).map(({f}) => f);
    });
    expect(drawn).toHaveLength(35 + 42);
    // Both panels share one linear scale, which two points fix.
    const [first, last] = [0, 4].map((i) => expected[i].improvement);
    const scale = (drawn[4] - drawn[0]) / (last - first);
    expect(scale).toBeLessThan(-100);
    expected.forEach(({improvement}, i) => expect(drawn[i]).toBeCloseTo(drawn[0] + scale * (improvement - first), 1));
    expect(await page.textContent(".lede")).toContain(
      `by ${(100 * chosen(rows).improvement).toFixed(1)}% over 5 trials`
    );
  }

  it("draws both panels without a click, with the numbers that the command gives", async () => {
    await expectDrawn(measured("P", "frobenius", "residual"));
    const key = (row) => [row.nodes, row.networks, row.outlier_variance].join();
    const saved = new Map((await savedRows(page, "improvement")).map((row) => [key(row), row]));
    expect(saved.size).toBe(70);
    for (const {improvement, se, closed_form, ...point} of measured("P", "frobenius", "residual")) {
      const numbers = Object.entries({improvement, se, closed_form}).map(([name, x]) => [name, expect.closeTo(x, 8)]);
      expect(saved.get(key(point))).toEqual({...point, ...Object.fromEntries(numbers), trials: 5});
    }
    expect((await savedRows(page, "trials")).at(-1).mean).toBeCloseTo(saved.get("200,5,5").improvement, 12);
    expect(page.requested.filter((url) => url.endsWith(".arrow"))).toEqual([]);
  });

  it("shows the four results, with sentences that follow from their figures' data", async () => {
    const finding = (name) => page.textContent(`[data-finding=${name}]`);
    const counts = await Promise.all(
      ["rate", "weights", "outlier", "recovery"].map((name) => dots(page, name).count())
    );
    expect(counts).toEqual([12, 20, 12, 24]);

    const room = Math.min(...(await savedRows(page, "rate")).map(({bound, max}) => bound / max));
    expect(await finding("rate")).toMatch(/^After 5 trials, the slope is (0\.9|1\.0)\d/);
    expect(await finding("rate")).toContain(`at least ${Math.floor(room)} times`);
    const estimated = (await savedRows(page, "weights")).findLast(({weighting}) => weighting === "residual");
    expect(await finding("weights")).toContain(`${estimated.mean.toFixed(3)} times for X`);
    expect(await finding("outlier")).toContain(`to ${(await savedRows(page, "outlier")).at(-1).mean.toPrecision(3)}.`);
    const exact = (await savedRows(page, "recovery")).filter(({measure, mean}) => measure === "exact" && mean === 1);
    const claimed = [...(await finding("recovery")).matchAll(/from n = (\d+) up/g)].map(([, nodes]) => +nodes);
    expect(claimed).toEqual(["residual", "uniform"].map((w) => exact.find(({weighting}) => weighting === w).nodes));
  });

  it("saves every figure as SVG, with its title and legend, and as PNG", async () => {
    for (const name of FIGURES) {
      const svg = String((await save(page, name, "SVG")).bytes);
      expect(svg).toContain(await page.textContent(`[data-figure=${name}] .figure-title`));
      expect(svg).toMatch(/Mean of 5 trials|Mean so far/);
      expect(String((await save(page, name, "PNG")).bytes.subarray(1, 4))).toBe("PNG");
    }
  });

  it.each([
    ["light", 1280],
    ["dark", 390]
  ])("fits the window and satisfies axe, %s at %i px", async (colorScheme, width) => {
    await page.emulateMedia({colorScheme});
    await page.setViewportSize({width, height: 900});
    await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
    await page.addScriptTag({path: createRequire(import.meta.url).resolve("axe-core")});
    const {violations} = await page.evaluate(() => globalThis.axe.run());
    expect(violations.filter(({impact}) => impact === "serious" || impact === "critical")).toEqual([]);
  });

  it("shows another norm, target and weighting by keyboard, without a new run", async () => {
    for (const name of ["target", "norm", "weights"]) await page.press(`[data-control=${name}] :checked`, "ArrowRight");
    await page.getByText("Error in X in the spectral norm, with true weights").first().waitFor();
    expect(await status(page, "figure").getAttribute("data-state")).toBe("finished");
    expect(page.url()).toContain("target=X&norm=spectral&weights=oracle");
    await expectDrawn(measured("X", "spectral", "oracle"));
  });
});

it("pauses and resumes, keeps the focus as trials arrive, and cancels a run when a setting changes", async () => {
  const page = await browser.open(site, "simulation.html?trials=200");
  await page.getByRole("button", {name: "Pause the four experiments"}).press("Enter");
  await reaches(page, "theory", "paused");
  const pausedAt = await done(page, "theory");

  const button = page.locator("[data-figure=simulation-improvement] button").first();
  await button.focus();
  const before = await done(page, "figure");
  await expect.poll(() => done(page, "figure"), PATIENCE).toBeGreaterThan(before);
  expect(await button.evaluate((button) => button === document.activeElement)).toBe(true);
  expect(await done(page, "theory")).toBe(pausedAt);

  for (const [name, label] of Object.entries({nodes: "50", networks: "7", variance: "25"})) {
    const cancelled = page.workers().map((worker) => new Promise((resolve) => worker.on("close", resolve)));
    await page.selectOption(`select[name=${name}]`, {label});
    await Promise.all(cancelled);
  }
  await page.getByRole("radio", {name: "Gamma"}).check();
  await page.getByText("with estimated weights and gamma noise").first().waitFor();
  await firstRound(page, "figure");
  await page.getByRole("button", {name: "Pause Figure 1"}).click();
  await page.getByRole("button", {name: "Pause the four experiments"}).click();
  await expect.poll(() => page.workers().length, PATIENCE).toBe(0);
  expect(page.url()).toContain("nodes=50&networks=7&variance=25&noise=gamma");
  expect(await page.textContent(".lede")).toContain("one of 7 networks has 25 times the variance");
  const rows = await savedRows(page, "improvement");
  expect(rows).toHaveLength(8 * (6 + 5));
  expect(rows.every((row) => row.noise === "gamma" && (row.nodes === 50 || row.outlier_variance === 25))).toBe(true);

  const stoppedAt = await done(page, "figure");
  await page.getByRole("button", {name: "Resume Figure 1"}).click();
  await expect.poll(() => done(page, "figure"), PATIENCE).toBeGreaterThan(stoppedAt);
  await page.close();
});

it("runs in the single file, opened from disk on the view that its link names", async () => {
  const page = await browser.open(await builtReport(study, "--single-file"), "simulation.html?nodes=20&noise=gaussian");
  await Promise.all([firstRound(page, "figure"), firstRound(page, "theory")]);
  expect(await dots(page, "improvement").count()).toBe(35 + 42);
  expect(await page.textContent("[data-figure=simulation-improvement]")).toMatch(/Gaussian noise.*at n = 20\b/s);
  expect(await savedRows(page, "rate")).toHaveLength(12);
  await page.close();
});

it("says so when the browser cannot run it", async () => {
  const page = await browser.open(site, "simulation.html");
  await page.addInitScript(() => delete globalThis.Worker);
  await page.reload();
  await reaches(page, "figure", "failed");
  expect(await status(page, "figure").textContent()).toContain("could not run the simulation");
  expect(await dots(page, "improvement").count()).toBe(0);
  await page.close();
});
