import {readFileSync, readdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {build} from "esbuild";
import {afterAll, beforeAll, expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {version} from "../../src/host/node/package.js";
import {launchBrowser, temporaryFolder} from "../support/browser.js";
import {blockCohort, withoutNodes} from "../support/cohort.js";
import {writeStudy} from "../support/write-study.js";

const {networks, people, systems} = blockCohort();
let browser, page, study;

async function bundle(entry, options) {
  const {outputFiles} = await build({entryPoints: [entry], bundle: true, write: false, logLevel: "error", ...options});
  return outputFiles[0].text;
}

beforeAll(async () => {
  study = writeStudy(temporaryFolder(), {
    networks: networks.with(3, withoutNodes(networks[3], [2, 7])),
    people,
    systems,
    title: "In memory",
    group: "group",
    ranks: [2, 5],
    shuffles: 10,
    permutations: 100
  });
  const home = join(temporaryFolder(), "page.html");
  writeFileSync(home, `<!doctype html><link rel="icon" href="data:,"><main></main>`);
  browser = await launchBrowser();
  page = await browser.open(home);
  await page.addScriptTag({content: await bundle("src/host/browser/index.ts", {globalName: "netcohort"})});
  const script = await bundle("src/host/browser/worker.ts");
  const contents = readdirSync(study).map((name) => [name, readFileSync(join(study, name)).toString("base64")]);
  await page.evaluate(
    ([script, contents, version]) => {
      const blobOf = (base64) => new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
      globalThis.files = new Map(contents.map(([name, base64]) => [`/study/${name}`, blobOf(base64)]));
      globalThis.address = URL.createObjectURL(new Blob([script]));
      globalThis.engine = netcohort.browserEngine({worker: address, version, threads: 2});
      globalThis.edited = async (from, to) => {
        const text = await files.get("/study/study.yaml").text();
        return new Map([...files, ["/study/study.yaml", new Blob([text.replace(from, to)])]]);
      };
    },
    [script, contents, version]
  );
});

afterAll(() => browser?.close());

/* global netcohort, files, address, engine, edited */

/** Two versions of V8 may round a logarithm differently, so numbers are compared to 9 digits of their column's scale. */
function expectAlike(actual, expected, where) {
  if (typeof expected === "number" && Number.isFinite(expected)) {
    if (!(Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected)))) expect(actual, where).toBe(expected);
  } else if (typeof expected === "object" && expected !== null) {
    expect(Object.keys(actual), where).toEqual(Object.keys(expected));
    for (const key of Object.keys(expected)) expectAlike(actual[key], expected[key], `${where}.${key}`);
  } else if (!Object.is(actual, expected)) expect(actual, where).toBe(expected);
}

test("a page opened from disk, with no shared memory, gets Node's tables from a study in memory", async () => {
  const expected = await analyzeStudy(study, {cache: false, jobs: 1, blocking: true});
  const {manifest, tables, shares} = await page.evaluate(async () => ({
    ...(await engine.run("analyze", files, ["/study"])),
    shares: typeof SharedArrayBuffer === "function"
  }));
  expect(shares).toBe(false);
  expect(tables.subject_tests.length).toBeGreaterThan(0);
  expectAlike(tables, expected.tables, "tables");
  expectAlike(manifest, expected.manifest, "manifest");
});

test("an edit of the same length is seen, and decomposes no scan again", async () => {
  const {manifest, decomposed} = await page.evaluate(async () => {
    await engine.run("analyze", files, ["/study", {only: ["weights"]}]);
    return engine.run("analyze", await edited("- 5", "- 6"), ["/study", {only: ["weights"]}]);
  });
  expect([manifest.ranks, decomposed]).toEqual([[2, 6], 0]);
});

test("a mistake is an InputError from an analysis, and data from a check", async () => {
  const [thrown, {problems}, {facts}] = await page.evaluate(async () => {
    const wrong = await edited("group: group", "group: grope");
    return [
      await engine.run("analyze", wrong, ["/study"]).catch(({name, problems}) => ({name, problems})),
      await engine.run("check", wrong, ["/study"]),
      await engine.run("check", files, ["/study"])
    ];
  });
  expect(thrown).toEqual({name: "InputError", problems});
  expect(problems[0].cause).toContain("grope");
  expect(facts).toContainEqual(["People", "12"]);
});

test("a run can be cancelled, and the next one still finds the cache", async () => {
  const outcome = await page.evaluate(async () => {
    const [other, controller] = [await edited("- 5", "- 7"), new AbortController()];
    await engine.run("analyze", files, ["/study", {only: ["weights"]}]);
    const controls = {signal: controller.signal, progress: () => controller.abort()};
    const cancelled = await engine.run("analyze", other, ["/study"], controls).catch(({name}) => name);
    return [cancelled, (await engine.run("analyze", other, ["/study", {only: ["weights"]}])).decomposed];
  });
  expect(outcome).toEqual(["AbortError", 0]);
});

test.each([
  ["the coordinator", 0],
  ["a thread", 1]
])("when %s dies the run fails, and the next one succeeds", async (_, victim) => {
  const outcome = await page.evaluate(async (victim) => {
    const fatal = URL.createObjectURL(new Blob(["onmessage = () => new ArrayBuffer(2 ** 52)"]));
    let started = 0;
    const worker = () => new Worker(started++ === victim ? fatal : address);
    const fragile = netcohort.browserEngine({worker, version: "", threads: 1});
    const run = () => fragile.run("check", files, ["/study"]).then(({problems}) => problems, String);
    return [await run(), await run()];
  }, victim);
  expect(outcome).toEqual([expect.stringMatching(/A worker stopped: .*RangeError/), []]);
});
