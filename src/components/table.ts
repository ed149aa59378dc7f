import {html} from "./dom.js";
import {download, toCsv} from "./download.js";
import {formatCount} from "./format.js";

export interface TableColumn<R> {
  label: string;
  value: (row: R) => string | Node;
  /** Aligns it to the right. */
  numeric?: boolean;
}

export interface TableOptions<R> {
  /** The name of the saved CSV, and the table's `data-table`. */
  name: string;
  title: string;
  subtitle?: string;
  columns: TableColumn<R>[];
  /** The rows shown at first. The CSV has them all. */
  limit?: number;
}

const MORE_ROWS = 200;

/** A titled card with a table that scrolls by itself when it is too wide. */
export function table<R extends object>(rows: readonly R[], options: TableOptions<R>): HTMLElement {
  const {name, title, subtitle, columns, limit = 10} = options;
  const align = ({numeric}: TableColumn<R>) => (numeric ? "numeric" : null);
  const body: HTMLTableSectionElement = html`<tbody></tbody>`;
  const more: HTMLButtonElement = html`<button type="button" class="more" onclick=${() => show(MORE_ROWS)}></button>`;
  const show = (count: number) => {
    for (const row of rows.slice(body.rows.length, body.rows.length + count)) {
      const line = body.insertRow();
      for (const column of columns) {
        const cell = line.insertCell();
        cell.append(column.value(row));
        if (column.numeric) cell.className = "numeric";
      }
    }
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${formatCount(body.rows.length)} of ${formatCount(rows.length)} shown)`;
  };
  show(limit);
  const save = () => download(`${name}.csv`, `\ufeff${toCsv(rows)}`, "text/csv");
  return html`<div class="figure card" data-table=${name}>
    <div class="figure-head">
      <p class="figure-title">${title}</p>
      <span class="figure-save"
        ><button type="button" aria-label="Save ${title} as CSV" onclick=${save}>CSV</button></span
      >
    </div>
    ${subtitle ? html`<p class="figure-subtitle">${subtitle}</p>` : ""}
    <div class="scroller" tabindex="0" role="group" aria-label=${title}>
      <table>
        <thead>
          <tr>
            ${columns.map((column) => html`<th scope="col" class=${align(column)}>${column.label}</th>`)}
          </tr>
        </thead>
        ${body}
      </table>
    </div>
    ${more}
  </div>`;
}
