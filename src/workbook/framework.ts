/**
 * The process that runs Observable Framework, in a staged folder. Only this module and scripts/framework.js, which
 * compiles it, touch Framework's internals. That is why its version is pinned.
 */
import {mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {setFlagsFromString} from "node:v8";
import type {Config} from "@observablehq/framework/dist/config.js";
import {unzipSync} from "fflate";
import configure, {type Outline} from "../../observablehq.config.js";
import type {LoaderJob} from "./loader.js";

export interface Order {
  outline: Outline;
  /** Absent when the stage holds the results already. */
  job?: LoaderJob;
}

export type Reply =
  | {type: "rendered"; done: number; total: number}
  | {type: "built"}
  | {type: "loader-failed"; status: number}
  | {type: "failed"; message: string; stack?: string};

const CACHE = "src/.observablehq/cache";

const QUIET = {logger: {log() {}, warn() {}, error() {}}, output: {write() {}}};

setFlagsFromString("--no-opt"); // In so short a run, optimising only takes a core from the analysis.
process.env.OBSERVABLE_TELEMETRY_DISABLE = "true";
delete process.env.OBSERVABLE_TELEMETRY_DEBUG;
delete process.env.OBSERVABLE_ANNOTATE_FILES;
globalThis.fetch = (url) => Promise.reject(new Error(`unable to fetch: ${url}`));
console.error = () => {}; // Framework logs the errors that it then throws.
process.on("disconnect", () => process.exit());

const order = new Promise<Order>((resolve) => process.once("message", resolve));
const reply = (message: Reply) => process.send!(message);

try {
  await run();
  reply({type: "built"});
} catch (error) {
  const {message, stack} = error as Error;
  const status = /^loader exited with code (\w+)/.exec(message)?.[1];
  reply(status ? {type: "loader-failed", status: Number(status)} : {type: "failed", message, stack});
}

async function run(): Promise<void> {
  const {normalizeConfig, setCurrentDate} = await import("@observablehq/framework/dist/config.js");
  const {createMarkdownIt, parseMarkdownMetadata} = await import("@observablehq/framework/dist/markdown.js");
  const {FileBuildEffects, build} = await import("@observablehq/framework/dist/build.js");
  const {outline, job} = await order;
  process.env.NETCOHORT_JOB = JSON.stringify(job);
  setCurrentDate(new Date(0)); // Pages would otherwise hold the times of their files.

  const about = (page: string) =>
    parseMarkdownMetadata(readFileSync(`src/${page}.md`, "utf8"), {md: createMarkdownIt(), path: page});
  const ownPages = outline.ownPages.filter((page) => !about(page).data.draft);
  const spec = configure({...outline, ownPages}, (page) => about(page).title ?? page);
  const config = normalizeConfig({...spec, interpreters: {".js": [process.execPath]}});
  const {loaders} = config;
  // Framework would start the loader only after parsing and bundling everything else.
  const results = unpackResults(loaders);
  const find = loaders.find.bind(loaders);
  loaders.find = (path) => {
    const loader = find(path);
    if (loader && /^\/?data\/results\.zip/.test(loader.path)) {
      return {path: loader.path, load: (...args) => results.then(() => loader.load(...args))};
    }
    // A study's folder is data, so no program in it runs as a loader.
    return loader && !("command" in loader || "preload" in loader) ? loader : undefined;
  };
  // Framework searches the disk again for every import of every page, but nothing in the stage changes.
  for (const method of ["find", "getModuleHash", "getLocalModuleHash", "resolveImportPath"] as const) {
    Object.assign(loaders, {[method]: memoize<unknown>(loaders[method].bind(loaders))});
  }
  const paths = spec.pages.map(({path}) => path);
  config.paths = () => paths;

  let done = 0;
  class Effects extends FileBuildEffects {
    override async writeFile(path: string, contents: string | Uint8Array) {
      if (paths.includes(path.replace(/\.html$/, ""))) reply({type: "rendered", done: ++done, total: paths.length});
      return super.writeFile(path, contents);
    }
  }

  await Promise.all([results, build({config}, new Effects("site", CACHE, QUIET))]);
}

/** Runs the loader and puts every table in Framework's cache. Its own unzipping takes as long as all its other work. */
async function unpackResults(loaders: Config["loaders"]): Promise<void> {
  const archive = await loaders.find("/data/results.zip")!.load({}, QUIET);
  mkdirSync(`${CACHE}/data/results`, {recursive: true});
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(`src/${archive}`)))) {
    writeFileSync(`${CACHE}/data/results/${name}`, bytes);
  }
}

function memoize<T>(compute: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => (known.has(path) ? known : known.set(path, compute(path))).get(path)!;
}
