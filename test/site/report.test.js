import {readFileSync, statSync} from "node:fs";
import {createRequire} from "node:module";
import {join} from "node:path";
import {tsvParse} from "d3-dsv";
import {afterAll, beforeAll, describe, expect, test} from "vitest";
import {readSingleFile} from "../../src/host/node/output/read-report.js";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {
  builtReport,
  downloadOf,
  exampleStudy,
  launchBrowser,
  reportManifest,
  reportTable,
  settle
} from "../support/browser.js";
import {hasShared, shared} from "../support/shared.js";
import {awkward, smallStudy} from "./studies.js";

const PAGES = [
  "Overview",
  "The paper's figures",
  "Participants",
  "Weights",
  "Networks",
  "Cells",
  "Connections",
  "Communities",
  "Notes & queries",
  "Simulation",
  "Methods",
  "Provenance"
];

let browser, study, site;

beforeAll(async () => {
  study = await smallStudy();
  [browser, site] = await Promise.all([launchBrowser(), builtReport(study)]);
});

afterAll(() => browser?.close());

async function follow(page, link) {
  await Promise.all([page.waitForEvent("load"), link.click()]);
  await settle(page);
}

const sidebarLink = (page, name) => page.locator("#observablehq-sidebar").getByRole("link", {name, exact: true});

describe.each([
  ["a site under a sub-path", []],
  ["a single file on disk", ["--single-file", "--identify"]]
])("%s", (_, flags) => {
  let report;
  beforeAll(async () => void (report = await builtReport(study, ...flags)));

  test("leads through every page, carrying the rank, and all text stays text", async () => {
    const page = await browser.open(report, "weights.html?rank=4");
    expect(await page.locator("#observablehq-sidebar li").allTextContents()).toEqual(
      [awkward.title, ...PAGES].map((name) => expect.stringContaining(name))
    );
    let text = "";
    for (const name of PAGES) {
      await follow(page, sidebarLink(page, name));
      expect(await page.title()).toBe(`${name} | ${awkward.title}`);
      expect(new URL(page.url()).searchParams.get("rank"), name).toBe("4");
      expect(
        await page.evaluate(() => [window.ran, document.querySelector(".observablehq--error, img[src=x], main b")])
      ).toEqual([undefined, null]);
      text += await page.textContent("main");
    }
    for (const name of [...awkward.groups, ...awkward.systems]) expect(text).toContain(name);
    await page.goBack();
    await settle(page);
    expect(await page.title()).toMatch(/^Methods/);
    await page.close();
  });

  test("runs the study's own page, with its module, data, picture and link", async () => {
    const page = await browser.open(report, "notes.html");
    expect(await page.innerText("#answer")).toBe("24 and 7, one d3: true");
    expect(await page.locator("main img").evaluateAll((images) => images.map((image) => image.naturalWidth))).toEqual([
      9, 9
    ]);
    await follow(page, page.getByRole("link", {name: "At rank 3"}));
    expect([await page.title(), page.url()]).toEqual([
      expect.stringMatching(/^Weights/),
      expect.stringContaining("rank=3")
    ]);
    await page.close();
  });

  test("saves every table as Arrow and TSV, loading each only when asked", async () => {
    const page = await browser.open(report, "provenance.html");
    expect(page.requested.filter((url) => url.endsWith(".arrow"))).toEqual([]);
    const twin = await builtReport(study, ...flags.slice(1));
    const names = Object.entries(reportManifest(twin).tables).flatMap(([name, rows]) => (rows > 0 ? name : []));
    expect(await page.locator("[data-download] strong").allTextContents()).toEqual(names);
    for (const name of names) {
      const save = (kind) => downloadOf(page, page.getByRole("button", {name: `Save ${name} as ${kind}`}));
      const [arrow, tsv] = [await save("Arrow"), await save("TSV")];
      const [expected, rows] = [reportTable(twin, name), tsvParse(String(tsv.bytes))];
      expect([arrow.name, tsv.name]).toEqual([`${name}.arrow`, `${name}.tsv`]);
      expect(fromArrow(new Uint8Array(arrow.bytes))).toEqual(expected);
      expect(rows).toHaveLength(expected.length);
      expect(rows.flatMap(Object.values).filter((field) => field.startsWith("="))).toEqual([]);
      if (name === "weights") expect(rows.map(({weight}) => +weight)).toEqual(expected.map(({weight}) => weight));
    }
    await page.close();
  });

  test("writes the methods from the study's settings, with formulas in their own font", async () => {
    const page = await browser.open(report, "methods.html");
    const {bytes} = await downloadOf(page, page.getByRole("button", {name: "Save Methods"}));
    expect(String(bytes)).toBe(await page.textContent("[data-passage='methods.txt']"));
    expect(String(bytes)).toMatch(/12 networks.*12 nodes.*robust weights.*rank-3.*20 shuffles/s);
    expect(await page.textContent("[data-passage='references.bib']")).toContain("@article{levin2022,");
    expect(await page.evaluate(async () => (await document.fonts.load("italic 1em KaTeX_Math")).length)).toBe(1);
    await page.close();
  });
});

test("in a single file, every control of the analysis pages works as on a site, and each page's first figure saves", async () => {
  const report = await builtReport(study, "--single-file", "--identify");
  for (const name of ["index", "weights", "networks", "cells", "communities"]) {
    const page = await browser.open(report, `${name}.html`);
    const buttons = await page.locator(".figure-save:visible").first().locator("button").all();
    expect(buttons.length, name).toBeGreaterThan(0);
    for (const button of buttons) {
      const {name, bytes} = await downloadOf(page, button);
      expect(String(bytes.subarray(0, 500)), name).toMatch(
        {svg: /<svg/, png: /^.PNG/, csv: /^\ufeff.+,/}[name.slice(-3)]
      );
    }
    const before = await page.innerText("main");
    const controls = await page.$$eval("[data-control]", (all) => all.map(({dataset}) => dataset.control));
    for (const control of controls) {
      const element = page.locator(`[data-control="${control}"]:visible`).first();
      if ((await element.count()) === 0) continue;
      const input = element.locator("select, input[type=range], input:checked").first();
      // One of the two keys moves, even from an end.
      for (const key of ["ArrowUp", "ArrowDown"]) {
        if (!new URL(page.url()).searchParams.has(control)) await input.press(key);
      }
      await settle(page);
      expect([...new URL(page.url()).searchParams.keys()], name).toEqual(expect.arrayContaining(["page", control]));
    }
    const after = await page.innerText("main");
    expect(after === before, name).toBe(controls.length === 0);
    const hosted = await browser.open(
      await builtReport(study, "--identify"),
      `${name}.html${new URL(page.url()).search}`
    );
    expect(after).toBe(await hosted.innerText("main"));
    await Promise.all([page.close(), hosted.close()]);
  }
});

test("Provenance records the seed, the hash, the version and every notice", async () => {
  const {inputs, version, notices} = reportManifest(site);
  const page = await browser.open(site, "provenance.html");
  const text = await page.innerText("main");
  expect(notices.map(({level}) => level)).toEqual(expect.arrayContaining(["repair", "warning"]));
  for (const words of [inputs, `netcohort ${version}`, "seed 1", ...notices.map(({text}) => text)])
    expect(text).toContain(words);
  await page.close();
});

test.each([
  ["methods.html", {width: 390, dark: true}],
  ["methods.html", {}],
  ["provenance.html", {width: 390}],
  ["provenance.html", {dark: true}]
])("%s at %j fits the window, and axe finds nothing serious", async (address, options) => {
  const page = await browser.open(site, address, options);
  await page.addScriptTag({path: createRequire(import.meta.url).resolve("axe-core")});
  const {violations} = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({impact, id}) => /serious|critical/.test(impact) || id === "meta-viewport");
  expect(serious.map(({id, nodes}) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  await page.close();
});

test("every page of the example says that it is synthetic, and no page of another study does", async () => {
  const example = await builtReport(await exampleStudy());
  const pagesOf = (report) =>
    JSON.parse(readFileSync(join(report, ".netcohort.json"))).files.filter((file) => file.endsWith(".html"));
  const marked = (report) =>
    pagesOf(report).filter((file) => /<header[^]*Synthetic data[^]*<\/header>/.test(readFileSync(join(report, file))));
  expect(marked(example)).toHaveLength(PAGES.length);
  expect(marked(example)).toEqual(pagesOf(example));
  expect(marked(site)).toEqual([]);
});

test("the example's own page draws every cell, and counts the planted ones that were found", async () => {
  const example = await builtReport(await exampleStudy());
  const page = await browser.open(example, "planted.html");
  const rejected = reportTable(example, "subject_tests").filter(
    (row) => row.weighting === "robust" && row.q_bh <= 0.05
  );
  expect(await page.innerText(".lede")).toContain(`4 of the 4 planted cells and ${rejected.length - 4} other`);
  expect(await page.locator("[data-figure=planted-cells] [data-mark=dot] > *").count()).toBe(105);
  await page.close();
});

describe.skipIf(!hasShared)("on ucla", () => {
  test("the hosted Overview needs under 1.5 MB, uncompressed", async () => {
    const report = await builtReport(shared("cohorts/ucla"));
    const page = await browser.open(report);
    const paths = new Set(page.requested.map((url) => decodeURIComponent(url.replace(/.*\/lab\/study\//, ""))));
    expect([...paths]).toContainEqual(expect.stringContaining("subject_tests"));
    expect([...paths].reduce((bytes, path) => bytes + statSync(join(report, path)).size, 0)).toBeLessThan(1.5e6);
    await page.close();
  });

  test("the single file is under 9 MB, and holds no id or file name, and of an unused column only Table 1", async () => {
    const html = readFileSync(await builtReport(shared("cohorts/ucla"), "--single-file"), "utf8");
    expect(Buffer.byteLength(html)).toBeLessThan(9e6);
    const people = tsvParse(readFileSync(shared("cohorts/ucla/participants.tsv"), "utf8"));
    const words = [...people.map(({participant_id}) => participant_id), "participants.tsv", shared()];
    const files = await readSingleFile(html);
    const bytes = Buffer.concat([...files.values()]);
    const tellingSex = [...files].flatMap(([path, own]) => (Buffer.from(own).includes("Female") ? path : []));
    expect(tellingSex).toEqual([expect.stringMatching(/balance\.\w+\.arrow$/)]);
    expect(["ASD", ...words].filter((word) => bytes.includes(word))).toEqual(["ASD"]);
  });
});
