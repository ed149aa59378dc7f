import type {Progress, RunProgress} from "../../engine/notice.js";

type Stream = Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">;

const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** The stream whose last line is a bar. */
let drawnOn: Stream | undefined;

/**
 * Shows progress as one bar on a terminal: of the whole run if that is known, and else of the stage. Elsewhere, as in a
 * log, it writes a line when a stage starts and then one every few seconds. Each hint is given once.
 */
export function showProgress(stream: Stream = process.stderr, now: () => number = Date.now): Progress {
  const interval = stream.isTTY ? 80 : 5000;
  const lastShown = new Map<string, number>();
  const hinted = new Set<string>();
  return (stage, done, total, run) => {
    if (run?.hint && !hinted.has(run.hint.text)) {
      hinted.add(run.hint.text);
      clearProgress();
      stream.write(`Hint: ${run.hint.text}\n`);
    }
    const last = lastShown.get(stage);
    const share = run?.share ?? done / total;
    if (done >= total) {
      lastShown.delete(stage);
      if (share >= 1 && (run || last !== undefined || stream.isTTY)) return clearProgress();
      if (run) return;
    } else if (last !== undefined && now() - last < interval) return;
    else lastShown.set(stage, now());
    const work = total > 1 ? `${stage} ${Math.floor(done)}/${total}` : stage;
    const left = timeLeft(run);
    if (!stream.isTTY) return void stream.write(`${work}${left && ` (${left} in all)`}\n`);
    const bar = "█".repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "░");
    stream.write(ERASE_LINE + `${bar} ${left && `${left} · `}${work}`.slice(0, (stream.columns || 80) - 1));
    drawnOn = stream;
  };
}

/** Erases the bar, if there is one, so that a message can take its line. */
export function clearProgress(): void {
  drawnOn?.write(ERASE_LINE);
  drawnOn = undefined;
}

/** As rough as the estimate is, and empty for the last few seconds. */
function timeLeft({secondsLeft: seconds}: Pick<RunProgress, "secondsLeft"> = {secondsLeft: 0}): string {
  if (seconds < 5) return "";
  if (seconds < 55) return `about ${5 * Math.round(seconds / 5)} s left`;
  if (seconds < 5400) return `about ${Math.round(seconds / 60)} min left`;
  return `about ${Math.round(seconds / 1800) / 2} h left`;
}
