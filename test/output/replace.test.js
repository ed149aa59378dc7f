import {spawnSync} from "node:child_process";
import * as fs from "node:fs";
import {dirname, join} from "node:path";
import {expect, test} from "vitest";
import {InputError} from "../../src/engine/errors.js";
import {
  INVENTORY,
  checkReplaceable,
  listFiles,
  replaceFile,
  replaceFolder
} from "../../src/host/node/output/replace.js";
import {temporaryFolder} from "../support/reports.js";

const newPath = () => join(temporaryFolder(), "out");

const writing = (files) => (folder) => {
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, path)), {recursive: true});
    fs.writeFileSync(join(folder, path), text);
  }
};

function contents(folder) {
  const paths = listFiles(folder).filter((path) => path !== INVENTORY);
  return Object.fromEntries(paths.map((path) => [path, fs.readFileSync(join(folder, path), "utf8")]));
}

test("a second run replaces all that the first wrote", async () => {
  const out = newPath();
  await replaceFolder(out, writing({a: "1", "old/b": "1"}));
  await replaceFolder(out, writing({a: "2", c: "2"}));
  expect(contents(out)).toEqual({a: "2", c: "2"});
  expect(fs.readdirSync(dirname(out))).toEqual(["out"]);
});

test("files that the user has added survive every later run", async () => {
  const out = newPath();
  const theirs = {CNAME: "example.org", ".git/HEAD": "main", "old/notes.txt": "mine"};
  await replaceFolder(out, writing({a: "1", "old/b": "1", "gone/deep/c": "1"}));
  writing(theirs)(out);
  for (const a of ["2", "3"]) await replaceFolder(out, writing({a}));
  expect(contents(out)).toEqual({a: "3", ...theirs});
  expect(fs.existsSync(join(out, "gone"))).toBe(false);
});

test("a user's file is not overwritten by a new one of its name", async () => {
  const out = newPath();
  await replaceFolder(out, writing({a: "1"}));
  writing({b: "mine"})(out);
  await expect(replaceFolder(out, writing({a: "2", b: "2"}))).rejects.toThrow(/did not write this file/);
  expect(contents(out)).toEqual({a: "1", b: "mine"});
});

test("a fresh repository for hosting counts as empty, and keeps its files", async () => {
  const out = newPath();
  const theirs = {".git/HEAD": "main", ".nojekyll": "", CNAME: "example.org"};
  writing(theirs)(out);
  await replaceFolder(out, writing({a: "1", ".nojekyll": ""}));
  expect(contents(out)).toEqual({a: "1", ...theirs});
});

test("a folder that netcohort did not write is refused, even with a manifest in it", () => {
  const out = newPath();
  writing({"manifest.json": "{}"})(out);
  expect(() => checkReplaceable(out)).toThrow(InputError);
  expect(() => checkReplaceable(join(out, "manifest.json"))).toThrow(/is a file/);
  expect(() => checkReplaceable(join(out, "manifest.json", "below"))).toThrow(/is a file/);
});

test("a report does not replace the study that it is made from", async () => {
  const out = newPath();
  await replaceFolder(out, writing({"study.yaml": ""}), "study");
  expect(() => checkReplaceable(out, "report")).toThrow(/another command/);
});

test("a damaged inventory cannot name files outside its folder", async () => {
  const out = newPath();
  const inventory = JSON.stringify({generator: "netcohort", kind: "tables", files: ["../precious"]});
  writing({[INVENTORY]: inventory, mine: "", "../precious": "kept"})(out);
  await replaceFolder(out, writing({a: "1"}));
  expect(fs.readFileSync(join(out, "../precious"), "utf8")).toBe("kept");
});

test("a link to the output stays a link", async () => {
  const [out, link] = [newPath(), newPath()];
  fs.mkdirSync(out);
  fs.symlinkSync(out, link);
  await replaceFolder(link, writing({a: "1"}));
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(contents(out)).toEqual({a: "1"});
});

test("a run that fails leaves the previous output whole", async () => {
  const out = newPath();
  await replaceFolder(out, writing({a: "1"}));
  const failing = (folder) => (writing({a: "half"})(folder), Promise.reject(new Error("broken")));
  await expect(replaceFolder(out, failing)).rejects.toThrow("broken");
  expect(contents(out)).toEqual({a: "1"});
  expect(fs.readdirSync(dirname(out))).toEqual(["out"]);
});

test.each(["SIGINT", "SIGKILL"])("%s while writing leaves the previous output whole", async (signal) => {
  const out = newPath();
  await replaceFolder(out, writing({a: "1"}));
  const script = `
    import {writeFileSync} from "node:fs";
    import {replaceFolder} from "./src/host/node/output/replace.ts";
    await replaceFolder(${JSON.stringify(out)}, (folder) => {
      writeFileSync(folder + "/a", "half");
      process.kill(process.pid, "${signal}");
      return new Promise((resolve) => setTimeout(resolve, 60_000));
    });`;
  expect(spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script]).signal).toBe(signal);
  expect(contents(out)).toEqual({a: "1"});
  // Only a kill leaves its scratch folder, which the next run removes.
  expect(fs.readdirSync(dirname(out))).toHaveLength(signal === "SIGKILL" ? 2 : 1);
  await replaceFolder(out, writing({a: "2"}));
  expect(fs.readdirSync(dirname(out))).toEqual(["out"]);
});

test("an interruption that comes as one piece of work ends is not lost", () => {
  const script = `
    import {withScratch} from "./src/host/node/output/scratch.ts";
    await withScratch(${JSON.stringify(temporaryFolder())}, "work-", async () => process.kill(process.pid, "SIGINT"));
    await new Promise((resolve) => setTimeout(resolve, 5000));`;
  expect(spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script]).signal).toBe("SIGINT");
});

test("a file is replaced only if it bears the signature", async () => {
  const out = newPath();
  await replaceFile(out, "ours 1", "ours");
  await replaceFile(out, "ours 2", "ours");
  expect(fs.readFileSync(out, "utf8")).toBe("ours 2");
  fs.writeFileSync(out, "my thesis");
  await expect(replaceFile(out, "ours 3", "ours")).rejects.toThrow(/did not write/);
  expect(fs.readFileSync(out, "utf8")).toBe("my thesis");
});
