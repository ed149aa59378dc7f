import type {Progress} from "../engine/notice.js";

type Stream = Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">;

const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** The stream whose last line is a bar. */
let drawnOn: Stream | undefined;

/**
 * Shows progress as one bar on a terminal. Elsewhere, as in a log, it writes a line when a stage starts and then one
 * every few seconds.
 */
export function showProgress(stream: Stream = process.stderr, now: () => number = Date.now): Progress {
  const interval = stream.isTTY ? 80 : 5000;
  const lastShown = new Map<string, number>();
  return (stage, done, total) => {
    const last = lastShown.get(stage);
    if (done >= total) {
      lastShown.delete(stage);
      if (last !== undefined || stream.isTTY) return clearProgress();
    } else if (last !== undefined && now() - last < interval) return;
    else lastShown.set(stage, now());
    const count = total > 1 ? ` ${Math.floor(done)}/${total}` : "";
    if (!stream.isTTY) return void stream.write(`${stage}${count}\n`);
    const bar = "█".repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
    stream.write(ERASE_LINE + `${bar} ${stage}${count}`.slice(0, (stream.columns || 80) - 1));
    drawnOn = stream;
  };
}

/** Erases the bar, if there is one, so that a message can take its line. */
export function clearProgress(): void {
  drawnOn?.write(ERASE_LINE);
  drawnOn = undefined;
}
