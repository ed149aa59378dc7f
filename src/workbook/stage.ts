import {mkdirSync, renameSync, rmSync, symlinkSync} from "node:fs";
import {tmpdir} from "node:os";
import {basename, join, resolve} from "node:path";
import {buildSync} from "esbuild";
import type {Results} from "../engine/analysis/interface.js";
import type {Progress} from "../engine/notice.js";
import {openCohort} from "../engine/study/enrol.js";
import {readStudy} from "../engine/study/study-file.js";
import {analyzeStudy} from "../host/node/index.js";
import {diskFiles} from "../host/node/files.js";
import {withScratch} from "../host/node/output/scratch.js";
import {packageRoot} from "../host/node/package.js";
import {omittedPages} from "../publish/frame.js";
import {importFromNpm} from "./libraries.js";
import {type OwnPages, describePage, findOwnPages} from "./own-pages.js";
import {CONFIG, type Sources, builtInSources, isLoader, portable, writeFile} from "./project.js";
import {ROOT, type Staged, type WorkbookEntry} from "./settings.js";
import {inTurn} from "./turns.js";

export interface StageOptions {
  identify: boolean;
  jobs?: number;
  /** False keeps the cache in the stage, so that it lasts for this run alone. */
  cache: boolean;
  progress?: Progress;
}

/** A temporary workbook. One for each run lets the package be read-only, and lets builds run side by side. */
export class Stage {
  /** What Framework and the loaders need in their environment. */
  readonly env: NodeJS.ProcessEnv;
  /** The names and titles of the pages, as text that changes when the sidebar should. */
  pages = "";
  private readonly staged: Staged = {ownPages: []};
  private stamps = new Map<string, string | undefined>();

  constructor(
    readonly folder: string,
    private readonly study: string,
    private readonly options: StageOptions
  ) {
    this.env = options.cache ? {} : {NETCOHORT_CACHE: join(folder, "cache")};
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(packageRoot, join(folder, "node_modules", "netcohort"), "junction");
    writeFile(join(folder, "observablehq.config.js"), withoutTypes([CONFIG])[0]);
    this.configure({});
    this.mirror(builtInSources());
  }

  /** Lays out the pages that the study has a use for, and its own. */
  async lay(): Promise<OwnPages> {
    const study = await readStudy(diskFiles, this.study);
    // The analysis tells of a cohort's mistakes, and more fully.
    const groups = await openCohort(study).then(
      ({groups}) => groups.length,
      () => 0
    );
    const sources = builtInSources();
    const own = findOwnPages(study, sources);
    for (const page of omittedPages(study.omit, groups > 1 || study.predictor !== undefined))
      sources.delete(`${page}.md`);
    this.mirror(new Map([...sources, ...own.files]));
    this.configure({ownPages: [...own.pages.keys()]});
    this.pages = JSON.stringify([
      [...sources.keys()],
      Array.from(own.pages, ([name, file]) => [name, describePage(file)])
    ]);
    return own;
  }

  /** Text that changes whenever `lay` would write something. */
  async sourceState(): Promise<string> {
    const sources = builtInSources();
    const own = await readStudy(diskFiles, this.study)
      .then((study) => findOwnPages(study, sources).files)
      .catch(String);
    const files = [...sources.values(), ...(typeof own === "string" ? [] : own.values())];
    return [own, ...files.map((file) => `${file} ${diskFiles.stat(file)?.stamp}`)].join();
  }

  /** Has a preview show this in place of every page, or else the pages again. Returns whether that is a change. */
  showProblem(problem: string | undefined): boolean {
    const changed = problem !== this.staged.problem;
    this.configure({problem});
    return changed;
  }

  analyze(): Promise<Results> {
    const {jobs, progress} = this.options;
    return inTurn(this.folder, () =>
      analyzeStudy(this.study, {jobs, progress, cache: this.env.NETCOHORT_CACHE, blocking: true})
    );
  }

  /** Makes the root hold these files. Only those that have changed are written, so that a preview updates just them. */
  mirror(sources: Sources): void {
    const place = (path: string) => join(this.folder, ROOT, path);
    const stamps = new Map(Array.from(sources, ([path, source]) => [path, diskFiles.stat(source)?.stamp]));
    const changed = [...sources].filter(([path]) => stamps.get(path) !== this.stamps.get(path));
    const typed = changed.filter(([path, source]) => path.endsWith(".ts") && source === join(packageRoot, ROOT, path));
    const untyped = new Map(withoutTypes(typed.map(([, source]) => source)).map((code, k) => [typed[k][0], code]));
    for (const path of this.stamps.keys()) if (!stamps.has(path)) rmSync(place(path), {force: true});
    for (const [path, source] of changed) {
      const code = untyped.get(path);
      if (code === undefined) writeFile(place(path), portable(path, source));
      else if (isLoader(path)) writeFile(place(path.replace(/ts$/, "mjs")), code);
      else writeFile(place(path.replace(/ts$/, "js")), importFromNpm(code));
    }
    this.stamps = stamps;
  }

  private configure(changes: Partial<Staged>): void {
    const {identify, jobs} = this.options;
    const netcohort: WorkbookEntry = {
      study: resolve(this.study),
      identify,
      jobs,
      staged: Object.assign(this.staged, changes)
    };
    // Whole or not at all, since a loader may be reading it.
    const file = join(this.folder, "package.json");
    writeFile(`${file}.next`, JSON.stringify({type: "module", netcohort}));
    renameSync(`${file}.next`, file);
  }
}

export function withStage<T>(study: string, options: StageOptions, use: (stage: Stage) => Promise<T>): Promise<T> {
  return withScratch(tmpdir(), "netcohort-site-", (folder) => use(new Stage(folder, study, options)));
}

/** Framework and tsx would do this file by file, and more than once. */
function withoutTypes(files: string[]): string[] {
  if (files.length === 0) return [];
  const {outputFiles} = buildSync({
    entryPoints: files.map((file, k) => ({in: file, out: String(k)})),
    outdir: "/",
    write: false,
    charset: "utf8",
    tsconfigRaw: {compilerOptions: {verbatimModuleSyntax: true}},
    logLevel: "silent"
  });
  const code = new Map(outputFiles.map(({path, text}) => [basename(path, ".js"), text]));
  return files.map((_, k) => code.get(String(k))!);
}
