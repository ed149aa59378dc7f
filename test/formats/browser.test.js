import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {fileURLToPath} from "node:url";
import {gzipSync} from "node:zlib";
import {range} from "d3-array";
import {build} from "esbuild";
import {expect, test} from "vitest";
import {stringify} from "yaml";
import {browserFiles} from "../../src/host/browser/files.js";
import {scriptZlib} from "../../src/host/browser/zlib.js";
import {diskFiles} from "../../src/host/node/files.js";
import {layouts} from "../study/support/layouts.js";
import {sources} from "../study/support/sources.js";
import {folderOf, network} from "../study/support/studies.js";
import {launchBrowser} from "../support/browser.js";
import {readNetworks} from "./read-networks.js";

const WORKER = `
  import {browserFiles} from "../../src/host/browser/files.js";
  import {readNetworks} from "./read-networks.js";
  onmessage = async ({data}) => {
    const results = [];
    for (const blobs of data) results.push(await readNetworks(browserFiles(blobs), "/study"));
    postMessage(results);
  };`;

test("a web worker reads every format as Node does, offline and from one bundle", async () => {
  const studies = [...sources, ...Object.values(layouts).map((write) => write(range(3).map((s) => network(5, s))))].map(
    ({files, settings}) => ({...files, "study.yaml": stringify(settings)})
  );
  const stdin = {contents: WORKER, resolveDir: fileURLToPath(new URL(".", import.meta.url))};
  const {outputFiles} = await build({stdin, bundle: true, write: false, format: "iife", logLevel: "error"});
  const file = join(folderOf({}), "page.html");
  writeFileSync(file, "<!doctype html><title>Formats</title><main></main>");
  const encoded = studies.map((files) =>
    Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")])
  );

  const browser = await launchBrowser();
  try {
    const page = await browser.open(file, "index.html", {offline: true});
    const results = await page.evaluate(
      async ([code, studies]) => {
        const blobOf = (base64) => new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.postMessage(
          studies.map((files) => new Map(files.map(([name, base64]) => [`/study/${name}`, blobOf(base64)])))
        );
        return new Promise((resolve, reject) =>
          Object.assign(worker, {onmessage: ({data}) => resolve(data), onerror: ({message}) => reject(message)})
        );
      },
      [outputFiles[0].text, encoded]
    );
    for (const [k, files] of studies.entries())
      expect(results[k]).toEqual(await readNetworks(diskFiles, folderOf(files)));
    expect(results.filter(({problems}) => problems)).toHaveLength(
      sources.filter(({kind}) => kind === "refused").length
    );
  } finally {
    await browser.close();
  }
});

test("a chosen folder is searched as a disk is", () => {
  const names = [
    "a.csv",
    ".b.csv",
    "m/sub-1.csv",
    "m/sub (2).csv",
    "m/.git/c.csv",
    "m/x/y/z.csv",
    "m/x/w.CSV",
    "node_modules/k/d.csv"
  ];
  const folder = folderOf(Object.fromEntries(names.map((name) => [name, ""])));
  const chosen = browserFiles(new Map([...names, "../beside/e.csv"].map((name) => [join(folder, name), new Blob([])])));
  for (const pattern of ["*.csv", "**", "**/*.csv", "m/*", "*/sub \\(*\\).csv", "m/**/z.*", "m/.git/*"]) {
    for (const options of [{}, {ignore: ["**/node_modules", "**/x/**"]}, pattern === "**" ? {deep: 1} : {}]) {
      expect(chosen.glob(folder, pattern, options).sort()).toEqual(diskFiles.glob(folder, pattern, options).sort());
    }
  }
  expect(["m", "m/x/w.CSV", "n"].map((name) => chosen.stat(join(folder, name))?.isFolder)).toEqual([
    true,
    false,
    undefined
  ]);
});

test("a browser inflates a gzip file of several members, and refuses one that is cut, altered or too large", () => {
  const members = Buffer.concat(["first ", "second"].map((text) => gzipSync(text)));
  expect(Buffer.from(scriptZlib.gunzip(members, 99)).toString()).toBe("first second");
  expect(() => scriptZlib.gunzip(members.subarray(0, -3), 99)).toThrow(/end too soon/);
  expect(() => scriptZlib.gunzip(Buffer.from(members).fill(0, members.length - 8, members.length - 7), 99)).toThrow(
    /check/
  );
  expect(() => scriptZlib.gunzip(members, 11)).toThrow(RangeError);
});
