import * as fs from "node:fs";
import {basename, dirname, join, relative, resolve, sep} from "node:path";
import {InputError} from "../../../engine/errors.js";
import {HalfMoved, type Move, allOrNothing, patiently} from "./moves.js";
import {abandonedScratch, spare, withScratch} from "./scratch.js";

/** What a folder holds. One kind never replaces another, so that a report cannot take the place of its own study. */
export type OutputKind = "tables" | "report" | "study" | "simulation";

/** Lists the files that netcohort wrote in a folder. Every other file there is the user's. */
export const INVENTORY = ".netcohort.json";

/** What a folder may hold and still count as empty: a new repository for hosting, or a file browser's litter. */
const HARMLESS = /^(\.git|\.gitignore|\.gitkeep|\.nojekyll|CNAME|\.DS_Store|Thumbs\.db|\.netcohort-.*)$/;

/** Refuses a folder that `replaceFolder` would refuse, so that a command can say so before long work. */
export function checkReplaceable(out: string, kind: OutputKind = "tables"): void {
  readInventory(out, kind);
}

/**
 * Has `write` fill a temporary folder, then puts that in the place of `out`. Until then `out` is untouched. Files that
 * the user has added to it stay.
 */
export async function replaceFolder<T>(
  out: string,
  write: (folder: string) => Promise<T> | T,
  kind: OutputKind = "tables"
): Promise<T> {
  checkReplaceable(out, kind);
  const target = realPath(out);
  const movable = isMovable(target);
  const [home, prefix] = movable ? [dirname(target), `.netcohort-${basename(target)}-`] : [target, ".netcohort-"];
  if (movable) restoreAfterKill(target, prefix);
  return withScratch(home, prefix, async (scratch) => {
    const next = join(scratch, "next");
    fs.mkdirSync(next);
    const result = await write(next);
    const files = listFiles(next);
    fs.writeFileSync(join(next, INVENTORY), `${JSON.stringify({generator: "netcohort", kind, files}, null, 1)}\n`);

    // From here on nothing is awaited, so no signal handler can run between two moves.
    const previous = readInventory(out, kind);
    const ours = new Set(previous);
    const taken = files.find((file) => !ours.has(file) && !HARMLESS.test(file) && fs.existsSync(join(target, file)));
    if (taken) refuse(join(out, taken), "netcohort did not write this file, and now needs its name.", "Move it away.");
    const aside = join(scratch, "previous");
    const whole = movable && listFiles(target).every((file) => ours.has(file) || file === INVENTORY);
    try {
      if (whole) allOrNothing((move) => swapFolder(move, next, target, aside));
      else allOrNothing((move) => swapFiles(move, next, target, aside, {kind, files, previous}));
    } catch (error) {
      if (!(error instanceof HalfMoved)) throw error;
      spare(scratch);
      const cause = `It could be neither replaced nor put back (${error.message}). Its previous files are in ${aside}.`;
      refuse(out, cause, "Close any program that has it open, and run the command again.");
    } finally {
      if (!whole) removeEmptyFolders(target, [...previous, ...files]);
    }
    return result;
  });
}

/** Refuses a file that `replaceFile` would refuse. A file is netcohort's if its first kilobyte holds `signature`. */
export function checkFileReplaceable(out: string, signature: string): void {
  const stats = statOutput(out);
  if (!stats) return;
  if (!stats.isFile()) refuse(out, "This is not a file.", "Give the name of a file to write.");
  const head = Buffer.alloc(1024);
  const file = fs.openSync(out, "r");
  fs.readSync(file, head);
  fs.closeSync(file);
  if (stats.size > 0 && !head.includes(signature)) {
    refuse(
      out,
      "netcohort did not write this file, so it will not replace it.",
      "Choose another name, or move it away."
    );
  }
}

/** Writes one file whole, or not at all. */
export async function replaceFile(out: string, contents: string | Uint8Array, signature: string): Promise<void> {
  checkFileReplaceable(out, signature);
  const target = realPath(out);
  await withScratch(dirname(target), `.netcohort-${basename(target)}-`, async (scratch) => {
    fs.writeFileSync(join(scratch, "next"), contents);
    patiently(() => fs.renameSync(join(scratch, "next"), target));
  });
}

/** Every file below `folder`, sorted, with `/` between the parts of each path. Links are listed but not followed. */
export function listFiles(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, {withFileTypes: true})
    .flatMap((entry) =>
      entry.isDirectory() ? listFiles(join(folder, entry.name)).map((file) => `${entry.name}/${file}`) : entry.name
    )
    .sort();
}

/** Whether `path` is `folder`, or lies in it. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(realPath(folder), realPath(path));
  return way.split(sep)[0] !== ".." && resolve(way) !== way;
}

/** The files that netcohort wrote in `out`. Throws unless `out` is new, empty, or earlier output of this kind. */
function readInventory(out: string, kind: OutputKind): string[] {
  const stats = statOutput(out);
  if (!stats) return [];
  const remedy = "Choose a new or empty folder.";
  if (!stats.isDirectory()) refuse(out, "This is a file, not a folder.", remedy);
  const inventory = readJson(join(out, INVENTORY));
  if (inventory?.generator !== "netcohort" || !Array.isArray(inventory.files)) {
    if (fs.readdirSync(out).every((name) => HARMLESS.test(name))) return [];
    refuse(out, "netcohort did not write this folder, so it will not replace it.", remedy);
  }
  if (inventory.kind !== kind) refuse(out, `This folder holds another command's output (${inventory.kind}).`, remedy);
  const present = new Set(listFiles(out));
  return inventory.files.filter((file) => present.has(file));
}

function swapFolder(move: Move, next: string, target: string, aside: string): void {
  if (fs.existsSync(target)) {
    fs.chmodSync(next, fs.statSync(target).mode);
    move(target, aside);
  }
  move(next, target);
}

/** Replaces file by file, for a folder that must stay where it is or that holds the user's files too. */
function swapFiles(
  move: Move,
  next: string,
  target: string,
  aside: string,
  {kind, files, previous}: {kind: OutputKind; files: string[]; previous: string[]}
): void {
  const carry = (from: string, to: string, file: string) => {
    fs.mkdirSync(dirname(join(to, file)), {recursive: true});
    move(join(from, file), join(to, file));
  };
  // Claiming both sets first lets a later run finish the job, should this one be killed or fail between two moves.
  const claim = join(next, "..", INVENTORY);
  fs.writeFileSync(claim, JSON.stringify({generator: "netcohort", kind, files: [...previous, ...files]}));
  const inventory = join(target, INVENTORY);
  patiently(() => fs.renameSync(claim, inventory));
  const displaced = new Set([...previous, ...files.filter((file) => fs.existsSync(join(target, file)))]);
  for (const file of displaced) carry(target, aside, file);
  for (const file of files) carry(next, target, file);
  patiently(() => fs.renameSync(join(next, INVENTORY), inventory));
}

/** Removes the folders of these files, where they are left empty. */
function removeEmptyFolders(target: string, files: string[]): void {
  for (const start of new Set(files.map(dirname))) {
    try {
      for (let folder = start; folder !== "."; folder = dirname(folder)) fs.rmdirSync(join(target, folder));
    } catch {
      // It holds something, or is gone already.
    }
  }
}

/** A shell's working folder or a mounted volume must keep its identity, and a parent may be read-only. */
function isMovable(target: string): boolean {
  if (!fs.existsSync(target)) return true;
  try {
    fs.accessSync(dirname(target), fs.constants.W_OK);
  } catch {
    return false;
  }
  return !isWithin(process.cwd(), target) && fs.statSync(target).dev === fs.statSync(dirname(target)).dev;
}

/** A run that was killed between its two renames left the previous output in its scratch folder. */
function restoreAfterKill(target: string, prefix: string): void {
  if (fs.existsSync(target) || !fs.existsSync(dirname(target))) return;
  const previous = abandonedScratch(dirname(target), prefix)
    .map((scratch) => join(scratch, "previous"))
    .find((folder) => fs.existsSync(folder));
  if (previous) patiently(() => fs.renameSync(previous, target));
}

function statOutput(out: string): fs.Stats | undefined {
  if (out === "") refuse("--out", "The name is empty.", "Say where to write.");
  try {
    return fs.statSync(out);
  } catch (error) {
    const {code} = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR") refuse(out, "Part of this path is a file, not a folder.", "Choose another place.");
    if (code !== "ENOENT") throw error;
  }
}

/** Follows links as far as the path exists. */
function realPath(path: string): string {
  const full = resolve(path);
  return fs.existsSync(full) || dirname(full) === full
    ? fs.realpathSync(full)
    : join(realPath(dirname(full)), basename(full));
}

function readJson(path: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(fs.readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

function refuse(file: string, cause: string, remedy: string): never {
  throw new InputError({file, cause, remedy});
}
