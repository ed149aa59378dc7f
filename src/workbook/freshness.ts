/** Framework reruns a loader only when the loader's own file changes. This makes it follow the study too. */
import {existsSync, readFileSync, readdirSync, rmSync, utimesSync} from "node:fs";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import {diskFiles} from "../host/node/files.js";
import {fingerprintStudy} from "../host/node/index.js";
import {packageRoot} from "../host/node/package.js";
import {writeFile} from "./project.js";
import {LOADER_CACHE, ROOT, type Settings} from "./settings.js";

const SHORTEST_PAUSE = 250;

const [MADE_FROM, PROBLEM] = ["made-from.txt", "problem.txt"].map((name) => join(LOADER_CACHE, name));

/** Text that changes whenever the loaders' output would: with the study's files, the labels, or netcohort itself. */
export async function inputState(
  {study, identify}: Pick<Settings, "study" | "identify">,
  cache?: string
): Promise<string> {
  const program = diskFiles.stat(join(packageRoot, "dist", "workbook.js"))?.stamp;
  return diskFiles.digest(JSON.stringify([study, identify, program, await fingerprintStudy(study, {cache})]));
}

/** Deletes what any loader wrote from other inputs. Framework's own folders begin with an underscore. */
export function dropStaleOutput(inputs: string): void {
  // A build would take the output of a loader that has since been edited.
  const loaders = diskFiles.glob(ROOT, "**/*.*.*", {ignore: ["engine/**"]}).sort();
  const state = [inputs, ...loaders.map((path) => `${path} ${diskFiles.stat(join(ROOT, path))?.stamp}`)].join("\n");
  if (read(MADE_FROM) === state) return;
  for (const name of existsSync(LOADER_CACHE) ? readdirSync(LOADER_CACHE) : []) {
    if (!name.startsWith("_")) rmSync(join(LOADER_CACHE, name), {recursive: true, force: true, maxRetries: 3});
  }
  writeFile(MADE_FROM, state);
}

/** Leaves a loader's complaint about the present inputs, for a preview to show. */
export const recordProblem = (message: string): void => writeFile(PROBLEM, message);

export const recordedProblem = (): string | undefined => read(PROBLEM);

/**
 * Resolves once `look` gives something other than `state`, and has stopped changing. It polls, because events miss
 * network disks and folders that do not exist yet, and it does so less often the longer a look takes.
 */
export async function nextState(state: string, look: () => Promise<string>): Promise<string> {
  for (let previous = state; ;) {
    const start = performance.now();
    const current = await look();
    if (current !== state && current === previous) return current;
    previous = current;
    await setTimeout(Math.max(SHORTEST_PAUSE, 20 * (performance.now() - start)), undefined, {ref: false});
  }
}

/** When its config is touched, Framework's preview reads it again and reloads the open pages. */
export function reloadPreview(workbook = "."): void {
  for (const extension of ["js", "ts"]) {
    const config = join(workbook, `observablehq.config.${extension}`);
    if (existsSync(config)) utimesSync(config, new Date(), new Date());
  }
}

function read(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}
