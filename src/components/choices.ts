/** The controls that several pages share. */

import type {Contrast, Manifest} from "../engine/tables/manifest.js";
import {type Control, choice, slider} from "./controls.js";
import {capitalize} from "./format.js";
import {type Weighted, columnLabel, populationLabel, populationsOf, weightedOf} from "./study.js";

export function rankControl({rank, ranks}: Manifest): Control<number> {
  return slider("rank", ranks, {label: "Rank d", value: rank});
}

export function weightingControl(manifest: Manifest): Control<Weighted> {
  return choice<Weighted>("weighting", ["residual", "robust"], {
    label: "Weights",
    value: weightedOf(manifest),
    format: capitalize
  });
}

export function populationControl(manifest: Manifest): Control<string> {
  return choice("population", populationsOf(manifest), {label: "Population", format: populationLabel});
}

export function contrastControl(contrasts: readonly Contrast[]): Control<Contrast> {
  return choice("contrast", contrasts, {label: "Contrast", format: contrastLabel, key: ({name}) => name});
}

export function contrastLabel({name, kind, groups}: Contrast): string {
  if (kind === "difference") return groups.map(populationLabel).reverse().join(" − ");
  return kind === "slope" ? `Slope on ${columnLabel(name)}` : "Any group";
}
