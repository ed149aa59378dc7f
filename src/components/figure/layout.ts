import {FONT, type Theme} from "../theme.js";
import type {LegendEntry} from "./legend.js";

export interface Frame {
  width: number;
  theme: Theme;
  /** True when the drawing is for a file, which may hold more detail than a screen shows. */
  saved?: boolean;
  /** True when other panels stand in the same row. */
  beside?: boolean;
  /** How much of the width is for labels that serve the whole row. Only the row's first panel has any. */
  gutter?: number;
}

export interface Panel {
  title?: string;
  /** Returns a bare SVG: a Plot without its own title, caption or legend. */
  render(frame: Frame): Element;
}

export interface FigureOptions extends Partial<Pick<Panel, "render">> {
  /** Unique on its page: the name of the saved files, and the figure's `data-figure`. */
  name: string;
  title: string;
  subtitle?: string;
  /** How to read it. Shown on the page only. */
  caption?: string | Node;
  /** Leads from a summary to the page that has the detail. */
  link?: {href: string; text: string};
  legend?: (theme: Theme) => LegendEntry[];
  /** In place of `render`: several plots side by side, which wrap when narrower than `minPanelWidth`. */
  panels?: Panel[];
  minPanelWidth?: number;
  maxPanelWidth?: number;
  /** The room at the left, in a figure of this width, for labels that a row of panels shares. */
  gutter?: (width: number) => number;
  /** The rows that are drawn, for the CSV. */
  data: () => readonly object[];
}

export const PANEL_GAP = 20;

export interface Layout {
  width: number;
  /** The width of each column. */
  columns: number[];
  panels: {title?: string; gutter: number; plot: SVGSVGElement}[];
}

/** Draws each panel at its share of the width, in rows as even as they can be. */
export function layOut(options: FigureOptions, frame: Frame): Layout {
  const {panels = [{render: options.render!}], minPanelWidth = 280, maxPanelWidth = Infinity} = options;
  const gutter = options.gutter?.(frame.width) ?? 0;
  const room = frame.width - gutter + PANEL_GAP;
  const fitting = Math.max(1, Math.floor(room / (minPanelWidth + PANEL_GAP)));
  const count = Math.ceil(panels.length / Math.ceil(panels.length / fitting));
  const each = Math.min(maxPanelWidth, Math.floor(room / count) - PANEL_GAP);
  return {
    width: gutter + count * (each + PANEL_GAP) - PANEL_GAP,
    columns: Array.from({length: count}, (_, column) => (column === 0 ? gutter + each : each)),
    panels: panels.map(({title, render}: Panel, i) => {
      const own = i % count === 0 ? gutter : 0;
      const plot = render({...frame, width: own + each, gutter: own, beside: count > 1}) as SVGSVGElement;
      const label = title ? `${options.title}: ${title}` : options.title;
      return {title, gutter: own, plot: finish(plot, label, frame.theme)};
    })
  };
}

function finish(plot: SVGSVGElement, label: string, theme: Theme): SVGSVGElement {
  // Plot labels its groups, which ARIA forbids on an element without a role, and repeats a style sheet in each plot.
  for (const mark of plot.querySelectorAll("[aria-label]:not([role])")) {
    mark.setAttribute("data-mark", mark.getAttribute("aria-label")!);
    mark.removeAttribute("aria-label");
  }
  plot.querySelector("style")?.remove();
  if (!plot.hasAttribute("role")) plot.setAttribute("role", "img");
  if (!plot.hasAttribute("aria-label")) plot.setAttribute("aria-label", label);
  plot.setAttribute("font-family", FONT);
  plot.setAttribute("font-size", "12");
  plot.setAttribute("color", theme.foreground);
  return plot;
}
