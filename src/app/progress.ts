import type {Progress} from "../engine/notice.js";
import {withCode} from "../components/prose.js";

/** Draws the progress of a run on the bar and the two lines of text in `box`. */
export function progressIn(box: HTMLElement): Progress {
  const [bar, line, hint] = ["progress", "[data-stage]", "[data-hint]"].map((selector) => box.querySelector(selector)!);
  bar.removeAttribute("value");
  line.textContent = "Starting…";
  hint.replaceChildren();
  return (stage, done, total, run) => {
    if (run?.share === 1) return void (line.textContent = "Writing the pages…");
    bar.setAttribute("value", String(run?.share ?? done / total));
    line.textContent = run ? `${stage}: ${timeLeft(run.secondsLeft)} left in all` : stage;
    hint.replaceChildren(...withCode(run?.hint?.text ?? ""));
  };
}

/** The estimate is rough, and a figure that changed at every step would be hard to read. */
export function timeLeft(seconds: number): string {
  if (seconds < 5) return "a few seconds";
  return seconds < 88
    ? `about ${5 * Math.round(seconds / 5)} seconds`
    : `about ${Math.max(2, Math.round(seconds / 60))} minutes`;
}
