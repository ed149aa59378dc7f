import {renameSync} from "node:fs";

/** How Windows refuses while an antivirus, an indexer or a sync client has a file open. */
const BUSY = ["EPERM", "EACCES", "EBUSY"];

/** The pauses between tries, in milliseconds. */
const PAUSES = [10, 40, 150, 400, 1000, 2000];

export type Move = (from: string, to: string) => void;

/** Tries again while the system is busy. It blocks, so that no signal handler runs in the middle of a replacement. */
export function patiently<T>(operation: () => T): T {
  for (const pause of PAUSES) {
    try {
      return operation();
    } catch (error) {
      if (!BUSY.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return operation();
}

/** Some moves could be neither finished nor taken back, so files lie where they were moved to. */
export class HalfMoved extends Error {}

/** Lends `work` a way to move files. If it fails, every move is taken back. */
export function allOrNothing(work: (move: Move) => void): void {
  const made: [from: string, to: string][] = [];
  try {
    work((from, to) => (patiently(() => renameSync(from, to)), made.push([from, to])));
  } catch (error) {
    try {
      for (const [from, to] of made.reverse()) patiently(() => renameSync(to, from));
    } catch {
      throw new HalfMoved((error as Error).message, {cause: error});
    }
    throw error;
  }
}
