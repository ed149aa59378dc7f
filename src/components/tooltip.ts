import {pointer} from "npm:d3";
import {html} from "./dom.js";

export interface Pointing<T> {
  /** What lies at this place in the drawing. */
  find(x: number, y: number, target: Element): T | undefined;
  /** The lines of its tooltip. */
  describe(found: NoInfer<T>): string[];
  choose?(found: NoInfer<T>): void;
}

const REACH = 24;

let tip: HTMLElement | undefined;

/** Describes whatever the pointer is over, and chooses it on a click. */
export function pointable<T, E extends Element>(plot: E, {find, describe, choose}: Pointing<T>): E {
  const under = (event: Event) => find(...pointer(event, plot), event.target as Element);
  plot.addEventListener("pointermove", (event) => {
    const found = under(event);
    plot.classList.toggle("choosable", found !== undefined && choose !== undefined);
    if (found === undefined) hide();
    else show(describe(found), event as PointerEvent);
  });
  plot.addEventListener("pointerleave", hide);
  plot.addEventListener("click", (event) => {
    const found = under(event);
    if (found === undefined || !choose) return;
    hide();
    choose(found);
  });
  return plot;
}

/** A `find` for scattered points. */
export function nearest<T>(
  items: readonly T[],
  place: (item: T) => [number, number]
): (x: number, y: number) => T | undefined {
  return (x, y) => {
    let [found, least]: [T | undefined, number] = [undefined, REACH];
    for (const item of items) {
      const [px, py] = place(item);
      const distance = Math.hypot(px - x, py - y);
      if (distance < least) [found, least] = [item, distance];
    }
    return found;
  };
}

function show(lines: string[], {clientX, clientY}: PointerEvent): void {
  if (!tip) {
    tip = document.body.appendChild(html`<div class="tooltip screen-only" aria-hidden="true"></div>`);
    addEventListener("scroll", hide, {passive: true});
    addEventListener("keydown", hide);
  }
  tip.replaceChildren(...lines.map((line) => html`<div>${line}</div>`));
  tip.hidden = false;
  const left = Math.max(4, Math.min(clientX + 14, document.documentElement.clientWidth - tip.offsetWidth - 4));
  const top = clientY + 18 + tip.offsetHeight < innerHeight ? clientY + 18 : clientY - 12 - tip.offsetHeight;
  tip.style.translate = `${left}px ${top}px`;
}

function hide(): void {
  if (tip) tip.hidden = true;
}
