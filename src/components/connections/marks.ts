// The looks that the page's figures share.
import {max} from "npm:d3";
import {LARGEST_T} from "../../engine/stats/connections/constants.js";
import {directions} from "../cells/phrases.js";
import {capitalize, formatNumber} from "../format.js";
import type {ColorScale} from "../scale.js";
import type {Theme} from "../theme.js";
import type {View} from "./view.js";

/** Past this, a few connections would wash out the rest. */
const DEEPEST_T = 10;

export function tScale({contrast}: View, tests: readonly {t: number}[]): ColorScale {
  const largest = max(tests, ({t}) => Math.abs(t)) ?? 0;
  const limit = Math.max(3, Math.min(DEEPEST_T, Math.ceil(largest)));
  const low = contrast.kind === "omnibus" ? 0 : -limit;
  const ramp = (theme: Theme) => (low < 0 ? theme.diverging : theme.sequential);
  const [under, over] = largest > limit ? [low < 0 ? "≤ " : "", "≥ "] : ["", ""];
  const ticks = [
    {at: 0, label: low < 0 ? `${under}−${limit}` : "0"},
    {at: 0.5, label: String((low + limit) / 2)},
    {at: 1, label: `${over}${limit}`}
  ];
  return {
    position: (t) => Math.max(0, Math.min(1, (t - low) / (limit - low))),
    ramp,
    legend: (label, theme) => ({label, ramp: ramp(theme), ticks})
  };
}

/** The title of a scale or an axis of t. */
export function tLabel({contrast}: View): string {
  const [up] = directions(contrast) ?? [];
  return up ? `t (positive: ${up})` : "t as rare as the omnibus F";
}

/** A sign of t as a legend names and colours it. */
export function signLook({contrast}: View, t: number, theme: Theme): {label: string; color: string} {
  const [up = "Any difference", down = ""] = directions(contrast) ?? [];
  return t < 0 ? {label: capitalize(down), color: theme.negative} : {label: capitalize(up), color: theme.positive};
}

/** A t that can be drawn, even where the groups part exactly. */
export function finiteT(t: number): number {
  return Math.max(-LARGEST_T, Math.min(LARGEST_T, t));
}

export function describeT(t: number): string {
  return `t = ${formatNumber(t)}`;
}
