import {spawn} from "node:child_process";
import {once} from "node:events";
import {writeFileSync} from "node:fs";
import {get} from "node:http";
import {join} from "node:path";
import {afterAll, beforeAll, expect, test} from "vitest";
import {awkward, edit, secrets, studyFile, writeStudy} from "../site/studies.js";
import {command, launchBrowser, settle, temporaryFolder} from "../support/browser.js";

// These tests follow one preview through a series of edits.
let study, child, browser, page, url;
let log = "";

/** Resolves to what the preview says from now until it has dealt with a change. */
async function nextRound() {
  for (log = ""; !/Serving|Updated|Waiting/.test(log);) await once(child.stderr, "data");
  return log;
}

async function after(change, shown, hasText) {
  const round = nextRound();
  change();
  const said = await round;
  // Framework may reload more than once, so this waits for what is to be seen rather than for a load.
  await page.locator(shown, {hasText}).waitFor();
  return said;
}

const rewrite = (keys) => () => writeFileSync(join(study, "study.yaml"), studyFile({omit: ["simulation"], ...keys}));

beforeAll(async () => {
  study = writeStudy(temporaryFolder(), {omit: ["simulation"]});
  const env = {...process.env, NETCOHORT_CACHE: temporaryFolder()};
  child = spawn(process.execPath, [command, "preview", study, "--port", "0"], {env});
  child.stderr.on("data", (text) => (log += text));
  url = /http:\S+/.exec(await nextRound())[0];
  browser = await launchBrowser();
  page = await browser.open(url, "provenance.html");
});

afterAll(async () => {
  child.kill("SIGINT");
  await browser?.close();
});

test("a preview is on loopback, shows ids, and answers to no other name", async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(log).toContain("of which 12 had to be read");
  expect(await page.innerText("[data-notices]")).toContain(awkward.ids[4]);
  const [response] = await once(get(url, {headers: {host: "elsewhere.example"}}), "response");
  expect(response.resume().statusCode).toBe(403);
});

test("a broken study file is explained, in the terminal and on the page", async () => {
  expect(await after(rewrite({transform: "<b>logit"}), "main", /study\.yaml.*transform.*<b>logit/)).toMatch(
    /study\.yaml.*transform/
  );
});

test("a change of group, covariate and rank reloads the page, and reads no scan again", async () => {
  const change = rewrite({group: "shift", compare: undefined, covariates: ["age"], rank: 2});
  expect(await after(change, "[data-facts=settings]", "shift")).toContain("of which 0 had to be read");
  expect(await page.innerText("[data-facts=settings]")).toMatch(/group\s+shift\s+covariates\s+age[^]*rank\s+2/);
});

test("a change of one scan reads that scan alone", async () => {
  const hash = await page.innerText("[data-facts=inputs] code");
  const scan = join(study, secrets.folder, `${awkward.ids[0]}${secrets.suffix}.csv`);
  const change = () => edit(scan, (text) => text.replaceAll("0.6", "0.7"));
  expect(await after(change, "[data-facts=inputs] code", new RegExp(`^(?!${hash})`))).toContain(
    "of which 1 had to be read"
  );
});

test("a change to a module of the study's own page needs no analysis", async () => {
  await page.goto(`${url}notes.html`);
  await settle(page);
  const change = () => edit(join(study, "notes/twice.ts"), (code) => code.replace("2 * x", "3 * x"));
  expect(await after(change, "#answer", /^36 /)).not.toContain("Analysed");
});
