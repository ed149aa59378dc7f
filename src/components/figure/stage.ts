/** When figures are drawn: those in view at once, and the rest one a frame, so that a control answers quickly. */

import {html} from "../dom.js";
import {type Theme, dark, light} from "../theme.js";

export type Draw = (width: number, theme: Theme) => (Node | string)[];

/** What a figure hands to its successor, which can then take its place without the page jumping. */
interface Place {
  width: number;
  height: number;
  inView: boolean;
}

interface Staged {
  place: Place;
  draw(): void;
  retire(): void;
}

/** The newest figure of each name. */
const staged = new Map<string, Staged>();
const waiting = new Set<Staged>();

let darkScheme: MediaQueryList | undefined;
let printing = false;
let working = false;

/** The elements that hold a figure's drawing, and keep it at their width and in the reader's theme. */
export function stage(name: string, draw: Draw): HTMLElement[] {
  darkScheme ??= watchTheme();
  const previous = staged.get(name);
  previous?.retire();
  const place = previous?.place ?? {width: 0, height: 0, inView: true};
  const body = html`<div class="figure-body" style="min-height: ${place.height}px"></div>`;
  // An empty ruler is watched rather than the body, whose height changes with each drawing.
  const ruler = html`<div></div>`;
  const size = new ResizeObserver(([{contentRect}]) => {
    const width = Math.floor(contentRect.width);
    if (width === 0 || width === place.width || printing) return;
    place.width = width;
    figure.draw();
  });
  const view = new IntersectionObserver((entries) => (place.inView = entries.at(-1)!.isIntersecting));
  const figure: Staged = {
    place,
    draw() {
      waiting.delete(figure);
      if (place.width === 0) return;
      body.replaceChildren(...draw(place.width, darkScheme!.matches && !printing ? dark : light));
      body.removeAttribute("style");
      afterPaint(() => (place.height = body.offsetHeight || place.height));
    },
    retire() {
      waiting.delete(figure);
      size.disconnect();
      view.disconnect();
    }
  };
  staged.set(name, figure);
  size.observe(ruler);
  view.observe(body);
  if (place.inView) figure.draw();
  else postpone(figure);
  return [ruler, body];
}

/** Draws a figure again for data that have grown. Its buttons stay in place, and so keep the keyboard's focus. */
export function redraw(name: string): void {
  staged.get(name)?.draw();
}

function postpone(figure: Staged): void {
  waiting.add(figure);
  if (!working) drawWaiting();
}

function drawWaiting(): void {
  working = waiting.size > 0;
  if (!working) return;
  afterPaint(() => {
    drawWaiting();
    const [next] = waiting;
    next?.draw();
  });
}

function afterPaint(task: () => void): void {
  requestAnimationFrame(() => setTimeout(task));
}

function watchTheme(): MediaQueryList {
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const redrawAll = () => staged.forEach(({draw}) => draw());
  scheme.addEventListener("change", redrawAll);
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      printing = type === "beforeprint";
      redrawAll();
    });
  }
  return scheme;
}
