import {format} from "npm:d3";
import {fromArrow} from "../../engine/tables/arrow.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {type RowOf, type TableName, type TableSchema, schemas, tableNames} from "../../engine/tables/schema.js";
import {toTsv} from "../../engine/tables/tsv.js";
import {html} from "../dom.js";
import {withCode} from "../prose.js";
import {download} from "../download.js";
import {plural} from "../format.js";
import {tableFiles} from "./files.js";

const formatBytes = (size: number) => format(".2~s")(size).replace(/([a-z]?)$/i, " $1B");

/** The app builds its pages before there are tables, so they do not know the sizes. */
const sizeNote = (name: TableName) => (tableFiles[name].size > 0 ? ` · ${formatBytes(tableFiles[name].size)}` : "");

/** Every table that has rows, with its columns and a button for each format. */
export function tableDownloads({tables}: Manifest): HTMLElement {
  const entry = (name: TableName) =>
    html`<li data-download=${name}>
      <div class="download-head">
        <span><strong>${name}</strong> <small>${plural(tables[name], "row")}${sizeNote(name)}</small></span>
        <span class="download-buttons screen-only">${saveButton(name, "Arrow")} ${saveButton(name, "TSV")}</span>
      </div>
      <div>${withCode(schemas[name].about)}</div>
      <details class="screen-only">
        <summary>Columns</summary>
        <dl class="facts">
          ${Object.entries(schemas[name].columns).map(
            ([column, [, meaning]]) =>
              html`<div>
                <dt><code>${column}</code></dt>
                <dd>${withCode(meaning)}</dd>
              </div>`
          )}
        </dl>
      </details>
    </li>`;
  return html`<ul class="card downloads">
    ${tableNames.filter((name) => tables[name] > 0).map(entry)}
  </ul>`;
}

export function manifestButton(manifest: Manifest): HTMLElement {
  const save = () => download("manifest.json", `${JSON.stringify(manifest, null, 2)}\n`, "application/json");
  return html`<button type="button" class="screen-only" onclick=${save}>Save manifest.json</button>`;
}

function saveButton(name: TableName, kind: "Arrow" | "TSV"): HTMLElement {
  const save = async () => {
    const bytes = new Uint8Array(await tableFiles[name].arrayBuffer());
    if (kind === "Arrow") return download(`${name}.arrow`, bytes, "application/vnd.apache.arrow.file");
    const text = toTsv<TableSchema>(schemas[name], fromArrow<RowOf<TableSchema>>(bytes));
    download(`${name}.tsv`, text, "text/tab-separated-values");
  };
  return html`<button type="button" aria-label="Save ${name} as ${kind}" onclick=${save}>${kind}</button>`;
}
