import * as fs from "node:fs";
import {dirname, join} from "node:path";
import {beforeEach, describe, expect, test, vi} from "vitest";
import {INVENTORY, listFiles, replaceFile, replaceFolder} from "../../src/host/node/output/replace.js";
import {temporaryFolder} from "../support/reports.js";

/** Decides for each operation that changes the disk, by its name and its number from 0, which error it meets. */
const disk = vi.hoisted(() => ({fault: undefined, count: 0}));

vi.mock("node:fs", async (original) => {
  const real = await original();
  const names = ["renameSync", "writeFileSync", "mkdirSync", "mkdtempSync", "chmodSync", "rmSync", "rmdirSync"];
  const failing =
    (name) =>
    (...args) => {
      const code = disk.fault?.(name, disk.count++);
      if (code) throw Object.assign(new Error(`${code}: ${name}`), {code});
      return real[name](...args);
    };
  return {...real, ...Object.fromEntries(names.map((name) => [name, failing(name)]))};
});

const [OLD, NEW] = [
  {a: "1", "kept/b": "1", "gone/c": "1"},
  {a: "2", "kept/b": "2", "added/d": "2"}
];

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

/** Resolves to the error of `replace`, if any, while the disk fails as `fault` says. */
async function during(fault, replace) {
  Object.assign(disk, {fault, count: 0});
  const error = await replace().then(
    () => {},
    (error) => error
  );
  disk.fault = undefined;
  return error;
}

// Pauses between tries take no time.
beforeEach(() => void vi.spyOn(Atomics, "wait").mockReturnValue("timed-out"));

describe.each([
  ["a folder that is swapped whole", {}],
  ["a folder that holds the user's files too", {"kept/mine": "mine"}]
])("%s", (_, theirs) => {
  async function earlierOutput() {
    const out = join(temporaryFolder(), "out");
    await replaceFolder(out, writing(OLD));
    writing(theirs)(out);
    return out;
  }

  test("is all old or all new, whichever operation fails, and the next run succeeds", async () => {
    let failures = 0;
    for (let at = 0, reached = true; reached; ++at) {
      const out = await earlierOutput();
      const error = await during(
        (_, count) => count === at && "EIO",
        () => replaceFolder(out, writing(NEW))
      );
      reached = disk.count > at;
      failures += Boolean(error);
      expect(contents(out), `operation ${at}`).toEqual({...(error ? OLD : NEW), ...theirs});
      await replaceFolder(out, writing(NEW));
      expect(contents(out)).toEqual({...NEW, ...theirs});
    }
    expect(failures).toBeGreaterThan(10);
  });

  test("is replaced although each rename is refused twice", async () => {
    const out = await earlierOutput();
    let tries = 0;
    const fault = (name) => name === "renameSync" && ++tries % 3 > 0 && "EPERM";
    expect(await during(fault, () => replaceFolder(out, writing(NEW)))).toBeUndefined();
    expect(contents(out)).toEqual({...NEW, ...theirs});
  });

  test("keeps its previous files, and says where, if they cannot even be put back", async () => {
    const out = await earlierOutput();
    let renames = 0;
    const allowed = "kept/mine" in theirs ? 4 : 1;
    const fault = (name) => name === "renameSync" && ++renames > allowed && "EPERM";
    const {message} = await during(fault, () => replaceFolder(out, writing(NEW)));
    expect(contents(/previous files are in (.+)\.\n/.exec(message)[1])).toEqual(OLD);
  });
});

test("a file is all old or all new, whichever operation fails", async () => {
  const outcomes = new Set();
  for (let at = 0, reached = true; reached; ++at) {
    const out = join(temporaryFolder(), "out");
    await replaceFile(out, "ours 1", "ours");
    const error = await during(
      (_, count) => count === at && "EIO",
      () => replaceFile(out, "ours 2", "ours")
    );
    reached = disk.count > at;
    outcomes.add(Boolean(error));
    expect(fs.readFileSync(out, "utf8")).toBe(error ? "ours 1" : "ours 2");
  }
  expect(outcomes.size).toBe(2);
});
