// What was found at each scale, in words. Everything here rests on the small table `levels`.
import {COUNTED} from "../../engine/stats/connections/constants.js";
import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {ALPHA, type Level} from "../../engine/tables/schemas/connections.js";
import {directions, effectNoun, predicate, standardUnit} from "../cells/phrases.js";
import {capitalize, formatCount, formatNumber, formatPIs, plural} from "../format.js";

export type Finding = Row<"levels">;

/** From the coarsest to the finest. */
export const levelTitles: Record<Level, string> = {
  global: "The whole network",
  cells: "Cells",
  nodes: "Nodes",
  subnetworks: "Subnetworks",
  connections: "Connections"
};

const NOUNS: Record<string, string> = {cells: "cell", nodes: "node", connections: "connection"};

/** The least p that a level's resamples could give. A score test of the mean edge has no such floor. */
export function floorOf({level, scheme, resamples}: Finding): number {
  return level === "global" && scheme === "score flips" ? 0 : 1 / (resamples + 1);
}

/** The same for `q_resampled`. */
export function fdrFloorOf({resamples}: Finding): number {
  return 1 / (Math.min(COUNTED, resamples) + 1);
}

/** "|t| > 3.1". An omnibus test's t has no sign. */
export function beyond(threshold: number, {kind}: Contrast): string {
  return `${kind === "omnibus" ? "t" : "|t|"} > ${threshold}`;
}

export function sizePhrase(edges: number, nodes: number): string {
  return `${plural(edges, "connection")} ${nodes === 2 ? "between" : "among"} ${plural(nodes, "node")}`;
}

/** One level's finding in one sentence. */
export function levelSentence(finding: Finding, contrast: Contrast): string {
  const {level, scheme, reason, tested, found, smallest_p} = finding;
  if (scheme === "skipped") return `${levelTitles[level as Level]} were not tested, because ${reason}.`;
  if (level === "subnetworks") return subnetworkSentence(finding, contrast);
  if (tested === 0)
    return level === "global" ? "The mean edge could not be tested." : `No ${NOUNS[level]} could be tested.`;
  const verb = found === 0 ? `found to ${predicate(contrast, true)}` : predicate(contrast, found > 1);
  const signs = signsPhrase(finding, contrast);
  if (level === "global")
    return `The mean edge ${found ? "" : "was not "}${verb} ${aside(signs, `p ${formatPIs(smallest_p!, floorOf(finding))}`)}.`;
  const rule = level === "cells" ? `false discovery rate ${100 * ALPHA}%` : `family-wise p ≤ ${ALPHA}`;
  const family = plural(tested, NOUNS[level]);
  return `${found ? `${formatCount(found)} of ${family}` : `None of ${family} was`} ${verb} ${aside(signs, rule)}.`;
}

function subnetworkSentence(finding: Finding, contrast: Contrast): string {
  const {tested, found, threshold, edges, nodes, smallest_p} = finding;
  const bound = beyond(threshold!, contrast);
  const none = `No subnetwork was found to ${predicate(contrast, true)}`;
  if (tested === 0) return `${none}: no connection has ${bound}.`;
  const size = sizePhrase(edges!, nodes!);
  const p = `family-wise p ${formatPIs(smallest_p!, floorOf(finding))}`;
  const signs = signsPhrase(finding, contrast);
  if (found === 0) return `${none}: the largest at ${bound}, with ${size}, has ${p}.`;
  if (found === 1) return `A subnetwork of ${size} ${predicate(contrast, false)} ${aside(signs, bound, p)}.`;
  return `${formatCount(found)} subnetworks ${predicate(contrast, true)} ${aside(signs, bound)}; the largest has ${size} (${p}).`;
}

function aside(...parts: string[]): string {
  return `(${parts.filter(Boolean).join("; ")})`;
}

function signsPhrase({found, higher, lower}: Finding, contrast: Contrast): string {
  const [up, down] = directions(contrast) ?? [];
  if (!up || found === 0) return "";
  if (higher > 0 && lower > 0) return `${up} for ${formatCount(higher)}, ${down} for ${formatCount(lower)}`;
  return `${found === 1 ? "" : "each "}${higher > 0 ? up : down}`;
}

/** The smallest effect that a level would have found; empty where that has no meaning. */
export function powerSentence(finding: Finding, contrast: Contrast): string {
  const {level, scheme, tested, least_edges, detectable, detectable_standardized} = finding;
  if (scheme === "skipped" || contrast.kind === "omnibus" || (tested === 0 && level !== "subnetworks")) return "";
  if (detectable === null) {
    if (least_edges !== null)
      return `A subnetwork would have needed ${plural(least_edges, "connection")}, over half of them all.`;
    const where = level in NOUNS ? `in one ${NOUNS[level]} alone` : "of any size";
    return `With so few people or resamples, no effect ${where} could have been found.`;
  }
  const where =
    level === "global"
      ? "the mean edge"
      : level === "subnetworks"
        ? `each of ${formatCount(2 * least_edges!)} closely connected edges`
        : `one typical ${NOUNS[level]}`;
  const noun = effectNoun(contrast);
  const size = `${formatNumber(detectable, 2)} (${formatNumber(detectable_standardized, 2)} ${standardUnit(contrast)})`;
  return `${noun === "interaction" ? "An" : "A"} ${noun} of ${size} in ${where} would have had about an 80% chance of being found.`;
}

/** What a level's one sentence leaves out: the other corrections, what was not tested, and why resamples were few. */
export function levelNotes(finding: Finding): string {
  const {level, scheme, reason, resamples, tested, untested, found_resampled, found_tfnbs} = finding;
  if (scheme === "skipped") return "";
  const count = (found: number) => (found === 0 ? "none" : formatCount(found));
  const others = [
    found_tfnbs !== null && `TFNBS finds ${count(found_tfnbs)}`,
    found_resampled !== null && `a false discovery rate of ${100 * ALPHA}% admits ${count(found_resampled)}`
  ].filter(Boolean);
  const rare = scheme === "score flips" && level !== "cells" ? ", too skewed for flips of scores," : "";
  return [
    tested > 0 && others.length > 0 && capitalize(`${others.join(", and ")}.`),
    untested > 0 &&
      level in NOUNS &&
      `${plural(untested, `${NOUNS[level]} was`, `${NOUNS[level]}s were`)} not tested, being constant${rare} or missing in too many people.`,
    reason && `There were ${formatCount(resamples)} resamples, because ${reason}.`
  ]
    .filter(Boolean)
    .join(" ");
}
