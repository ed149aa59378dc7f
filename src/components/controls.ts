import {html} from "./dom.js";
import {readChoice, writeChoice} from "./url.js";

/** An element for Framework's `view`, whose value lives in the address under its name. */
export interface Control<T> extends HTMLElement {
  readonly value: T;
  /** Sets the value as if the reader had. */
  choose(value: T): void;
}

export interface ChoiceOptions<T> {
  label: string;
  /** The value when the address has none. By default the first. */
  value?: T;
  format?: (value: T) => string;
  /** The value's text in the address. */
  key?: (value: T) => string;
}

/** One of `values`: buttons for a few short ones, otherwise a menu. Hidden when there is nothing to choose. */
export function choice<T>(name: string, values: readonly T[], options: ChoiceOptions<T>): Control<T> {
  const {label, value = values[0], format = String, key = String} = options;
  const labels = values.map((value) => format(value));
  const keys = values.map((value) => key(value));
  const widget = values.length <= 4 && labels.join("").length <= 34 ? buttons : menu;
  const {element, read, show} = widget(name, label, labels);
  element.hidden = values.length < 2;
  return bind(name, element, {
    fallback: value,
    key,
    parse: (text) => values[keys.indexOf(text)],
    read: () => values[read()],
    show: (value) => show(keys.indexOf(key(value)))
  });
}

/** A whole number from `min` to `max`. */
export function slider(
  name: string,
  [min, max]: readonly [number, number],
  {label, value = min}: {label: string; value?: number}
): Control<number> {
  const input: HTMLInputElement = html`<input type="range" name=${name} min=${min} max=${max} step="1" />`;
  const readout = html`<span class="readout" aria-hidden="true"></span>`;
  const element = html`<label class="control"
    ><span>${label}</span><span class="slider">${input}${readout}</span></label
  >`;
  element.hidden = min >= max;
  return bind(name, element, {
    fallback: value,
    key: String,
    parse: (text) => (/^\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined),
    read: () => input.valueAsNumber,
    show: (value) => (input.value = readout.textContent = String(value))
  });
}

/** Says on a control when the view does not depend on it. It still works, because other pages share its value. */
export function markIdle(control: HTMLElement, idle: boolean): void {
  control.classList.toggle("idle", idle);
}

interface Widget {
  element: HTMLElement;
  read(): number;
  show(index: number): void;
}

function buttons(name: string, label: string, labels: string[]): Widget {
  const inputs: HTMLInputElement[] = labels.map(() => html`<input type="radio" name=${name} />`);
  return {
    element: html`<form class="control">
      <span>${label}</span>
      <span class="buttons" role="radiogroup" aria-label=${label}
        >${inputs.map((input, i) => html`<label>${input}<span>${labels[i]}</span></label>`)}</span
      >
    </form>`,
    read: () => inputs.findIndex((input) => input.checked),
    show: (index) => inputs.forEach((input, i) => (input.checked = i === index))
  };
}

function menu(name: string, label: string, labels: string[]): Widget {
  const select: HTMLSelectElement = html`<select name=${name}></select>`;
  for (const text of labels) select.append(new Option(text));
  return {
    element: html`<label class="control"><span>${label}</span>${select}</label>`,
    read: () => select.selectedIndex,
    show: (index) => (select.selectedIndex = index)
  };
}

export interface Binding<T> {
  fallback: T;
  key(value: T): string;
  parse(text: string): T | undefined;
  read(): T;
  show(value: T): void;
}

/** Makes a control of any element that sends `input` events. */
export function bind<T>(
  name: string,
  element: HTMLElement,
  {fallback, key, parse, read, show}: Binding<T>
): Control<T> {
  const text = readChoice(name);
  let value = (text === null ? undefined : parse(text)) ?? fallback;
  if (value !== undefined) show(value);
  element.dataset.control = name;
  element.addEventListener("input", () => {
    show((value = read()));
    writeChoice(name, key(value));
  });
  const choose = (next: T) => {
    show(next);
    element.dispatchEvent(new Event("input", {bubbles: true}));
  };
  return Object.defineProperties(element, {value: {get: () => value}, choose: {value: choose}}) as Control<T>;
}
