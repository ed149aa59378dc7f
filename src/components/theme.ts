import {interpolateLab, lab, piecewise} from "npm:d3";
import type {Weighting} from "../engine/tables/schema.js";

/** Plain colours rather than CSS variables, so that a canvas and a saved figure can use them too. */
export interface Theme {
  background: string;
  foreground: string;
  /** For secondary text. */
  muted: string;
  /** For marks that are only context. */
  faint: string;
  /** For grids and empty cells. */
  faintest: string;
  /** After Okabe and Ito's palette, which colour-blind readers can tell apart. */
  categories: readonly string[];
  weighting: Record<Weighting, string>;
  positive: string;
  negative: string;
  warning: string;
  /** For what the reader has picked. */
  chosen: string;
  /** From 0 (near the background) to 1; lightness alone carries the order. */
  sequential: (t: number) => string;
  /** From 0 (negative) through 0.5 (near the background) to 1 (positive). */
  diverging: (t: number) => string;
}

const ramp = (...colors: string[]) => piecewise(interpolateLab, colors);

export const light: Theme = {
  background: "#ffffff",
  foreground: "#1b1e23",
  muted: "#5c6169",
  faint: "#a9adb4",
  faintest: "#e6e8eb",
  categories: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#4b4f57"],
  weighting: {uniform: "#6d727b", residual: "#0072b2", robust: "#d55e00"},
  positive: "#c8402f",
  negative: "#2b6cb0",
  warning: "#b3261e",
  chosen: "#d6219b",
  sequential: ramp("#f4f6f7", "#bfe3dc", "#5bb5c0", "#2a77b0", "#28388c", "#150f3f"),
  diverging: ramp("#0b3568", "#3a84bd", "#a9cfe4", "#fafafa", "#f6b99c", "#d0543f", "#6d0a20")
};

export const dark: Theme = {
  background: "#17191d",
  foreground: "#e4e5e2",
  muted: "#a6abb3",
  faint: "#646a73",
  faintest: "#2c3036",
  categories: ["#4aa3e0", "#f08036", "#2fc49a", "#e39ac4", "#f0d442", "#b5e2fb", "#b9bdc4"],
  weighting: {uniform: "#a6abb3", residual: "#4aa3e0", robust: "#f08036"},
  positive: "#f5856b",
  negative: "#62aee8",
  warning: "#ff9286",
  chosen: "#ff6ec7",
  sequential: ramp("#23272d", "#263f66", "#2a6fa0", "#45a9b5", "#9bdcc4", "#f4fbd8"),
  diverging: ramp("#c4e6ff", "#4f9fdc", "#28517d", "#1d2025", "#7d3a2e", "#e8714f", "#ffd9bd")
};

const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;

export type SymbolName = (typeof SYMBOLS)[number];

/** The look of the i-th category. Colour is never the only signal, and no two of the first 49 share both. */
export function category(theme: Theme, i: number): {color: string; symbol: SymbolName} {
  const n = SYMBOLS.length;
  return {color: theme.categories[i % n], symbol: SYMBOLS[(i + Math.floor(i / n)) % n]};
}

/** Black or white, whichever reads better on this colour. */
export function inkOn(color: string): string {
  return lab(color).l > 52 ? "#000000" : "#ffffff";
}

export const weightingLabels: Record<Weighting, string> = {
  uniform: "Unweighted",
  residual: "Residual weights",
  robust: "Robust weights"
};

/** These share their widths, so a saved figure keeps its layout on any machine. */
export const FONT = "Helvetica, Arial, sans-serif";
