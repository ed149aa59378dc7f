/** Estimates from a report's tables. Truncating needs the kernels, which a page that only draws networks can do without. */

import {sort} from "npm:d3";
import {type Spectrum, truncate} from "../../engine/stats/embedding.js";
import type {Weighting} from "../../engine/tables/schema.js";
import {type Loaded, rowsOf} from "../data.js";
import {type Estimates, averageNames} from "./estimates.js";

/** A table may be left out by a caller who will not ask for what it holds. */
export function estimatesOf(tables: {networks?: Loaded<"networks">; eigenvectors?: Loaded<"eigenvectors">}): Estimates {
  const stored = (population: string, estimator: string) =>
    rowsOf<"networks">(tables.networks!, {population, estimator})[0].values;
  return {
    average: (population, weighting) => stored(population, averageNames[weighting]),
    denoised: (population) => stored(population, "denoised"),
    truncation: (population, weighting, rank) =>
      truncate(spectrumOf(tables.eigenvectors!, population, weighting, rank), rank)
  };
}

/** The eigenpairs of a population's average, under the weights of this rank. */
export function spectrumOf(
  table: Loaded<"eigenvectors">,
  population: string,
  weighting: Weighting,
  rank: number
): Spectrum {
  const rows = rowsOf<"eigenvectors">(table, {population, weighting, rank: weighting === "residual" ? rank : null});
  const pairs = sort(rows, ({dimension}) => dimension);
  return {values: pairs.map(({eigenvalue}) => eigenvalue), vectors: pairs.map(({vector}) => vector)};
}
