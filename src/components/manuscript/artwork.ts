import type {FigureOptions} from "../figure.js";
import {standalone, toPng, toSvg} from "../figure/save.js";
import {DOTS_PER_INCH, withResolution} from "./png.js";

/** The widths of one column and of two, in millimetres, which most journals accept. */
export const COLUMN_WIDTHS = {1: 89, 2: 183};

const MM_PER_INCH = 25.4;
/** This prints the figures' 12-pixel text at 7 points. */
const PIXELS_PER_MM = ((12 / 7) * 72) / MM_PER_INCH;

export interface Artwork {
  svg: string;
  png: Uint8Array;
}

/** A figure without its title, exactly as wide as so many columns. */
export async function artwork(options: FigureOptions, columns: 1 | 2): Promise<Artwork> {
  const millimetres = COLUMN_WIDTHS[columns];
  const root = standalone(options, Math.floor(millimetres * PIXELS_PER_MM), {bare: true});
  const [width, height] = ["width", "height"].map((side) => Number(root.getAttribute(side)));
  const dots = Math.round((millimetres / MM_PER_INCH) * DOTS_PER_INCH);
  const png = withResolution(new Uint8Array(await (await toPng(root, dots / width)).arrayBuffer()));
  root.setAttribute("width", `${millimetres}mm`);
  root.setAttribute("height", `${((millimetres * height) / width).toFixed(2)}mm`);
  return {svg: toSvg(root), png};
}
