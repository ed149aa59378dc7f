import {readFileSync, readdirSync} from "node:fs";
import {tmpdir} from "node:os";
import {basename, join} from "node:path";
import {tsvParse} from "d3-dsv";
import {beforeAll, expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {listFiles} from "../../src/host/node/output/replace.js";
import {packageRoot} from "../../src/host/node/package.js";
import {withNeutralLabels} from "../../src/publish/neutral-labels.js";
import {readSingleFile} from "../../src/host/node/output/read-report.js";
import {builtReport, netcohort, reportManifest, reportTable, temporaryFolder} from "../support/reports.js";
import {hasShared, shared} from "../support/shared.js";
import {awkward, secrets, smallStudy} from "./studies.js";

let study, site, identified;

beforeAll(async () => {
  study = await smallStudy();
  [site, identified] = await Promise.all([builtReport(study), builtReport(study, "--identify")]);
});

const filesOf = (folder) => listFiles(folder).map((path) => [path, readFileSync(join(folder, path))]);

function leaks(files) {
  const words = ["kestrel", ...Object.values(secrets), "people.tsv", "atlas.tsv", study, packageRoot, `${tmpdir()}/`];
  return words.filter((word) =>
    files.some(([path, bytes]) => path.includes(word) || Buffer.from(bytes).includes(word))
  );
}

test("no byte of a site holds an id, a file name, a path or an unused column", () => {
  expect(leaks(filesOf(site))).toEqual([]);
});

test("nor does any byte of a single file, unpacked", async () => {
  const files = [...(await readSingleFile(readFileSync(await builtReport(study, "--single-file"), "utf8")))];
  expect(files.map(([path]) => path)).toContainEqual(expect.stringMatching(/weights\.\w+\.arrow$/));
  expect(leaks(files)).toEqual([]);
});

test("--identify keeps the ids, and no file name or path", () => {
  expect(leaks(filesOf(identified))).toEqual(["kestrel", secrets.absent]);
  expect(reportTable(identified, "subjects").map(({id}) => id)).toEqual(expect.arrayContaining(awkward.ids));
  expect([site, identified].map((report) => reportManifest(report).identified)).toEqual([false, true]);
});

test("the key lies outside the site, and leads from each label to that person's rows", () => {
  const key = tsvParse(readFileSync(`${site}.key.tsv`, "utf8"));
  const ids = new Map(key.map(({netcohort_label, id}) => [netcohort_label, id.replace(/^'=/, "=")]));
  expect(key.map(({id}) => id)).toContain(`'${awkward.ids.at(-1)}`);
  for (const name of ["subjects", "weights", "cell_values"]) {
    const rows = reportTable(site, name).map((row) => JSON.stringify({...row, id: ids.get(row.id)}));
    expect(rows.sort()).toEqual(
      reportTable(identified, name)
        .map((row) => JSON.stringify(row))
        .sort()
    );
  }
  const flagged = reportManifest(site).notices.find(({text}) => text.includes("flagged"));
  expect(flagged.people.map((label) => ids.get(label))).toEqual([awkward.ids[4]]);
});

test("a key inside the report is refused", async () => {
  const out = join(temporaryFolder(), "report");
  const {status, stderr} = await netcohort(["build", study, "--out", out, "--key", join(out, "key.tsv")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("would be published")]);
});

test.skipIf(!hasShared)(
  "whatever form a study comes in, its published notices name no person and no file",
  async () => {
    let repairs = 0;
    for (const name of readdirSync(shared("inputs"))) {
      const folder = shared("inputs", name);
      if (readFileSync(join(folder, "EXPECT"), "utf8").startsWith("refused")) continue;
      const results = await analyzeStudy(folder, {only: ["subjects"], jobs: 1, cache: false});
      const {notices} = withNeutralLabels(results).manifest;
      const words = [...results.digests.keys(), "sub-", ...listFiles(folder).map((path) => basename(path)), folder];
      const text = JSON.stringify(notices);
      expect(
        words.filter((word) => isNaN(word) && text.includes(word)),
        name
      ).toEqual([]);
      repairs += notices.filter(({level}) => level === "repair").length;
    }
    expect(repairs).toBeGreaterThan(5);
  }
);

/** Results for four scans of two people, under any names and in any order. */
function results(name, order) {
  const subjects = order.map((k) => ({
    id: name(k),
    pair: name(`pair ${k % 2}`),
    family: name(`family ${k % 2}`),
    duplicate_of: k === 3 ? name(0) : null,
    trust: k
  }));
  const notices = [{level: "info", text: "Some.", people: [...order.map(name), name("absent")], detail: name("file")}];
  const influence = [{strongest_without: name(1), weakest_without: null}];
  return {manifest: {notices}, tables: {subjects, influence}, digests: new Map(order.map((k) => [name(k), "cadb"[k]]))};
}

test("neither labels nor the order of rows depend on the ids or on their order", () => {
  const [one, other] = [results((k) => `sub-${k}`, [0, 1, 2, 3]), results((k) => `${k}x`, [3, 1, 0, 2])].map(
    withNeutralLabels
  );
  expect({...other, key: ""}).toEqual({...one, key: ""});
  expect(one.tables.subjects).toEqual([
    {id: "Scan AA", pair: "Person AA", family: "Family AA", duplicate_of: null, trust: 1},
    {id: "Scan AB", pair: "Person AA", family: "Family AA", duplicate_of: "Scan AC", trust: 3},
    {id: "Scan AC", pair: "Person AB", family: "Family AB", duplicate_of: null, trust: 0},
    {id: "Scan AD", pair: "Person AB", family: "Family AB", duplicate_of: null, trust: 2}
  ]);
  expect(one.manifest.notices).toEqual([
    {level: "info", text: "Some.", people: ["Scan AA", "Scan AB", "Scan AC", "Scan AD"]}
  ]);
});

test("an id without a label stops the build rather than going out", () => {
  const stray = results(String, [0, 1, 2, 3]);
  stray.tables.influence[0].weakest_without = "stranger";
  expect(() => withNeutralLabels(stray)).toThrow(/weakest_without/);
});
