import {html} from "./dom.js";

export function callout(heading: string, text: string | Node, alert = false): HTMLElement {
  return html`<div class=${alert ? "callout alert" : "callout"}><strong>${heading}</strong> ${text}</div>`;
}

/** Messages and schemas mark keys and names with backticks. */
export function withCode(text: string): (string | HTMLElement)[] {
  return text.split(/`([^`\n]+)`/).map((part, i) => (i % 2 ? html`<code>${part}</code>` : part));
}

export interface Tile {
  label: string;
  value: string;
  note: string;
}

/** A row of headline numbers. */
export function tiles(items: readonly Tile[]): HTMLElement {
  const tile = ({label, value, note}: Tile) =>
    html`<div class="card">
      <dt>${label}</dt>
      <dd class="big">${value}</dd>
      <dd>${note}</dd>
    </div>`;
  return html`<dl class="tiles">${items.map(tile)}</dl>`;
}

/** A name in a table that sets a control, and then brings that control into view. */
export function chooser<T>(text: string, control: HTMLElement & {choose(value: T): void}, value: T): HTMLElement {
  const choose = () => {
    control.choose(value);
    control.querySelector<HTMLElement>("select, :checked")?.focus({preventScroll: true});
    control.scrollIntoView({block: "start"});
  };
  return html`<button type="button" class="link" onclick=${choose}>${text}</button>`;
}
