/**
 * Compiles the process that runs Observable Framework, with Framework in it. Loaded from node_modules it spends most of
 * its time on work that is the same for every report, so that work is done here, once.
 */
import {cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {build} from "esbuild";

/** Framework's own scripts that a report can need. The others load libraries that are not offered. */
const CLIENTS = ["index.js", "runtime.js", "stdlib.js", "stdlib/inputs.js", "stdlib/tex.js", "sidebar-init.js"];

/** These serve only to download and bundle other libraries. */
const UNUSED = /^(rollup|rollup-plugin-esbuild|@rollup\/.*|tar|canvas)$/;

/** Text to replace in Framework and its dependencies. The build fails if a new version no longer has it. */
const patches = (clients) => [
  [
    /framework.dist.rollup\.js$/,
    "const bundle = await rollup(",
    `return ${clients}[input.replace(/.*\\/client\\//, "")]; const bundle = await rollup(`
  ],
  // These find files beside their own.
  [
    /framework.dist.files\.js$/,
    "fileURLToPath(import.meta.url)",
    `require.resolve("@observablehq/framework/dist/files.js")`
  ],
  [/jsdom.*XMLHttpRequest-impl\.js$/, `require.resolve("./xhr-sync-worker.js")`, "null"],
  // One window can parse every piece of HTML.
  [
    /framework.dist.html\.js$/,
    "new JSDOM(`<!DOCTYPE html><body>${html2}`, { virtualConsole: new VirtualConsole() }).window",
    "{document: (parseHtml.parser ??= new (new JSDOM().window.DOMParser)()).parseFromString(`<!DOCTYPE html><body>${html2}`, 'text/html')}"
  ]
];

export async function compileFramework(options, libraries) {
  const clients = await bundleClients(libraries);
  const setup = ({onResolve, onLoad}) => {
    onResolve({filter: UNUSED}, ({path}) => ({path, namespace: "unused"}));
    onLoad({filter: /./, namespace: "unused"}, () => ({contents: "module.exports = {};"}));
    for (const [filter, before, after] of patches(clients)) {
      onLoad({filter}, ({path}) => {
        const code = readFileSync(path, "utf8");
        if (!code.includes(before)) throw new Error(`${path} no longer holds ${before}`);
        return {contents: code.replaceAll(before, () => after)};
      });
    }
  };
  await build({
    ...options,
    entryPoints: ["src/workbook/framework.ts"],
    outfile: "dist/framework.js",
    external: ["esbuild", "tsx/esm", "@observablehq/framework/dist/files.js"],
    plugins: [{name: "framework", setup}]
  });
}

/** Those scripts as Framework bundles them, in JSON. They name the libraries' versions, so they are kept with them. */
async function bundleClients(libraries) {
  const file = join(libraries, "clients.json");
  if (existsSync(file)) return readFileSync(file, "utf8");
  const {getClientPath} = await import("@observablehq/framework/dist/files.js");
  const {rollupClient} = await import("@observablehq/framework/dist/rollup.js");
  const root = mkdtempSync(join(tmpdir(), "netcohort-clients-"));
  cpSync(libraries, join(root, ".observablehq/cache/_npm"), {recursive: true});
  const clients = {};
  for (const name of CLIENTS) {
    const options = {minify: true, keepNames: name !== "sidebar-init.js"};
    clients[name] = await rollupClient(getClientPath(name), root, `/_observablehq/${name}`, options);
  }
  rmSync(root, {recursive: true});
  writeFileSync(file, JSON.stringify(clients));
  return JSON.stringify(clients);
}
