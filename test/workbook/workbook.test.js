import {execFile, spawn} from "node:child_process";
import {once} from "node:events";
import {existsSync, readFileSync, readdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {promisify} from "node:util";
import {unzipSync} from "fflate";
import {globSync} from "tinyglobby";
import {afterAll, beforeAll, expect, test} from "vitest";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {tableNames} from "../../src/engine/tables/schema.js";
import {readFolder} from "../../src/host/node/output/read-report.js";
import {packageRoot} from "../../src/host/node/package.js";
import {awkward, edit, studyFile, writeStudy} from "../site/studies.js";
import {launchBrowser, netcohort, reportTable, succeed, temporaryFolder} from "../support/browser.js";
import {npmEnv, withoutNetwork} from "../support/processes.js";

let study, cwd, server, browser;

const run = (command, args, options) =>
  promisify(execFile)(command, args, {cwd, env: npmEnv, encoding: "buffer", maxBuffer: 1e8, ...options});

beforeAll(async () => {
  const home = temporaryFolder();
  study = writeStudy(join(home, "my study"));
  cwd = join(home, "my workbook");
  await succeed(["new", "my workbook", "--study", "my study"], {cwd: home});
  await run("npm", ["install"]);
});

afterAll(async () => {
  if (server) process.kill(-server.pid, "SIGINT");
  await browser?.close();
});

test("every table comes from a loader, and a loader runs by itself in the checkout", async () => {
  const loaders = globSync("src/data/*.zip.ts", {cwd: packageRoot, absolute: true}).map((file) =>
    readFileSync(file, "utf8")
  );
  expect(tableNames.filter((name) => !loaders.some((code) => code.includes(`"${name}"`)))).toEqual([]);
  const env = {...npmEnv, NETCOHORT_STUDY: study};
  const {stdout} = await run(process.execPath, ["--import", "tsx", "src/data/weights.zip.ts"], {cwd: packageRoot, env});
  expect(fromArrow(unzipSync(stdout)["weights.arrow"])[0]).toMatchObject({id: "Scan AA", weighting: "residual"});
});

test("new replaces nothing", async () => {
  const {status, stderr} = await netcohort(["new", study]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("not an empty folder")]);
});

test("a workbook builds offline, with neutral labels, an edited page, and the README's loader and another language's", async () => {
  const [, loader] = /```ts\n(.*?)```/s.exec(readFileSync(join(cwd, "README.md"), "utf8"));
  writeFileSync(join(cwd, "src/data/noisiest.json.ts"), loader);
  writeFileSync(join(cwd, "src/data/title.txt.sh"), `grep title "$NETCOHORT_STUDY_PATH"`);
  writeFileSync(
    join(cwd, "src/mine.md"),
    '# Mine\n\n<p id="mine">${(await FileAttachment("data/noisiest.json").json()).length} ${await FileAttachment("data/title.txt").text()}</p>\n'
  );
  edit(join(cwd, "src/weights.md"), (text) => `${text}\nA line of my own.\n`);
  const {env, connections} = withoutNetwork(npmEnv);
  await run("npm", ["run", "build"], {env});
  expect(connections()).toEqual([]);

  const site = join(cwd, "dist");
  expect(readFileSync(join(site, "weights.html"), "utf8")).toMatch(/notes\.html[^]*A line of my own/);
  expect(reportTable(site, "subjects")[0].id).toBe("Scan AA");
  const published = Buffer.concat([...readFolder(site).values()]);
  expect(awkward.ids.filter((id) => published.includes(id))).toEqual([]);
  expect(readFileSync(join(cwd, "labels.key.tsv"), "utf8")).toContain(awkward.ids[1]);
  expect([existsSync(join(site, ".nojekyll")), readdirSync(site).includes("mine.html")]).toEqual([true, true]);
});

test("in its preview an edit shows without a reload, and a change of the study reaches every loader", async () => {
  // What the build left in Framework's cache is out of date before the preview starts.
  writeFileSync(join(study, "study.yaml"), studyFile({title: "Second", seed: 2}));
  server = spawn("npm", ["run", "dev", "--", "--no-open"], {cwd, env: {...npmEnv, NO_COLOR: "1"}, detached: true});
  let log = "";
  server.stdout.on("data", (text) => (log += text));
  server.stderr.resume();
  while (!/http:\S+/.test(log)) await once(server.stdout, "data");
  browser = await launchBrowser();
  const page = await browser.open(/http:\S+/.exec(log)[0], "mine.html");
  expect(await page.innerText("p#mine")).toMatch(/^5 .*Second/);

  await page.evaluate(() => (globalThis.isSamePage = true));
  edit(
    join(cwd, "src/mine.md"),
    (text) => `${text}\nSeed \${(await FileAttachment("data/manifest.json").json()).settings.seed}.\n`
  );
  await page.getByText("Seed 2.").waitFor();
  expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);

  writeFileSync(join(study, "study.yaml"), studyFile({title: "Third", seed: 3}));
  await page.getByText("Seed 3.").waitFor();
  await page.locator("p#mine", {hasText: "Third"}).waitFor();
  await page.close();
});
