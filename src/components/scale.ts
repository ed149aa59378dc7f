import {quantile} from "npm:d3";
import type {Ramp} from "./figure/legend.js";
import {formatNumber, formatPower} from "./format.js";
import type {Theme} from "./theme.js";

export interface ColorScale {
  /** A value's place on the ramp, from 0 to 1. */
  position(value: number): number;
  ramp(theme: Theme): (t: number) => string;
  legend(label: string, theme: Theme): Ramp;
}

const SAMPLE = 4000;

/**
 * A scale for edges, centred on zero unless `signed` is false and none is negative. It ends where 99% of the values
 * lie, so that a few strong edges do not wash out the rest.
 */
export function edgeScale(sets: readonly ArrayLike<number>[], signed = false): ColorScale {
  const sizes: number[] = [];
  let largest = 0;
  for (const values of sets) {
    const stride = Math.ceil((values.length * sets.length) / SAMPLE);
    for (let e = 0; e < values.length; ++e) {
      if (values[e] < 0) signed = true;
      if (Math.abs(values[e]) > largest) largest = Math.abs(values[e]);
    }
    for (let e = 0; e < values.length; e += stride) if (!Number.isNaN(values[e])) sizes.push(Math.abs(values[e]));
  }
  const limit = +(quantile(sizes, 0.99) || largest || 1).toPrecision(2);
  const low = signed ? -limit : 0;
  const beyond = largest > limit;
  const ramp = (theme: Theme) => (signed ? theme.diverging : theme.sequential);
  return {
    position: (value) => Math.max(0, Math.min(1, (value - low) / (limit - low))),
    ramp,
    legend: (label, theme) => ({
      label,
      ramp: ramp(theme),
      ticks: [
        {at: 0, label: `${beyond && signed ? "≤ " : ""}${formatNumber(low, 2)}`},
        {at: 0.5, label: formatNumber((low + limit) / 2, 3).replace(/(\.\d*[1-9])0+$/, "$1")},
        {at: 1, label: `${beyond ? "≥ " : ""}${formatNumber(limit, 2)}`}
      ]
    })
  };
}

/** The powers of ten that may end a p-value scale, each with the ticks that fit before it. */
const P_TICKS = [
  [1, 2, 4],
  [1, 2, 3, 6],
  [1, 3, 10],
  [1, 3, 10, 30],
  [1, 3, 10, 30, 100],
  [1, 3, 10, 30, 300]
];

export interface PScale extends ColorScale {
  ticks: {at: number; label: string}[];
}

/** A scale that is logarithmic in the exponent, so that it tells 0.1 from 10⁻³ and 10⁻³ from 10⁻³⁰. */
export function pScale(smallest: number): PScale {
  const exponents = P_TICKS.find((ticks) => smallest >= 10 ** -ticks.at(-1)!) ?? P_TICKS.at(-1)!;
  const position = (p: number) => Math.min(1, Math.log1p(-Math.log10(p)) / Math.log1p(exponents.at(-1)!));
  const ticks = [0, ...exponents].map((exponent) => ({
    at: position(10 ** -exponent),
    label: exponent < 3 ? ["1", "0.1", "0.01"][exponent] : formatPower(-exponent)
  }));
  const ramp = (theme: Theme) => theme.sequential;
  return {position, ramp, ticks, legend: (label, theme) => ({label, ramp: ramp(theme), ticks})};
}
