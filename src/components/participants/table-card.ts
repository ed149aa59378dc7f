import {csvFormatRows} from "npm:d3";
import {spreadsheetText} from "../../engine/tables/tsv.js";
import {html} from "../dom.js";
import {download} from "../download.js";
import type {TableOne} from "./table-one.js";

/** Table 1 in a card, from which it can be copied into a word processor as a table, or saved. */
export function tableOneCard(one: TableOne): HTMLElement | "" {
  if (!one.rows.length) return "";
  const lines = [one.header, ...one.rows].map((cells) => cells.map(spreadsheetText));
  const notes = one.notes.join(" ");
  const grid = drawGrid(one);
  const status = html`<span role="status"></span>`;
  const copy = () => {
    const page = html`<div>
      <p>Table 1. ${one.caption}</p>
      ${drawGrid(one)}
      <p>${notes}</p>
    </div>`;
    const fill = (event: ClipboardEvent) => {
      event.clipboardData?.setData("text/html", page.innerHTML);
      event.clipboardData?.setData("text/plain", lines.map((cells) => cells.join("\t")).join("\n"));
      event.preventDefault();
    };
    // The Clipboard API is not to be had on plain HTTP. Some browsers fire this event only with a selection.
    getSelection()?.selectAllChildren(grid);
    document.addEventListener("copy", fill);
    status.textContent = document.execCommand("copy") ? "Copied" : "Selected: now copy it";
    document.removeEventListener("copy", fill);
  };
  const save = () => download("table-1.csv", `\ufeff${csvFormatRows(lines)}\n`, "text/csv");
  return html`<div class="figure card" data-table="table-1">
    <div class="figure-head">
      <p class="figure-title">Table 1. ${one.caption}</p>
      <span class="figure-save">
        ${status}
        <button type="button" aria-label="Copy Table 1" onclick=${copy}>Copy</button>
        <button type="button" aria-label="Save Table 1 as CSV" onclick=${save}>CSV</button>
      </span>
    </div>
    <div class="scroller" tabindex="0" role="group" aria-label="Table 1">${grid}</div>
    ${notes ? html`<figcaption>${notes}</figcaption>` : ""}
  </div>`;
}

function drawGrid({header, rows}: TableOne): HTMLElement {
  const align = (column: number) => (column > 0 ? "numeric" : null);
  return html`<table>
    <thead>
      <tr>
        ${header.map((text, j) => html`<th scope="col" class=${align(j)}>${text}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (cells) =>
          html`<tr>
            ${cells.map((text, j) => html`<td class=${align(j)}>${text}</td>`)}
          </tr>`
      )}
    </tbody>
  </table>`;
}
