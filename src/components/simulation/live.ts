/** Elements that follow a run. Each stays in place as the trials arrive, until its cell's `invalidation`. */

import {html} from "../dom.js";
import {figure, type FigureOptions, redraw} from "../figure.js";
import type {Run} from "./run.js";

export function liveFigure(run: Run, options: FigureOptions, invalidation: Promise<unknown>): HTMLElement {
  const card = figure(options);
  invalidation.then(run.subscribe(() => redraw(options.name)));
  return card;
}

export function liveText(run: Run, text: (run: Run) => string, invalidation: Promise<unknown>): HTMLElement {
  const span = html`<span></span>`;
  invalidation.then(run.subscribe(() => (span.textContent = text(run))));
  return span;
}

/** How far a run has come, with a button to pause it. */
export function runStatus(run: Run, name: string): HTMLElement {
  const bar = html<HTMLProgressElement>`<progress max=${run.trials} aria-label="Trials of ${name}"></progress>`;
  const words = html`<span></span>`;
  const toggle = () => (run.state === "running" ? run.pause() : run.resume());
  const button = html`<button type="button" class="screen-only" onclick=${toggle}></button>`;
  const status = html`<div class="run-status">${button}${bar}${words}</div>`;
  run.subscribe(({state, done, trials}) => {
    const action = state === "running" ? "Pause" : "Resume";
    status.dataset.state = state;
    bar.value = done;
    button.hidden = state !== "running" && state !== "paused";
    button.ariaLabel = `${action} ${name}`;
    if (button.textContent !== action) button.textContent = action;
    words.textContent =
      state === "failed"
        ? "This browser could not run the simulation, which needs Web Workers and WebAssembly SIMD."
        : `${done} of ${trials} trials, computed in this browser`;
  });
  return status;
}
