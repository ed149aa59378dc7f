import {ascending, descending, range} from "npm:d3";
import {html} from "./dom.js";
import {download, toCsv} from "./download.js";
import {formatCount} from "./format.js";

export interface TableColumn<R> {
  label: string;
  value: (row: R) => string | Node;
  /** Aligns it to the right. */
  numeric?: boolean;
  /** With this, a click on the heading sorts the rows by it. Rows without a value come last. */
  sort?: (row: R) => number | string | null;
}

export interface TableOptions<R> {
  /** The name of the saved CSV, and the table's `data-table`. */
  name: string;
  title: string;
  subtitle?: string;
  columns: TableColumn<R>[];
  /** The rows shown at first. The CSV has them all. */
  limit?: number;
  /** With this, a search box keeps the rows whose text holds every word that is typed. */
  search?: (row: R) => string;
}

const MORE_ROWS = 200;

/** A titled card with a table that scrolls by itself when it is too wide. */
export function table<R extends object>(rows: readonly R[], options: TableOptions<R>): HTMLElement {
  const {name, title, subtitle, columns, limit = 10, search} = options;
  const body: HTMLTableSectionElement = html`<tbody></tbody>`;
  const more: HTMLButtonElement = html`<button type="button" class="more" onclick=${() => show(MORE_ROWS)}></button>`;
  const status = html`<p class="figure-subtitle" role="status"></p>`;
  // Both are positions in `rows`.
  let order = range(rows.length);
  let kept = order;
  let matches: (position: number) => boolean = () => true;

  const show = (count: number) => {
    for (const position of kept.slice(body.rows.length, body.rows.length + count)) {
      const line = body.insertRow();
      for (const column of columns) {
        const cell = line.insertCell();
        cell.append(column.value(rows[position]));
        if (column.numeric) cell.className = "numeric";
      }
    }
    more.hidden = body.rows.length === kept.length;
    more.textContent = `Show more (${formatCount(body.rows.length)} of ${formatCount(kept.length)} shown)`;
  };
  const showAfresh = () => {
    kept = order.filter(matches);
    status.textContent = kept.length === 0 && rows.length > 0 ? "No row matches." : "";
    body.replaceChildren();
    show(limit);
  };

  let texts: string[] | undefined;
  const find = ({target}: Event) => {
    const words = (target as HTMLInputElement).value.toLowerCase().split(/\s+/);
    texts ??= rows.map((row) => search!(row).toLowerCase());
    matches = (position) => words.every((word) => texts![position].includes(word));
    showAfresh();
  };
  const headings = columns.map(({label, numeric, sort}) => {
    const resort = () => {
      const rising = heading.ariaSort !== "ascending";
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
      order = orderOf(rows.map(sort!), rising);
      showAfresh();
    };
    const content = sort ? html`<button type="button" class="link" onclick=${resort}>${label}</button>` : label;
    const heading: HTMLElement = html`<th scope="col" class=${numeric ? "numeric" : null}>${content}</th>`;
    return heading;
  });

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
    ${search ? html`<input class="search" type="search" placeholder="Search" aria-label="Search ${title}" oninput=${find} />` : ""}
    <div class="scroller" tabindex="0" role="group" aria-label=${title}>
      <table>
        <thead>
          <tr>
            ${headings}
          </tr>
        </thead>
        ${body}
      </table>
    </div>
    ${search ? status : ""} ${more}
  </div>`;
}

/** The positions of these keys, sorted. Ties keep their order, and missing keys come last either way. */
export function orderOf(keys: readonly (number | string | null)[], rising: boolean): number[] {
  const compare = rising ? ascending : descending;
  const lacks = (position: number) => +(keys[position] === null || Number.isNaN(keys[position]));
  return range(keys.length).sort(
    (a, b) => lacks(a) - lacks(b) || compare(keys[a] ?? undefined, keys[b] ?? undefined) || 0
  );
}
