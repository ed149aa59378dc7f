import {html} from "../dom.js";
import {download} from "../download.js";

export interface PassageOptions {
  title: string;
  /** The name that it is saved under. */
  file: string;
  /** Sets it in a fixed-width face. */
  code?: boolean;
}

/** Text to take elsewhere, in a card with buttons that copy and save it. */
export function passage(text: string, {title, file, code = false}: PassageOptions): HTMLElement {
  const body = html`<div class="passage ${code ? "passage-code" : ""}" data-passage=${file}>${text}</div>`;
  const status = html`<span role="status"></span>`;
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = "Copied";
    } catch {
      // Plain HTTP has no clipboard, and a reader may refuse it.
      getSelection()!.selectAllChildren(body);
      status.textContent = "Selected";
    }
  };
  return html`<div class="figure card passage-card">
    <div class="figure-head">
      <p class="figure-title">${title}</p>
      <span class="figure-save">
        ${status}
        <button type="button" aria-label="Copy ${title}" onclick=${copy}>Copy</button>
        <button type="button" aria-label="Save ${title}" onclick=${() => download(file, text)}>Save</button>
      </span>
    </div>
    ${body}
  </div>`;
}
