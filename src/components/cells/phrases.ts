/** How each kind of contrast is put into words. Every sentence about a finding is built from these. */

import type {Contrast} from "../../engine/tables/manifest.js";
import {columnLabel, populationLabel} from "../study.js";

/** "differs between patient and control". The form for `many` also follows "was found to". */
export function predicate({kind, name, groups, pairing}: Contrast, many: boolean): string {
  const within = pairing === "within" ? " within people" : "";
  if (kind === "slope") return `${many ? "vary" : "varies"} with ${columnLabel(name)}${within}`;
  const [reference, other] = groups.map(populationLabel);
  const among = kind === "omnibus" ? `among the ${groups.length} groups` : `between ${other} and ${reference}`;
  return `${many ? "differ" : "differs"} ${among}${within}`;
}

/** How a positive and a negative statistic read. The omnibus test has no direction. */
export function directions({kind, name, groups}: Contrast): [up: string, down: string] | undefined {
  if (kind === "slope") return [`rises with ${columnLabel(name)}`, `falls with ${columnLabel(name)}`];
  if (kind === "difference")
    return [`higher in ${populationLabel(groups[1])}`, `lower in ${populationLabel(groups[1])}`];
}
