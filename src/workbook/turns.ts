import {linkSync, mkdirSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import {isRunning} from "../host/node/output/scratch.js";
import {ROOT} from "./settings.js";

const PAUSE = 25;

/**
 * Runs `work` while no other process of this workbook does. A preview starts all of a page's loaders at once, and each
 * would decompose every scan before another had put it in the cache.
 */
export async function inTurn<T>(workbook: string, work: () => Promise<T>): Promise<T> {
  const folder = join(workbook, ROOT, ".observablehq");
  const [turn, claim] = ["turn", `turn-${process.pid}`].map((name) => join(folder, name));
  mkdirSync(folder, {recursive: true});
  while (!take(turn, claim)) await setTimeout(PAUSE);
  try {
    return await work();
  } finally {
    rmSync(turn, {force: true});
  }
}

/** A link appears with its contents or not at all, so the holder's id can always be read. */
function take(turn: string, claim: string): boolean {
  writeFileSync(claim, String(process.pid));
  try {
    linkSync(claim, turn);
    return true;
  } catch (error) {
    // On a disk without links the loaders overlap, which costs only time.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") return true;
    if (isAbandoned(turn)) rmSync(turn, {force: true});
    return false;
  } finally {
    rmSync(claim);
  }
}

function isAbandoned(turn: string): boolean {
  try {
    const holder = Number(readFileSync(turn, "utf8"));
    return holder === process.pid || !isRunning(holder);
  } catch {
    return false;
  }
}
