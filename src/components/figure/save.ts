import {max, sum} from "npm:d3";
import {svg} from "../dom.js";
import {FONT, light as theme} from "../theme.js";
import {type FigureOptions, PANEL_GAP, layOut} from "./layout.js";
import {drawLegend} from "./legend.js";
import {clip, wrap} from "./text.js";

const MARGIN = 24;
const BARE_MARGIN = 4;
const PNG_SCALE = 4;
/** Safari draws nothing on a canvas of more pixels than this. */
const CANVAS_PIXELS = 4096 ** 2;

let credit = {source: "", warning: ""};

/** Sets the line at the foot of every figure that this page saves. Even a bare figure keeps the warning. */
export function creditFigures(source: string, warning = ""): void {
  credit = {source, warning};
}

/**
 * The figure drawn afresh as one SVG, with its title and legend, and on white whatever the reader's theme. A `bare` one
 * is for a manuscript, where a caption takes the title's place.
 */
export function standalone(options: FigureOptions, room: number, {bare = false} = {}): SVGSVGElement {
  const {width, columns, panels} = layOut(options, {width: room, theme, saved: true});
  const parts: Node[] = [];
  let y = 0;
  const write = (text: string, size: number, weight: number, fill: string) => {
    for (const line of wrap(text, width, size, weight)) {
      parts.push(svg`<text y=${y + size} font-size=${size} font-weight=${weight} fill=${fill}>${line}</text>`);
      y += Math.round(size * 1.4);
    }
  };
  const place = (plot: SVGSVGElement, x: number, top: number) => {
    plot.setAttribute("overflow", "visible");
    parts.push(svg`<g transform="translate(${x},${top})">${plot}</g>`);
    return Number(plot.getAttribute("height"));
  };

  if (!bare) {
    write(options.title, 17, 600, theme.foreground);
    write(options.subtitle ?? "", 13, 400, theme.muted);
    y += 10;
  }
  const entries = options.legend?.(theme) ?? [];
  if (entries.length > 0) y += place(drawLegend(entries, width, theme), 0, y) + 8;
  for (let start = 0; start < panels.length; start += columns.length) {
    const heights = panels.slice(start, start + columns.length).map(({title, gutter, plot}, column) => {
      const x = sum(columns.slice(0, column)) + column * PANEL_GAP;
      if (!title) return place(plot, x, y);
      const heading = clip(title, columns[column] - gutter, 14);
      parts.push(svg`<text x=${x + gutter} y=${y + 14} font-size="13" font-weight="600">${heading}</text>`);
      return 22 + place(plot, x, y + 22);
    });
    y += max(heights)! + 12;
  }
  write([!bare && credit.source, credit.warning].filter(Boolean).join(" · "), 11, 400, theme.muted);

  const margin = bare ? BARE_MARGIN : MARGIN;
  const [outerWidth, outerHeight] = [width + 2 * margin, Math.ceil(y) + 2 * margin];
  const root = svg<SVGSVGElement>`<svg width=${outerWidth} height=${outerHeight} viewBox="0 0 ${outerWidth} ${outerHeight}"
    font-family=${FONT} fill=${theme.foreground}>
    <title>${options.title}</title>
    <rect width=${outerWidth} height=${outerHeight} fill=${theme.background} />
    <g transform="translate(${margin},${margin})">${parts}</g>
  </svg>`;
  for (const part of root.querySelectorAll("[data-mark=tip], .screen-only")) part.remove();
  return root;
}

export function toSvg(root: SVGSVGElement): string {
  const text = new XMLSerializer().serializeToString(root).replaceAll("var(--plot-background)", theme.background);
  // XML has no way to write most control characters, which a name may hold.
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

export async function toPng(root: SVGSVGElement, wanted = PNG_SCALE): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(toSvg(root))}`;
  await image.decode();
  const scale = Math.min(wanted, Math.sqrt(CANVAS_PIXELS / (image.width * image.height)));
  const pixels = (length: number) => Math.floor(length * scale + 1e-6);
  const canvas = new OffscreenCanvas(pixels(image.width), pixels(image.height));
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({type: "image/png"});
}
