import {cumsum, range, rgb, sort} from "npm:d3";
import {packedIndex} from "../engine/linalg/packed.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {drawing} from "./chart.js";
import type {FigureOptions, Frame, LegendEntry} from "./figure.js";
import {clip, labelRoom} from "./figure/text.js";
import type {ColorScale} from "./scale.js";
import type {Theme} from "./theme.js";
import {pointable} from "./tooltip.js";

/** A run of rows or of columns, such as a system's nodes. */
export type Band = Manifest["systems"][number];

export interface Matrix {
  /** Positions in `values`, in the order in which they are drawn. */
  rows: readonly number[];
  columns: readonly number[];
  /** A packed symmetric matrix; NaN is missing. */
  values: ArrayLike<number>;
  scale: ColorScale;
  describe(i: number, j: number): string[];
  choose?(i: number, j: number): void;
}

/** On a screen, a larger matrix has neighbouring rows averaged. */
const SCREEN_PIXELS = 512;
const SHADES = 255;
const LABEL_SIZE = 11;
const LINE = 12;
const LEADER = 12;
const USUAL_SIZE = 480;

/** The options of a figure whose panels are `matrixPlot`s. They grow until every system can be named. */
export function matrixLayout(
  systems: readonly Band[]
): Pick<FigureOptions, "gutter" | "minPanelWidth" | "maxPanelWidth"> {
  const names = systems.map(({name}) => name);
  const gutter = (width: number) => LEADER + labelRoom(names, Math.min(170, width * 0.32), LABEL_SIZE);
  const needed = systems.length * LINE + 1;
  return needed <= USUAL_SIZE
    ? {gutter, minPanelWidth: Math.max(210, needed), maxPanelWidth: USUAL_SIZE}
    : {
        gutter: (width) => gutter(width * 0.55),
        minPanelWidth: Infinity,
        maxPanelWidth: Math.max(USUAL_SIZE, needed / 2) + 200
      };
}

/** The legend's entry for missing edges, if any of these matrices has one. */
export function missingEntry({faint}: Theme, matrices: readonly ArrayLike<number>[]): LegendEntry[] {
  const lacks = (values: ArrayLike<number>) => Array.prototype.some.call(values, Number.isNaN);
  return matrices.some(lacks) ? [{label: "Missing", color: faint}] : [];
}

/** A matrix as one image, with its systems ruled, and named in the gutter: or, if they are many, on both sides. */
export function matrixPlot(frame: Frame, matrix: Matrix, systems: readonly Band[]): SVGSVGElement {
  const {width, theme, gutter: left = 0, beside} = frame;
  const fit = (size: number, sides: number) => Math.ceil(systems.length / sides) * LINE <= size;
  const sides = left > 0 && !beside && !fit(width - left - 1, 1) && fit(width - 2 * left - 1, 2) ? 2 : 1;
  const size = width - sides * left - 1;
  const ends = cumsum(systems, ({nodes}) => nodes).map((end, _, all) => (end / all.at(-1)!) * size);
  const middles = Array.from(ends, (end, s) => (end + (ends[s - 1] ?? 0)) / 2);
  const root = drawing(width, size + 2);
  const body = root.append("g").attr("transform", `translate(${left},1)`);
  body.append(() => matrixImage(frame, matrix, size, size));
  body
    .append("path")
    .attr("d", [0, ...ends].map((at) => `M0,${at.toFixed(1)}H${size}M${at.toFixed(1)},0V${size}`).join(""))
    .attr("stroke", theme.foreground)
    // Rules that lie close would grey out the edges between them.
    .attr("stroke-opacity", Math.min(0.35, size / systems.length / 50))
    .attr("stroke-width", 0.6)
    .attr("pointer-events", "none");
  if (left === 0) return root.node()!;

  const all = fit(size, sides) ? range(systems.length) : largestApart(systems, middles);
  for (const side of range(sides)) {
    const named = all.filter((_, k) => k % sides === side);
    const places = spread(
      named.map((s) => middles[s]),
      LINE,
      size
    );
    const out = (distance: number) => (side === 0 ? -distance : size + distance);
    body
      .append("path")
      .attr("d", named.map((s, k) => `M${out(9)},${places[k]}L${out(3)},${middles[s]}H${out(0)}`).join(""))
      .attr("fill", "none")
      .attr("stroke", theme.faint);
    body
      .append("g")
      .attr("class", "systems")
      .attr("font-size", LABEL_SIZE)
      .attr("text-anchor", side === 0 ? "end" : "start")
      .selectAll()
      .data(named)
      .join("text")
      .attr("x", out(11))
      .attr("y", (_, k) => places[k] + 4)
      .text((s) => clip(systems[s].name, left - LEADER, LABEL_SIZE));
  }
  return root.node()!;
}

/** Where there are more systems than lines: the largest ones whose names can stand at their own rows. */
function largestApart(systems: readonly Band[], middles: readonly number[]): number[] {
  const named: number[] = [];
  for (const s of sort(range(systems.length), (s) => -systems[s].nodes)) {
    if (named.every((other) => Math.abs(middles[s] - middles[other]) >= LINE)) named.push(s);
  }
  return sort(named);
}

/** Moves ascending positions as little as will put `gap` between them, within 0 to `size`. */
function spread(positions: readonly number[], gap: number, size: number): number[] {
  const down = [...positions];
  const up = [...positions];
  const last = positions.length - 1;
  for (let k = 1; k <= last; ++k) down[k] = Math.max(down[k], down[k - 1] + gap);
  for (let k = last - 1; k >= 0; --k) up[k] = Math.min(up[k], up[k + 1] - gap);
  return positions.map((_, k) =>
    Math.max((k + 0.5) * gap, Math.min(size - (last - k + 0.5) * gap, (down[k] + up[k]) / 2))
  );
}

/** The entries as an SVG image at the origin, which names the edge under the pointer. */
export function matrixImage(frame: Frame, matrix: Matrix, width: number, height: number): SVGImageElement {
  const {rows, columns, describe, choose} = matrix;
  // Without smoothing, an image near its own size would drop or double whole rows.
  const crisp = frame.saved || width * devicePixelRatio >= 2 * columns.length;
  const image = drawing(width, height)
    .append("image")
    .attr("width", width)
    .attr("height", height)
    .attr("preserveAspectRatio", "none")
    // Viewers that know only SVG 1.1 read the attribute, and browsers the style.
    .attr("image-rendering", crisp ? "optimizeSpeed" : null)
    .style("image-rendering", crisp ? "pixelated" : "auto")
    .attr("xlink:href", paint(frame, matrix))
    .node()!;
  const pick = (items: readonly number[], share: number) =>
    items[Math.max(0, Math.min(items.length - 1, Math.floor(share * items.length)))];
  return pointable(image, {
    find: (x, y) => [pick(rows, y / height), pick(columns, x / width)],
    describe: ([i, j]) => describe(i, j),
    choose: choose && (([i, j]) => choose(i, j))
  });
}

function paint({theme, saved}: Frame, {rows, columns, values, scale}: Matrix): string {
  const run = saved ? 1 : Math.ceil(Math.max(rows.length, columns.length) / SCREEN_PIXELS);
  const [width, height] = [Math.ceil(columns.length / run), Math.ceil(rows.length / run)];
  const sums = new Float64Array(width * height);
  const counts = new Uint16Array(width * height);
  const targets = Int32Array.from(columns, (_, c) => Math.floor(c / run));
  for (let r = 0; r < rows.length; ++r) {
    const start = Math.floor(r / run) * width;
    for (let c = 0; c < columns.length; ++c) {
      const value = values[packedIndex(rows[r], columns[c])];
      if (Number.isNaN(value)) continue;
      sums[start + targets[c]] += value;
      ++counts[start + targets[c]];
    }
  }
  const colors = palette(scale.ramp(theme));
  const [missing] = toPixels([theme.faint]);
  const picture = new ImageData(width, height);
  const pixels = new Uint32Array(picture.data.buffer);
  for (let p = 0; p < pixels.length; ++p) {
    pixels[p] = counts[p] === 0 ? missing : colors[Math.round(scale.position(sums[p] / counts[p]) * (SHADES - 1))];
  }
  const canvas = Object.assign(document.createElement("canvas"), {width, height});
  canvas.getContext("2d", {willReadFrequently: true})!.putImageData(picture, 0, 0);
  return canvas.toDataURL();
}

const palettes = new Map<(t: number) => string, Uint32Array>();

function palette(ramp: (t: number) => string): Uint32Array {
  if (!palettes.has(ramp)) palettes.set(ramp, toPixels(range(SHADES).map((shade) => ramp(shade / (SHADES - 1)))));
  return palettes.get(ramp)!;
}

function toPixels(colors: string[]): Uint32Array {
  const channels = colors.map((color) => rgb(color)).flatMap(({r, g, b}) => [r, g, b, 255]);
  return new Uint32Array(Uint8ClampedArray.from(channels).buffer);
}
