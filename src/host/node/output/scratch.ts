import {mkdirSync, mkdtempSync, readdirSync, rmSync} from "node:fs";
import {join} from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const inUse = new Set<string>();

/**
 * Lends `use` a new folder in `parent`, and removes it afterwards, on an interruption too. The name holds this
 * process's id, so that a later run can remove what a killed one left.
 */
export async function withScratch<T>(parent: string, prefix: string, use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(parent, {recursive: true});
  abandonedScratch(parent, prefix).forEach(remove);
  const folder = mkdtempSync(join(parent, `${prefix}${process.pid}-`));
  // The listeners stay for good: removing one would swallow a signal that had arrived, but was not yet handled.
  for (const signal of SIGNALS) if (!process.listeners(signal).includes(interrupt)) process.on(signal, interrupt);
  inUse.add(folder);
  try {
    return await use(folder);
  } finally {
    remove(folder);
    inUse.delete(folder);
  }
}

/** The scratch folders in `parent` whose process has ended. */
export function abandonedScratch(parent: string, prefix: string): string[] {
  return readdirSync(parent)
    .filter((name) => {
      const owner = name.startsWith(prefix) && /^(\d+)-\w{6}$/.exec(name.slice(prefix.length));
      return owner && !isRunning(+owner[1]);
    })
    .map((name) => join(parent, name));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

function interrupt(signal: NodeJS.Signals): void {
  inUse.forEach(remove);
  for (const each of SIGNALS) process.off(each, interrupt);
  process.kill(process.pid, signal);
}

function remove(folder: string): void {
  try {
    rmSync(folder, {recursive: true, force: true, maxRetries: 3});
  } catch {
    // Another user's leftovers, or files that are still open, must not fail the run.
  }
}
