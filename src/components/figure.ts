import {html} from "./dom.js";
import {download, toCsv} from "./download.js";
import {type FigureOptions, type Layout, layOut} from "./figure/layout.js";
import {drawLegend} from "./figure/legend.js";
import {standalone, toPng, toSvg} from "./figure/save.js";
import {dark, light} from "./theme.js";

export type {FigureOptions, Frame, Panel} from "./figure/layout.js";
export type {LegendEntry} from "./figure/legend.js";

/** A figure saved from a phone is still wide enough for a page. */
const SAVED_WIDTH = 720;

/** The newest figure of each name. Its successor is drawn at once at its width, so that the page does not jump. */
const shown = new Map<string, {width: number; draw(): void; observer: ResizeObserver}>();

let darkScheme: MediaQueryList | undefined;
let printing = false;

/** A titled card that draws at the width it is given, follows the theme, and saves as SVG, PNG and CSV. */
export function figure(options: FigureOptions): HTMLElement {
  const {name, title, subtitle, caption, legend, data} = options;
  darkScheme ??= watchTheme();
  const body = html`<div class="figure-body"></div>`;
  const previous = shown.get(name);
  previous?.observer.disconnect();

  const state = {
    width: previous?.width ?? 0,
    draw() {
      const {width} = state;
      if (width === 0) return;
      const theme = darkScheme!.matches && !printing ? dark : light;
      const entries = legend?.(theme) ?? [];
      body.replaceChildren(
        entries.length > 0 ? drawLegend(entries, width, theme) : "",
        panelGrid(layOut(options, {width, theme}))
      );
    },
    // An empty ruler is watched rather than the body, whose height changes with each drawing.
    observer: new ResizeObserver(([{contentRect}]) => {
      const width = Math.floor(contentRect.width);
      if (width === 0 || width === state.width || printing) return;
      state.width = width;
      state.draw();
    })
  };
  const ruler = html`<div></div>`;
  shown.set(name, state);
  state.observer.observe(ruler);
  state.draw();

  const saved = () => standalone(options, Math.max(SAVED_WIDTH, state.width));
  const savers = {
    SVG: () => download(`${name}.svg`, toSvg(saved()), "image/svg+xml"),
    PNG: async () => download(`${name}.png`, await toPng(saved())),
    // The byte-order mark tells Excel that the text is UTF-8.
    CSV: () => download(`${name}.csv`, `\ufeff${toCsv(data())}`, "text/csv")
  };
  return html`<figure class="figure card" data-figure=${name} aria-label=${title}>
    <div class="figure-head">
      <p class="figure-title">${title}</p>
      <span class="figure-save">
        ${Object.entries(savers).map(
          ([kind, save]) =>
            html`<button type="button" aria-label="Save ${title} as ${kind}" onclick=${save}>${kind}</button>`
        )}
      </span>
    </div>
    ${subtitle ? html`<p class="figure-subtitle">${subtitle}</p>` : ""} ${ruler} ${body}
    ${caption ? html`<figcaption>${caption}</figcaption>` : ""}
  </figure>`;
}

/** Draws a figure again for data that have grown. Its buttons stay in place, and so keep the keyboard's focus. */
export function redraw(name: string): void {
  shown.get(name)?.draw();
}

/** Sizes are proportions, so that the panels shrink together on paper. */
function panelGrid({width, columns, panels}: Layout): HTMLElement {
  const style = {maxWidth: `${width}px`, gridTemplateColumns: columns.map((size) => `minmax(0, ${size}fr)`).join(" ")};
  const heading = (title: string, gutter: number) =>
    html`<p class="panel-title" style=${{marginLeft: `${(100 * gutter) / columns[0]}%`}}>${title}</p>`;
  return html`<div class="panels" style=${style}>
    ${panels.map(({title, gutter, plot}) => html`<div>${title ? heading(title, gutter) : ""}${plot}</div>`)}
  </div>`;
}

function watchTheme(): MediaQueryList {
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const redrawAll = () => shown.forEach(({draw}) => draw());
  scheme.addEventListener("change", redrawAll);
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      printing = type === "beforeprint";
      redrawAll();
    });
  }
  return scheme;
}
