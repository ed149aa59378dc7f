import type {Manifest} from "../engine/tables/manifest.js";
import {creditFigures} from "./figure/save.js";
import {carryChoices} from "./url.js";

/** What every page does with the manifest: links carry the reader's choices, and saved figures name their study. */
export function openReport(manifest: Manifest): Manifest {
  carryChoices();
  creditFigures(manifest.title, manifest.synthetic ? "synthetic data" : "");
  return manifest;
}
