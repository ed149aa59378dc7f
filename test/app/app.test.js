import {once} from "node:events";
import {cpSync, mkdirSync, readFileSync, statSync, writeFileSync} from "node:fs";
import {createServer} from "node:http";
import {createRequire} from "node:module";
import {dirname, join} from "node:path";
import {unzipSync} from "fflate";
import {afterAll, beforeAll, expect, test} from "vitest";
import {readSingleFile} from "../../src/host/node/output/read-report.js";
import {awkward, edit, secrets, writeStudy} from "../site/studies.js";
import {layouts} from "../study/support/layouts.js";
import {sources} from "../study/support/sources.js";
import {folderOf, network} from "../study/support/studies.js";
import {builtApp, downloadOf, launchBrowser, netcohort, serve, succeed, temporaryFolder} from "../support/browser.js";
import {hasShared, shared} from "../support/shared.js";

const axe = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

let app, browser;

beforeAll(async () => ([app, browser] = await Promise.all([builtApp(), launchBrowser()])));

afterAll(() => browser?.close());

const button = (page, name) => page.getByRole("button", {name, exact: true});
const field = (page, key) => page.locator(`.field[data-key=${key}]`);
const report = (page) => page.frameLocator("iframe");

/** Resolves to what the check concludes. */
const verdict = (page) => page.locator("[data-part=status][aria-busy=false]").innerText();

async function choose(page, folder) {
  await page.locator("#example:enabled").waitFor();
  await page.setInputFiles("input[webkitdirectory]", folder);
  return verdict(page);
}

async function makeReport(page) {
  await button(page, "Make the report").click();
  await report(page)
    .locator(".lede", {hasText: /scans|people/})
    .waitFor();
  return report(page).locator(".lede").innerText();
}

async function violations(page) {
  await page.evaluate(axe);
  const {violations} = await page.evaluate(() => globalThis.axe.run({iframes: false}));
  return violations.map(({id, nodes}) => `${id}: ${nodes[0].html}`);
}

test("the app is one file of under 15 MB", () => {
  expect(statSync(app).size).toBeLessThan(15e6);
});

test("from disk, a study's folder becomes a report that verifies, with its key and its tables apart", async () => {
  const study = writeStudy(join(temporaryFolder(), "my study"));
  const page = await browser.open(app);
  expect(await violations(page)).toEqual([]);
  expect(await choose(page, study)).toContain("can be analysed");
  expect(await page.innerText("[data-part=others]")).toMatch(/own pages .* are left out/);
  expect(await page.locator("#study :is(img, script, b)").count()).toBe(0);
  expect(await violations(page)).toEqual([]);

  expect(await makeReport(page)).toContain("12 scans");
  expect(await violations(page)).toEqual([]);
  await report(page).getByRole("link", {name: "Provenance"}).first().click();
  await report(page).locator("[data-facts=inputs]").waitFor();

  const saved = {};
  for (const what of ["report", "key", "tables"])
    saved[what] = (await downloadOf(page, button(page, `Save the ${what}`))).bytes;
  const file = join(temporaryFolder(), "saved.html");
  writeFileSync(file, saved.report);
  expect((await succeed(["verify", file, study])).stderr).toContain("follows from");
  const published = Buffer.concat([...(await readSingleFile(String(saved.report))).values()]);
  expect(awkward.ids.filter((id) => published.includes(id))).toEqual([]);
  expect(String(saved.key)).toContain(awkward.ids[1]);
  expect(String(Buffer.from(unzipSync(saved.tables)["subjects.tsv"]))).toContain(awkward.ids[1]);

  const stored = () => indexedDB.databases().then(({length}) => length + localStorage.length + document.cookie.length);
  expect(await page.evaluate(stored)).toBe(0);
  await page.close();
  await (await browser.open(file, "cells.html")).close();
});

test("a folder can be dropped, and formats that need WebAssembly or a library are read under the policy", async () => {
  const folder = temporaryFolder();
  const forms = ["MATLAB v7.3", "MATLAB v7", "xlsx", "npz", "GIFTI", "gzipped text"];
  forms.forEach((form, k) => writeFileSync(join(folder, `${k}.dat`), layouts[form]([network(5, k)]).files["s1.dat"]));
  writeFileSync(join(folder, "study.yaml"), 'networks: "{id}.dat"\n');
  const page = await browser.open(app);
  await page.locator("#example:enabled").waitFor();
  const protocol = await page.context().newCDPSession(page);
  const data = {items: [], files: [folder], dragOperationsMask: 1};
  for (const type of ["dragEnter", "dragOver", "drop"])
    await protocol.send("Input.dispatchDragEvent", {type, x: 300, y: 300, data});
  expect(await verdict(page)).toContain("can be analysed");
  expect(await makeReport(page)).toContain("6 scans, with 5 nodes");

  for (const file of ["stack-lzf.h5", "stack-xz.rds"]) {
    const {files, settings} = sources.find((one) => one.file === file);
    const other = await browser.open(app);
    expect(await choose(other, folderOf(files, settings)), file).toContain("can be analysed");
    await other.close();
  }
  await page.close();
});

test("its policy keeps the page and its workers from the network", async () => {
  let requests = 0;
  const server = createServer((_, response) => (++requests, response.end()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.open(app);
  await page.unrouteAll();
  const outcomes = await page.evaluate(async (url) => {
    const attempt = `fetch("${url}", {mode: "no-cors"}).then(() => "sent", () => "refused")`;
    const worker = new Worker(URL.createObjectURL(new Blob([`${attempt}.then(postMessage)`])));
    const own = await fetch(url, {mode: "no-cors"}).then(
      () => "sent",
      () => "refused"
    );
    return [own, await new Promise((resolve) => (worker.onmessage = ({data}) => resolve(data)))];
  }, `http://127.0.0.1:${server.address().port}/`);
  server.close();
  expect([outcomes, requests]).toEqual([["refused", "refused"], 0]);
  await page.context().close();
});

test("a mistake shows beside its field, and goes when it is mended by keyboard", async () => {
  const study = writeStudy(join(temporaryFolder(), "broken"), {pages: undefined});
  edit(join(study, secrets.folder, `${awkward.ids[7]}${secrets.suffix}.csv`), (text) =>
    text.replace(/0\.\d+/, "<b>oops")
  );
  const page = await browser.open(app, "index.html", {width: 390, dark: true});
  expect(await choose(page, study)).toContain("1 thing to mend");
  expect(await field(page, "networks").innerText()).toContain("<b>oops");
  expect(await violations(page)).toEqual([]);
  await button(page, "Make the report").press("Enter");
  await page.locator(".message.problem:focus").waitFor();

  await page.getByLabel("Leave out").focus();
  await page.keyboard.type(awkward.ids[7]);
  await page.keyboard.press("Enter");
  expect(await verdict(page)).toContain("can be analysed");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("field-exclude");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await page.locator("summary", {hasText: "The study file"}).press("Enter");
  await page.getByRole("textbox", {name: "The study file"}).fill("networks: [");
  await page.getByText("This is not valid YAML").waitFor();
  await page.close();
});

test("a folder with nothing to analyse says so, and one that is too large names the command", async () => {
  const [empty, large] = [temporaryFolder(), temporaryFolder()];
  writeFileSync(join(empty, "notes.txt"), "Nothing here.");
  const page = await browser.open(app);
  expect(await choose(page, empty)).toContain("to mend");
  expect(await field(page, "networks").innerText()).toContain("Nothing in the folder gives");
  writeFileSync(join(large, "study.yaml"), "networks: all.csv\ninput: vectors\norder: lower\n");
  writeFileSync(join(large, "all.csv"), "0.1,0.25,0.3,0.5,0.2,0.4\n".repeat(5001));
  await choose(page, large);
  expect(await field(page, "networks").innerText()).toMatch(/too large for a browser[^]*netcohort build/);
  await page.close();
});

test("the example takes one click, and a run can be cancelled", async () => {
  const page = await browser.open(app);
  await button(page, "Try the example").click();
  await button(page, "Make the report").click();
  await page.locator("[data-stage]", {hasText: "left"}).waitFor();
  await button(page, "Cancel").click();
  expect(await verdict(page)).toContain("can be analysed");
  expect(await page.innerText("[data-part=facts]")).toMatch(/control \(69, the reference\), patient \(54\)/);
  await page.close();
});

test.skipIf(!hasShared)(
  "hosted, a real cohort with no study file is guessed, and its saved file repeats the run",
  async () => {
    const folder = join(temporaryFolder(), "cobre");
    mkdirSync(folder);
    for (const name of ["matrices", "nodes.tsv", "participants.tsv"])
      cpSync(shared("cohorts", "cobre", name), join(folder, name), {recursive: true});
    const host = await serve(dirname(app));
    const page = await browser.open(host.url, "app.html");
    expect(await choose(page, folder)).toContain("can be analysed");
    await field(page, "covariates").getByLabel("age").check();
    await page.locator("[data-part=facts]", {hasText: "age: a slope"}).waitFor();
    expect(await makeReport(page)).toMatch(/\d+ of 45 cells/);
    const file = join(temporaryFolder(), "saved.html");
    writeFileSync(file, (await downloadOf(page, button(page, "Save the report"))).bytes);
    writeFileSync(join(folder, "study.yaml"), (await downloadOf(page, button(page, "Save the study file"))).bytes);
    await page.close();
    host.close();
    expect(await netcohort(["verify", file, folder])).toMatchObject({status: 0});
  }
);
