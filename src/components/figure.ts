import {html} from "./dom.js";
import {download, toCsv} from "./download.js";
import {type FigureOptions, type Layout, layOut} from "./figure/layout.js";
import {drawLegend} from "./figure/legend.js";
import {standalone, toPng, toSvg} from "./figure/save.js";
import {stage} from "./figure/stage.js";

export type {FigureOptions, Frame, Panel} from "./figure/layout.js";
export type {LegendEntry} from "./figure/legend.js";
export {redraw} from "./figure/stage.js";

/** A figure saved from a phone is still wide enough for a page. */
const SAVED_WIDTH = 720;

const described = new WeakMap<Element, FigureOptions>();

/** What a card was made from, so that it can be drawn again at another width. */
export function optionsOf(card: Element): FigureOptions {
  return described.get(card)!;
}

/** A titled card that draws at the width it is given, follows the theme, and saves as SVG, PNG and CSV. */
export function figure(options: FigureOptions): HTMLElement {
  const {name, title, subtitle, caption, legend, link, data} = options;
  let shownWidth = 0;
  const drawing = stage(name, (width, theme) => {
    const entries = legend?.(theme) ?? [];
    shownWidth = width;
    return [entries.length > 0 ? drawLegend(entries, width, theme) : "", panelGrid(layOut(options, {width, theme}))];
  });
  const saved = () => standalone(options, Math.max(SAVED_WIDTH, shownWidth));
  const savers = {
    SVG: () => download(`${name}.svg`, toSvg(saved()), "image/svg+xml"),
    PNG: async () => download(`${name}.png`, await toPng(saved())),
    // The byte-order mark tells Excel that the text is UTF-8.
    CSV: () => download(`${name}.csv`, `\ufeff${toCsv(data())}`, "text/csv")
  };
  const card = html`<figure class="figure card" data-figure=${name} aria-label=${title}>
    <div class="figure-head">
      <p class="figure-title">${title}</p>
      <span class="figure-save">
        ${Object.entries(savers).map(
          ([kind, save]) =>
            html`<button type="button" aria-label="Save ${title} as ${kind}" onclick=${save}>${kind}</button>`
        )}
      </span>
    </div>
    ${subtitle ? html`<p class="figure-subtitle">${subtitle}</p>` : ""} ${drawing}
    ${caption ? html`<figcaption>${caption}</figcaption>` : ""}
    ${link ? html`<a class="figure-link" href=${link.href}>${link.text}</a>` : ""}
  </figure>`;
  described.set(card, options);
  return card;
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
