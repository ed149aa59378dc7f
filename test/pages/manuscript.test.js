/** The figures of a moderated study at several sites, and the download for its manuscript. */

import {crc32} from "node:zlib";
import {mean} from "d3-array";
import {csvParse} from "d3-dsv";
import {strFromU8, unzipSync} from "fflate";
import {expect, test} from "vitest";
import {downloadOf, reportManifest} from "../support/browser.js";
import {
  FIGURE_PAGES,
  expectSameNumbers,
  figureOf,
  panelOf,
  pick,
  pointsOf,
  reportOf,
  rowsIn,
  textOf,
  useBrowser
} from "./reader.js";

const open = useBrowser();
const cell = {system_a: "Visual", system_b: "Motor"};

test("Cells draws each group's change and each site's estimate, and explains its marks", async () => {
  const site = await reportOf("crossover");
  const page = await open(site, "cells.html");
  const values = new Map(rowsIn(site, "cell_values", cell).map(({id, value}) => [id, value]));
  const scans = rowsIn(site, "subjects");
  const twice = scans.filter(({pair}) => scans.filter((other) => other.pair === pair).length === 2);
  const meanOf = (group, level) =>
    mean(twice, (scan) => (scan.group === group && scan.moderator_level === level ? values.get(scan.id) : null));
  const drawn = await pointsOf(panelOf(page, "cell-interaction"), "trends");
  expect(drawn.map(({x}) => Math.round(x) + 0)).toEqual([0, 1, 0, 1]);
  [meanOf("2", "1"), meanOf("2", "2"), meanOf("1", "1"), meanOf("1", "2")].forEach((expected, k) =>
    expect(drawn[k].y).toBeCloseTo(expected, 4)
  );
  expect(await figureOf(page, "cell-interaction").locator(".pairs path").count()).toBe(36);

  const contrast = reportManifest(site).contrasts[0].name;
  expectSameNumbers(
    (await pointsOf(panelOf(page, "cell-sites"), "sites")).map(({x}) => x),
    rowsIn(site, "site_effects", {...cell, contrast}).map(({estimate}) => estimate)
  );
  expect(await textOf(page, "main")).toMatch(/pink frame.*BH \(Benjamini–Hochberg\).*BY \(Benjamini–Yekutieli\)/);
  expect(page.requested.filter((address) => address.includes("cell_values"))).toEqual([]);

  await pick(page, {contrast: "autism − group 2"});
  expect(await textOf(page, "#cell-summary")).toContain("The interaction is rejected in this cell");
  expect(await figureOf(page, "cell-interaction").count()).toBe(1);
});

/** A PNG's chunks by type, each of whose checksums must hold. */
function chunksOf(bytes) {
  const png = Buffer.from(bytes);
  const chunks = [];
  for (let start = 8, end; start < png.length; start = end + 4) {
    end = start + 8 + png.readUInt32BE(start);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(start + 4, end)));
    chunks.push({type: png.toString("latin1", start + 4, start + 8), data: png.subarray(start + 8, end)});
  }
  return chunks;
}

test("one download holds figures at a column's width, their captions, the tables, the texts and the references", async () => {
  const site = await reportOf("crossover");
  const page = await open(site, "methods.html");
  expect(page.requested.filter((address) => /connection_tests|cell_columns/.test(address))).toEqual([]);
  const files = unzipSync((await downloadOf(page, page.locator("#save-manuscript"))).bytes);
  const read = (name) => strFromU8(files[name]).replace(/^\ufeff/, "");
  const figures = Object.keys(files).filter((name) => name.endsWith(".svg"));
  for (const name of ["cell-p-values", "leading-cells", "cell-interaction", "cell-sites", "weights"])
    expect(figures.join()).toContain(name);

  figures.forEach((name, k) => {
    const millimetres = +/^<svg[^>]* width="(\d+)mm"/.exec(read(name))[1];
    expect([89, 183]).toContain(millimetres);
    const chunks = chunksOf(files[name.replace(/svg$/, "png")]);
    const [resolution, ...others] = chunks.filter(({type}) => type === "pHYs").map(({data}) => data);
    expect([resolution.readUInt32BE(0), resolution.readUInt32BE(4), resolution[8], ...others]).toEqual([
      11811, 11811, 1
    ]);
    expect(chunks[0].data.readUInt32BE(0)).toBe(Math.round((millimetres / 25.4) * 300));
    expect(read("captions.txt")).toMatch(new RegExp(`^Figure ${k + 1}\\. .{40}`, "m"));
  });

  expect(read("tables/table-1-participants.csv")).toMatch(/Autism \(n\s=\s19\)/);
  const contrast = reportManifest(site).contrasts[0].name;
  expectSameNumbers(
    csvParse(read("tables/table-3-cells.csv")).map(({t}) => +t),
    rowsIn(site, "subject_tests", {contrast, weighting: "robust"}).map(({t}) => +t.toPrecision(3))
  );
  const caveats = reportManifest(site).notices.filter(({caveat}) => caveat);
  expect(caveats.length).toBeGreaterThan(0);
  for (const name of ["methods.txt", "results.txt"]) {
    expect(read(name).trim()).toBe(await page.locator(`[data-passage="${name}"]`).textContent());
    for (const {text} of caveats) expect(read(name)).toContain(text);
  }
  expect(read("references.bib")).toMatch(/@article\{levin2022,[^@]*number = \{3\},[^@]*pages = \{1--48\}/);
  expect(read("manuscript.html").match(/<img /g)).toHaveLength(figures.length);
});

test("no page shows a coded group as a bare number", async () => {
  const site = await reportOf("crossover");
  for (const name of [...FIGURE_PAGES, "methods", "provenance"]) {
    const text = await textOf(await open(site, `${name}.html`), "main");
    expect(
      text.match(
        /(between|than|higher in|lower in|rage of) [12]\b(?![.%,]?\d| of| cell| to| scan)|\(\d+ [12] and|: \d+ [12] and/g
      ),
      name
    ).toBeNull();
    if (name === "provenance") expect(text).toContain("36 in group 2 and 37 in the autism group");
  }
});
