import {subscribe} from "node:diagnostics_channel";
import type {IncomingMessage} from "node:http";
import {createRequire} from "node:module";
import {pathToFileURL} from "node:url";
import {reportFailure} from "../host/node/messages.js";
import {InputError} from "../engine/errors.js";
import {readStudy} from "../engine/study/study-file.js";
import {diskFiles} from "../host/node/files.js";
import {packageRoot, version} from "../host/node/package.js";
import {type Frame, frameOf, omittedPages} from "../publish/frame.js";
import {supplyExample} from "./example.js";
import {fixFileTimes} from "./file-times.js";
import {dropStaleOutput, inputState, nextState, recordedProblem, reloadPreview} from "./freshness.js";
import {supplyLibraries} from "./libraries.js";
import {ROOT, type Settings, readSettings} from "./settings.js";
import {type PageLink, addedPages} from "./sidebar.js";

/** What a workbook's config needs to know of its study. */
export interface Workbook extends Frame {
  /** The sidebar: these pages, less those that the study has no use for, and at `"…"` every other page of the root. */
  pages(listed: (PageLink | "…")[]): PageLink[];
  interpreters: Record<string, string[]>;
  /** In a preview of a study that cannot be analysed, shows why on every page. */
  markdownIt<T extends MarkdownIt>(parser: T): T;
}

interface MarkdownIt {
  core: {ruler: {before(rule: string, name: string, apply: (state: {src: string}) => void): void}};
}

/** The languages in which Framework runs loaders. */
const LANGUAGES = [".js", ".ts", ".py", ".r", ".R", ".rs", ".go", ".java", ".jl", ".php", ".sh", ".exe"];

const isPreview = process.argv.includes("preview");

let isWatching = false;

/** Readies the workbook in the working folder for Framework: offline, and with nothing left from other data. */
export async function openWorkbook(): Promise<Workbook> {
  const settings = readSettings();
  process.env.OBSERVABLE_TELEMETRY_DISABLE = "true";
  // Loaders in other languages find the study here.
  process.env.NETCOHORT_STUDY_PATH = settings.study;
  if (settings.staged) confine();
  supplyExample(settings.study);
  supplyLibraries();
  const inputs = await inputState(settings);
  dropStaleOutput(inputs);
  if (isPreview) watch(settings, inputs);
  else await fixFileTimes();

  const read = await readStudy(diskFiles, settings.study).catch(explain);
  const study = typeof read === "string" ? undefined : read;
  const problem = isPreview && (settings.staged?.problem ?? (study ? recordedProblem() : (read as string)));
  const omitted = omittedPages(study?.omit ?? [], Boolean(study?.group ?? study?.predictor));
  return {
    ...frameOf({title: "netcohort", synthetic: false, ...study, identified: settings.identify, version}),
    pages(listed) {
      const named = listed.filter((page) => page !== "…");
      return listed
        .flatMap((page) => (page === "…" ? addedPages(named, settings, study) : page))
        .filter(({path}) => !omitted.includes(path.slice(1)) && !isDeleted(path));
    },
    interpreters: interpretersFor(settings),
    markdownIt(parser) {
      if (problem) parser.core.ruler.before("normalize", "problem", (state) => (state.src = problemPage(problem)));
      return parser;
    }
  };
}

/** Whether a page is gone from the root, where neither a file nor a loader stands for it. */
function isDeleted(path: string): boolean {
  return /^\/[\w-]+$/.test(path) && diskFiles.glob(ROOT, `${path.slice(1)}.md*`).length === 0;
}

/** A command makes no network request, and leaves nothing running: when it ends, this process's input closes. */
function confine(): void {
  globalThis.fetch = (url) => Promise.reject(new Error(`unable to fetch: ${url}`));
  process.stdin
    .on("end", () => process.exit(1))
    .resume()
    .unref();
}

/** A preview waits for the mistake to be mended. A build ends before Framework has emptied its output. */
function explain(error: unknown): string {
  const status = reportFailure(error);
  if (isPreview && error instanceof InputError) return error.message;
  process.exit(status);
}

/** Indented, so that whatever the message quotes stays text. */
function problemPage(message: string): string {
  return `# No report yet\n\n${message.replace(/^/gm, "    ")}\n\nThis page reloads when the study changes.\n`;
}

function interpretersFor({staged}: Settings): Record<string, string[]> {
  if (!staged) {
    // By their paths, since node_modules/.bin is on the PATH only under npm.
    const tsx = pathToFileURL(createRequire(`${packageRoot}/`).resolve("tsx")).href;
    return {".ts": [process.execPath, "--import", tsx]};
  }
  // A study's folder is data, so no program from it may run. The stage has the built-in loaders as .mjs.
  const refusal = [process.execPath, "--eval", `console.error("Refused to run " + process.argv[1]); process.exit(3)`];
  return {...Object.fromEntries(LANGUAGES.map((extension) => [extension, refusal])), ".mjs": [process.execPath]};
}

/** The config is read again at every change, but one watch serves the whole preview. */
function watch(settings: Settings, inputs: string): void {
  if (isWatching) return;
  isWatching = true;
  if (settings.identify)
    subscribe("http.server.request.start", (event) => refuseOtherSites(event as {request: IncomingMessage}));
  const look = async () => `${await inputState(readSettings())} ${recordedProblem() ?? ""}`;
  void (async () => {
    for (let state = `${inputs} `; ; reloadPreview()) state = await nextState(state, look);
  })();
}

/** Another site could point its own name at this machine, and then read the participants' ids. */
function refuseOtherSites({request: {headers, socket}}: {request: IncomingMessage}): void {
  if (/^(localhost|[\d.]+|\[[\da-f:]+\])(:\d+)?$/i.test(headers.host ?? "")) return;
  socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\nA preview with ids answers only to localhost.");
}
