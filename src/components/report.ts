import type {Manifest} from "../engine/tables/manifest.js";
import {creditFigures} from "./figure/save.js";
import {setNames} from "./study.js";
import {carryChoices} from "./url.js";

/** What every page does first: codes get their labels, links carry choices, and saved figures name their study. */
export function openReport(manifest: Manifest): Manifest {
  setNames(manifest);
  carryChoices();
  creditFigures(manifest.title, manifest.synthetic ? "synthetic data" : "");
  return manifest;
}
