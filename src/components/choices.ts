/** The controls that several pages share. */

import type {Contrast, Manifest} from "../engine/tables/manifest.js";
import {contrastLabel} from "./cells/phrases.js";
import {type Control, choice, slider} from "./controls.js";
import {capitalize} from "./format.js";
import {type Weighted, populationLabel, populationsOf, weightedOf} from "./study.js";

export {contrastLabel};

export function rankControl({rank, ranks}: Manifest): Control<number> {
  return slider("rank", ranks, {label: "Rank d", value: rank});
}

export function weightingControl(manifest: Manifest, value = weightedOf(manifest)): Control<Weighted> {
  return choice<Weighted>("weighting", ["residual", "robust"], {
    label: "Weights",
    value,
    format: capitalize
  });
}

export function populationControl(manifest: Manifest): Control<string> {
  return choice("population", populationsOf(manifest), {label: "Population", format: populationLabel});
}

export function contrastControl(contrasts: readonly Contrast[]): Control<Contrast> {
  return choice("contrast", contrasts, {label: "Contrast", format: contrastLabel, key: ({name}) => name});
}
