import {sum} from "d3-array";
import type {Resampling} from "./contrast.js";
import {type Model, independentUnits} from "./model.js";
import {scoreVectors} from "./vectors.js";

// Below this many rows, refitting is quick, and exact where people are exchangeable.
const MANY_ROWS = 300;

// Scores hold their error rate where the estimate rests on so many independent units, in effect.
const MANY_UNITS = 100;

/**
 * Refitting costs more with every person and covariate, while scores need the central limit theorem, and so many people
 * on each side. The pooled t is asked for to match other tools, which permute.
 */
export function chooseResampling(model: Model): Resampling {
  const {variance, rows, clusters} = model;
  if (variance === "unequal" && rows.length >= MANY_ROWS && effectiveUnits(model) >= MANY_UNITS) return "scores";
  return clusters ? "flips" : "permutations";
}

/**
 * 1 / Σ share², over each unit's share of the estimate's variance: everyone in two equal groups, and little more than
 * the smaller of two very unequal ones. It is the least over the tested terms.
 */
export function effectiveUnits(model: Model): number {
  const units = independentUnits(model);
  const sizes = scoreVectors(model)!.tested.map((q) => {
    const shares = new Float64Array(units.length);
    units.forEach((unit, row) => (shares[unit] += q[row] ** 2));
    return 1 / sum(shares, (share) => share ** 2);
  });
  return Math.round(Math.min(...sizes));
}
