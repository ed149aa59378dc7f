import {cpSync, chmodSync, readFileSync, readdirSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {fromArrow} from "../../src/engine/tables/arrow.js";
import {builtReport, launchBrowser, netcohort, succeed, temporaryFolder} from "../support/browser.js";
import {hasShared, shared} from "../support/shared.js";

describe.skipIf(!hasShared).each(["43f1e63"])("what worked with the release %s", (commit) => {
  const released = (...path) => shared("released", commit, ...path);
  const read = (...path) => readFileSync(join(...path), "utf8");

  test("has its exports and flags still", async () => {
    const {exports, flags} = JSON.parse(read(released("interface.json")));
    expect(Object.keys(await import("../../dist/index.js"))).toEqual(expect.arrayContaining(exports));
    for (const [command, own] of Object.entries(flags)) {
      expect((await succeed([command, "--help"])).stdout.match(/--[\w-]+/g)).toEqual(expect.arrayContaining(own));
    }
  });

  test("has its output replaced, with every file, column and field that it had, and the paper's numbers", async () => {
    const out = join(temporaryFolder(), "tables");
    cpSync(released("tables"), out, {recursive: true});
    for (const path of ["", ...readdirSync(out, {recursive: true})]) chmodSync(join(out, path), 0o755);
    await succeed(["analyze", released("study"), "--out", out]);
    const files = readdirSync(released("tables"), {recursive: true});
    expect(readdirSync(out, {recursive: true})).toEqual(expect.arrayContaining(files));
    for (const file of files.filter((file) => file.endsWith(".tsv"))) {
      const [before, now] = [released("tables"), out].map((folder) => read(folder, file).split("\n")[0].split("\t"));
      expect(now.slice(0, before.length), file).toEqual(before);
    }
    const [before, now] = [released("tables"), out].map((folder) => JSON.parse(read(folder, "manifest.json")));
    expect(now).toMatchObject({format: 1, settings: before.settings, groups: before.groups, systems: before.systems});
    expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(before)));
    for (const [table, column] of [
      ["weights", "weight"],
      ["edge_tests", "t"],
      ["subject_tests", "t"]
    ]) {
      const [before, now] = [released("tables"), out].map((folder) =>
        fromArrow(new Uint8Array(readFileSync(join(folder, `${table}.arrow`)))).map((row) => row[column])
      );
      expect(now, table).toEqual(before.map((value) => expect.closeTo(value, 7)));
    }
  });

  test("has its output opened by verify, which says that another version wrote it", async () => {
    const {status, stderr} = await netcohort(["verify", released("tables"), released("study")]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^Another version wrote .*: netcohort 0\.1\.0/)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("has its own page drawn", async () => {
    const browser = await launchBrowser();
    try {
      const page = await browser.open(await builtReport(released("study")), "kept.html");
      expect(await page.innerText("main")).toContain("Kept: 10 scans, 50%, 1.23.");
      expect(await page.locator("main svg circle").count()).toBeGreaterThanOrEqual(10);
      expect(await page.locator("main tbody tr").count()).toBe(6);
      await page.close();
    } finally {
      await browser.close();
    }
  });
});
