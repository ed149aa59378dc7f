import {spawn} from "node:child_process";
import {once} from "node:events";
import {cpSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, expect, test} from "vitest";
import {readFolder} from "../../src/host/node/output/read-report.js";
import {awkward, edit, secrets, smallStudy, writeStudy} from "../site/studies.js";
import {withoutNetwork} from "../support/processes.js";
import {builtReport, command, netcohort, reportTable, succeed, temporaryFolder} from "../support/reports.js";

let study, site;

beforeAll(async () => {
  study = await smallStudy();
  site = await builtReport(study);
});

const snapshot = (folder) => Array.from(readFolder(folder), ([path, bytes]) => [path, bytes.toString("latin1")]);

/** A copy of the study, with its report beside it in `report`. */
function workspace(keys) {
  const cwd = temporaryFolder();
  writeStudy(join(cwd, "my study #2"), keys);
  cpSync(site, join(cwd, "report"), {recursive: true});
  return {cwd, copy: join(cwd, "my study #2")};
}

test("a study gives the same bytes from another folder, time zone and number of threads", async () => {
  const {cwd} = workspace();
  const out = join(cwd, "here");
  mkdirSync(out);
  const {ino} = statSync(out);
  const env = {...process.env, TZ: "Asia/Tokyo", LANG: "de_DE.UTF-8"};
  const {stdout, stderr} = await succeed(["build", "../my study #2", "--out", ".", "--jobs", "3", "--no-cache"], {
    cwd: out,
    env
  });
  expect(snapshot(out)).toEqual(snapshot(site));
  expect(readFileSync(`${out}.key.tsv`)).toEqual(readFileSync(`${site}.key.tsv`));
  expect(statSync(out).ino).toBe(ino);
  expect(stdout).toBe("");
  expect(stderr).toMatch(/Reading scans[^]*Writing pages[^]*Warning: /);
});

test("no process of a build opens a connection, and a single file has the same bytes from any folder", async () => {
  const {cwd, copy} = workspace();
  const {env, programs, connections} = withoutNetwork();
  await succeed(["build", copy, "--single-file", "--out", "one.html", "--jobs", "1"], {cwd, env});
  expect(connections()).toEqual([]);
  expect(programs()).toEqual(
    expect.arrayContaining(["netcohort.js", "observable.js", "weights.zip.mjs", "tests.zip.mjs"])
  );
  expect(readFileSync(join(cwd, "one.html")).equals(readFileSync(await builtReport(study, "--single-file")))).toBe(
    true
  );
});

test("a broken scan gets the message that analyze gives, and the previous report stays whole", async () => {
  const {cwd, copy} = workspace();
  edit(join(copy, secrets.folder, `${awkward.ids[7]}${secrets.suffix}.csv`), (text) => text.replace(/0\.\d+/, "oops"));
  const built = await netcohort(["build", "my study #2", "--out", "report"], {cwd});
  const analysed = await netcohort(["analyze", "my study #2", "--out", "tables"], {cwd});
  // How many scans are read depends on what the cache already has.
  const message = ({stderr, ...rest}) => ({...rest, stderr: stderr.replace(/^Reading scans .*\n/gm, "")});
  expect(message(built)).toEqual({...message(analysed), status: 2});
  expect(built.stderr).toContain("oops");
  expect(snapshot(join(cwd, "report"))).toEqual(snapshot(site));
});

test("an interrupted build leaves the previous report whole, and nothing else", async () => {
  const {cwd, copy} = workspace({title: "Another"});
  const TMPDIR = temporaryFolder();
  const child = spawn(process.execPath, [command, "build", copy, "--out", "report"], {
    cwd,
    env: {...process.env, TMPDIR}
  });
  child.stderr.once("data", () => child.kill("SIGINT"));
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(snapshot(join(cwd, "report"))).toEqual(snapshot(site));
  expect(readdirSync(cwd).sort()).toEqual(["my study #2", "report"]);
  expect(readdirSync(TMPDIR).filter((name) => name.startsWith("netcohort-site"))).toEqual([]);
});

test("--out refuses a folder or a file that netcohort did not write", async () => {
  const {copy} = workspace();
  const before = snapshot(copy);
  for (const flags of [
    ["--out", copy],
    ["--single-file", "--out", join(copy, "people.tsv")]
  ]) {
    const {status, stderr} = await netcohort(["build", copy, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("netcohort did not write")]);
  }
  expect(snapshot(copy)).toEqual(before);
});

test("a study with nothing to test has no Cells page, and one may omit the Simulation page and the scans", async () => {
  const {cwd, copy} = workspace({
    group: undefined,
    compare: undefined,
    omit: ["simulation", "scans"],
    pages: ["*.md"]
  });
  writeFileSync(join(copy, "index.md"), "# Mine");
  writeFileSync(join(copy, "unready.md"), "---\ndraft: true\n---\n# Not yet");
  await succeed(["build", copy, "--out", "report"], {cwd});
  const pages = readdirSync(join(cwd, "report")).filter((name) => name.endsWith(".html"));
  const names = [
    "communities",
    "index-2",
    "index",
    "methods",
    "networks",
    "paper",
    "participants",
    "provenance",
    "weights"
  ];
  expect(pages.sort()).toEqual(names.map((name) => `${name}.html`));
  expect(readFileSync(join(cwd, "report/index.html"), "utf8")).not.toContain("unready");
  expect([site, join(cwd, "report")].map((report) => reportTable(report, "scans").length)).toEqual([15, 0]);
});

test.each([
  ["a pattern that matches nothing", {pages: ["nowhere/*.md"]}, "", /key pages: "nowhere\/\*.md" matches no/],
  [
    "a syntax error and an unknown import",
    {},
    '${1 +}\n\n```js\nimport "left-pad";\n```',
    /notes.md: SyntaxError[^]*notes.md: The library left-pad/
  ],
  ["broken front matter", {}, "---\ntitle: Notes: more\n---\n", /notes.md.*front matter: This is not YAML/],
  ["a library that would need the network", {}, '```js\nimport "npm:lodash";\n```', /notes.md: The library lodash/],
  ["a program for a data loader", {}, '${FileAttachment("run.csv")} "run.csv.js"', /run.csv.js: No program .* is run/],
  [
    "a table that does not exist",
    {},
    '${FileAttachment("data/results/wieghts.arrow")}',
    /notes.md: .*wieghts.arrow was not found/
  ]
])("a study's own page with %s is a mistake in the input", async (_, keys, page, message) => {
  const {cwd, copy} = workspace(keys);
  writeFileSync(join(copy, "notes/notes.md"), page);
  writeFileSync(join(copy, "notes/run.csv.js"), `console.log("ran")`);
  const {status, stderr} = await netcohort(["build", copy, "--out", "report"], {cwd});
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
