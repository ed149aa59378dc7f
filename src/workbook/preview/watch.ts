import {statSync} from "node:fs";
import {join, resolve} from "node:path";
import {setTimeout} from "node:timers/promises";
import {diskFiles} from "../../host/node/files.js";
import {findFiles} from "../../engine/study/file-pattern.js";
import {readStudy} from "../../engine/study/study-file.js";
import {findOwnPages} from "../own-pages.js";

/** The names, sizes and times of a study's files, as text that changes when one of them does. */
export interface Fingerprint {
  inputs: string;
  pages: string;
}

const SHORTEST_PAUSE = 250;

export async function fingerprint(path: string): Promise<Fingerprint> {
  const study = await readStudy(diskFiles, path).catch(() => undefined);
  if (!study) return {inputs: describe([path, join(path, "study.yaml"), join(path, "study.yml")]), pages: ""};
  const scans = findFiles(diskFiles, study.folder, study.networks).map(({path}) => path);
  const named = [study.participants, study.nodes, ...scans].filter((file) => file !== undefined);
  const inputs = describe([study.file, ...named.map((file) => resolve(study.folder, file))]);
  try {
    return {inputs, pages: describe([...findOwnPages(study, new Map()).files.values()])};
  } catch {
    return {inputs, pages: ""};
  }
}

/**
 * Resolves once the files differ from `state` and have stopped changing. It polls, because events miss network disks
 * and folders that do not exist yet, and it does so less often the longer a look takes.
 */
export async function changeFrom(state: Fingerprint, path: string): Promise<Fingerprint> {
  const same = (a: Fingerprint, b: Fingerprint) => a.inputs === b.inputs && a.pages === b.pages;
  for (let previous = state; ;) {
    const start = performance.now();
    const current = await fingerprint(path);
    if (!same(current, state) && same(current, previous)) return current;
    previous = current;
    await setTimeout(Math.max(SHORTEST_PAUSE, 20 * (performance.now() - start)));
  }
}

function describe(files: string[]): string {
  return files.map((file) => `${file} ${stamp(file)}`).join("\n");
}

function stamp(file: string): string {
  try {
    const stats = statSync(file);
    return stats.isFile() ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  } catch {
    return "";
  }
}
