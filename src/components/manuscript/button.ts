import type {Manifest} from "../../engine/tables/manifest.js";
import {html} from "../dom.js";
import {download} from "../download.js";
import {toArchive} from "./archive.js";
import {type Texts, loadMaterials} from "./load.js";

/** Saves manuscript.zip. The tables behind its figures are fetched only then. */
export function manuscriptButton(manifest: Manifest, texts: Texts): HTMLElement {
  const status = html`<span role="status" class="muted"></span>`;
  const button = html<HTMLButtonElement>`<button type="button" id="save-manuscript">Save manuscript.zip</button>`;
  button.addEventListener("click", async () => {
    button.disabled = true;
    status.textContent = "Drawing the figures…";
    try {
      download("manuscript.zip", await toArchive(await loadMaterials(manifest, texts)), "application/zip");
      status.textContent = "Saved.";
    } catch (error) {
      status.textContent = `It could not be made: ${(error as Error).message}`;
      throw error;
    } finally {
      button.disabled = false;
    }
  });
  return html`<p class="screen-only">${button} ${status}</p>`;
}
