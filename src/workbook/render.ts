import {fork} from "node:child_process";
import {readFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import type {Outline} from "../../observablehq.config.js";
import {AlreadyReported, InputError} from "../engine/errors.js";
import type {Progress} from "../engine/notice.js";
import {listFiles} from "../host/node/output/replace.js";
import {withScratch} from "../host/node/output/scratch.js";
import {packageRoot} from "../host/node/package.js";
import type {Study} from "../engine/study/settings.js";
import type {Order, Reply} from "./framework.js";
import {finishPage} from "./html.js";
import type {LoaderJob} from "./loader.js";
import {checkOwnPage, explainFailure, findOwnPages} from "./own-pages.js";
import {builtInFiles, restoreLibrary, stageSite} from "./stage.js";

/** A report's files, by their paths. */
export type Site = Map<string, Buffer>;

export interface RenderOptions extends Pick<Outline, "identified" | "tests"> {
  study: Study;
  /** What the data loader is to compute, or the archive that it would write. */
  results: Omit<LoaderJob, "cwd" | "keyFile"> | Uint8Array;
  progress?: Progress;
}

/** Builds one site. The key to its neutral labels comes with it, if the loader made them. */
export type Render = (options: RenderOptions) => Promise<{site: Site; key?: string}>;

/** Starts Framework, which takes a while to load, and lends `use` the means to render one study with it. */
export function withFramework<T>(use: (render: Render) => Promise<T>): Promise<T> {
  return withScratch(tmpdir(), "netcohort-site-", async (stage) => {
    const child = fork(join(packageRoot, "dist", "framework.js"), {
      cwd: stage,
      stdio: ["ignore", "ignore", "inherit", "ipc"]
    });
    const ended = new Promise<Reply>((resolve) => {
      child.on("error", ({message}) => resolve({type: "failed", message}));
      child.on("exit", (status, signal) =>
        resolve({type: "failed", message: `Framework ended (${signal ?? status}).`})
      );
    });
    const run = (order: Order, progress?: Progress) =>
      new Promise<Reply>((resolve) => {
        ended.then(resolve);
        child.on("message", (reply: Reply) =>
          reply.type === "rendered" ? progress?.("Writing pages", reply.done, reply.total) : resolve(reply)
        );
        child.send(order);
      });
    try {
      return await use((options) => render(stage, options, run));
    } finally {
      child.kill("SIGKILL");
      await ended;
    }
  });
}

async function render(
  stage: string,
  {study, results, identified, tests, progress}: RenderOptions,
  run: (order: Order, progress?: Progress) => Promise<Reply>
): Promise<{site: Site; key?: string}> {
  const builtIn = builtInFiles();
  const own = findOwnPages(study, builtIn);
  const {title, synthetic, omit} = study;
  const simulation = !omit.includes("simulation");
  const outline = {title, synthetic, identified, tests, simulation, ownPages: [...own.pages.keys()]};
  const ready = results instanceof Uint8Array;
  const keyFile = ready || identified ? undefined : join(stage, "key.tsv");
  stageSite(stage, new Map([...builtIn, ...own.files]), ready ? results : undefined);

  const reply = await run({outline, job: ready ? undefined : {...results, cwd: process.cwd(), keyFile}}, progress);
  if (reply.type === "loader-failed") {
    throw reply.status ? new AlreadyReported(reply.status) : new Error("The analysis was killed. Did memory run out?");
  }
  if (reply.type === "failed") {
    const problem = reply.stack ? explainFailure(reply.message, own) : undefined;
    throw problem ? new InputError(problem) : new Error(reply.stack ?? reply.message);
  }

  const site = readSite(join(stage, "site"));
  const problems = [...own.pages].flatMap(([name, source]) => checkOwnPage(String(site.get(`${name}.html`)), source));
  if (problems.length > 0) throw new InputError(problems);
  site.set("manifest.json", readFileSync(join(stage, "src/.observablehq/cache/data/results/manifest.json")));
  // GitHub Pages would otherwise skip the folders whose names begin with an underscore.
  site.set(".nojekyll", Buffer.alloc(0));
  return {site, key: keyFile && readFileSync(keyFile, "utf8")};
}

function readSite(folder: string): Site {
  const site: Site = new Map();
  for (const path of listFiles(folder)) {
    if (/^_npm\/.*\.(ttf|woff)$/.test(path)) continue; // These are empty stand-ins.
    const bytes = readFileSync(join(folder, path));
    if (/^_npm\/.*\.js$/.test(path)) site.set(path, Buffer.from(restoreLibrary(path, String(bytes))));
    else site.set(path, isPage(path) ? Buffer.from(finishPage(String(bytes))) : bytes);
  }
  return site;
}

export function isPage(path: string): boolean {
  return /^[^/]+\.html$/.test(path);
}
