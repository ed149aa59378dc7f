import type {Manifest} from "../engine/tables/manifest.js";
import {setSilhouette} from "./brain/silhouette.js";
import {creditFigures} from "./figure/save.js";
import {setNames} from "./study.js";
import {carryChoices} from "./url.js";

/** What every page does first: sets the labels, the brain's outline, the choices in links and the figures' credit. */
export function openReport(manifest: Manifest): Manifest {
  setNames(manifest);
  setSilhouette(manifest.silhouette);
  carryChoices();
  creditFigures(manifest.title, manifest.synthetic ? "synthetic data" : "");
  return manifest;
}
