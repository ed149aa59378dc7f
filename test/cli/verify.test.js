import {cpSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {compareFiles} from "../../src/publish/compare.js";
import {readFolder, readSingleFile} from "../../src/host/node/output/read-report.js";
import {fromArrow, toArrow} from "../../src/engine/tables/arrow.js";
import {schemas} from "../../src/engine/tables/schema.js";
import {awkward, edit, secrets, smallStudy, writeStudy} from "../site/studies.js";
import {builtReport, netcohort, succeed, temporaryFolder} from "../support/reports.js";

let study, site, single;

beforeAll(async () => {
  study = await smallStudy();
  [site, single] = await Promise.all([builtReport(study), builtReport(study, "--single-file")]);
});

test("a site follows from its study, whatever its owner has added", async () => {
  const hosted = temporaryFolder();
  cpSync(site, hosted, {recursive: true});
  writeFileSync(join(hosted, "CNAME"), "example.org");
  rmSync(join(hosted, ".nojekyll"));
  expect((await succeed(["verify", hosted, study])).stderr).toContain("follows from");
});

test("a single file follows from a copy of its study", async () => {
  expect((await succeed(["verify", single, writeStudy(temporaryFolder())])).stderr).toContain("follows from");
});

test("other data and another seed are named, with the tables that they change", async () => {
  const other = writeStudy(temporaryFolder(), {seed: 2});
  edit(join(other, secrets.folder, `${awkward.ids[0]}${secrets.suffix}.csv`), (text) => text.replaceAll("0.6", "0.7"));
  const {status, stderr} = await netcohort(["verify", await builtReport(study, "--identify"), other]);
  expect(status).toBe(1);
  expect(stderr).toContain("settings.seed is 1, but should be 2");
  expect(stderr).toContain("the hash of the inputs differs");
  expect(stderr).toMatch(/weights\.arrow: \d+ of 72 rows differ, in variance/);
  expect(stderr).not.toContain("nodes.arrow");
  expect(stderr).toMatch(/gives:\n {2}manifest\.json/);
});

test("the tables of analyze verify, until one is edited", async () => {
  const out = temporaryFolder();
  await succeed(["analyze", study, "--out", out, "--only", "subjects,networks"]);
  await succeed(["verify", out, study]);
  edit(join(out, "subjects.tsv"), (text) => text.replace(awkward.ids[1], "someone"));
  const {status, stderr} = await netcohort(["verify", out, study]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/subjects\.tsv: 1 of 12 rows differs, in id/)]);
});

describe("a report that was altered", () => {
  const pathOf = (files, name) =>
    [...files.keys()].find((path) => new RegExp(`^_file/data/(?!results)\\w+/${name}\\.`).test(path));

  function differencesAfter(alter) {
    const files = readFolder(site);
    alter(files);
    return compareFiles(files, readFolder(site));
  }

  test("in one p-value has that value named", () => {
    const lines = differencesAfter((files) => {
      const rows = fromArrow(new Uint8Array(files.get(pathOf(files, "subject_tests"))));
      rows[2].p = 0.00001;
      files.set(pathOf(files, "subject_tests"), Buffer.from(toArrow(schemas.subject_tests, rows)));
    });
    expect(lines).toEqual([
      expect.stringMatching(/^subject_tests.arrow: 1 of 18 rows differs, in p; in row 3, p is 0.00001/)
    ]);
  });

  test("within a tolerance passes only where one is given, and beyond it never", () => {
    const scaled = (factor, tolerance) => {
      const files = readFolder(site);
      const rows = fromArrow(new Uint8Array(files.get(pathOf(files, "subject_tests"))));
      files.set(
        pathOf(files, "subject_tests"),
        toArrow(
          schemas.subject_tests,
          rows.map((row) => ({...row, t: row.t * factor}))
        )
      );
      return compareFiles(files, readFolder(site), tolerance).length;
    };
    expect([scaled(1 + 1e-12, 0), scaled(1 + 1e-12, 1e-6), scaled(1 + 1e-5, 1e-6)]).toEqual([1, 0, 1]);
  });

  test("by losing or damaging a table has that table named", () => {
    const lines = differencesAfter((files) => {
      files.delete(pathOf(files, "nodes"));
      files.set(pathOf(files, "weights"), files.get(pathOf(files, "weights")).subarray(0, 100));
    });
    expect(lines).toEqual(["nodes.arrow is missing.", expect.stringMatching(/^weights.arrow: /)]);
  });

  test("so that a page loads another file has that page named", () => {
    const lines = differencesAfter((files) => {
      files.set("_file/other.arrow", Buffer.from("other"));
      files.set(
        "methods.html",
        Buffer.from(String(files.get("methods.html")).replace(pathOf(files, "subjects"), "_file/other.arrow"))
      );
    });
    expect(lines).toEqual([expect.stringContaining("changed or missing: methods.html.")]);
  });

  test("around the files of a single file is noticed", async () => {
    const html = readFileSync(single, "utf8");
    const altered = await readSingleFile(html.replace("</body>", "<script>fetch = null</script></body>"));
    expect(compareFiles(altered, await readSingleFile(html))).toEqual([expect.stringContaining("the document itself")]);
  });
});
