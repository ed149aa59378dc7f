import type {Silhouette} from "../../engine/tables/silhouette.js";

/** The outline of the study's atlas image, which every brain on the page is drawn in. */
export let silhouette: Silhouette | undefined;

export function setSilhouette(outline: Silhouette | undefined): void {
  silhouette = outline;
}
