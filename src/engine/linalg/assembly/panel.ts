// A panel is eight vectors side by side: n rows of eight. One reading of a matrix then serves them all.
import {get, set, vectorAt} from "./vector";

export const PANEL_ROW: usize = 64;

/** Fills a panel with the vectors from `first` on, and with zeros past the last of `count`. */
export function gather(panel: usize, vectors: usize, first: i32, count: i32, n: i32): void {
  for (let k = 0; k < 8; ++k) {
    const vector = vectorAt(vectors, first + k, (n + 7) & ~7);
    for (let i = 0; i < n; ++i) set(panel, 8 * i + k, first + k < count ? get(vector, i) : 0);
  }
}

export function scatter(panel: usize, vectors: usize, first: i32, count: i32, n: i32): void {
  for (let k = 0; k < 8 && first + k < count; ++k) {
    const vector = vectorAt(vectors, first + k, (n + 7) & ~7);
    for (let i = 0; i < n; ++i) set(vector, i, get(panel, 8 * i + k));
  }
}
