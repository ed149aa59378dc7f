import {mkdirSync, mkdtempSync, readdirSync, rmSync} from "node:fs";
import {join} from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What to do when the process is interrupted, latest last. */
const cleanups = new Set<() => void>();

/** Scratch folders that hold the only copy of something. */
const spared = new Set<string>();

/**
 * Lends `use` a new folder in `parent`, and removes it afterwards, on an interruption too. The name holds this
 * process's id, so that a later run can remove what a killed one left.
 */
export async function withScratch<T>(parent: string, prefix: string, use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(parent, {recursive: true});
  abandonedScratch(parent, prefix).forEach(remove);
  const folder = mkdtempSync(join(parent, `${prefix}${process.pid}-`));
  const cleanup = () => spared.has(folder) || remove(folder);
  const forget = onInterrupt(cleanup);
  try {
    return await use(folder);
  } finally {
    cleanup();
    forget();
  }
}

/** Keeps a scratch folder when its work ends. */
export function spare(folder: string): void {
  spared.add(folder);
}

/** Runs `cleanup` if the process is interrupted, unless the function that comes back is called first. */
export function onInterrupt(cleanup: () => void): () => void {
  // The listeners stay for good: removing one would swallow a signal that had arrived, but was not yet handled.
  for (const signal of SIGNALS) if (!process.listeners(signal).includes(interrupt)) process.on(signal, interrupt);
  cleanups.add(cleanup);
  return () => void cleanups.delete(cleanup);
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

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

function interrupt(signal: NodeJS.Signals): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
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
