// What was found at each scale, in words. Everything here rests on the small table `levels`.
import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {ALPHA, type Level} from "../../engine/tables/schemas/connections.js";
import {capitalize, formatCount, formatNumber, formatP, plural} from "../format.js";

type Finding = Row<"levels">;

export const levelTitles: Record<Level, string> = {
  global: "The whole network",
  cells: "Cells",
  nodes: "Nodes",
  subnetworks: "Subnetworks",
  connections: "Connections"
};

const NOUNS: Record<Level, string> = {
  global: "the mean edge",
  cells: "cell",
  nodes: "node",
  subnetworks: "subnetwork",
  connections: "connection"
};

/** How a contrast is worded: `verb` and `verbs` follow one subject and several, and `signs` name the directions. */
interface Wording {
  verb: string;
  verbs: string;
  /** What follows "was found to". */
  base: string;
  signs?: [higher: string, lower: string];
}

/** Gives the name to show for a coded group, column or contrast. */
export type Namer = (name: string) => string;

function wording({name, kind, groups}: Contrast, label: Namer): Wording {
  const phrase = (verb: string, rest: string) => ({
    verb: `${verb}s ${rest}`,
    verbs: `${verb} ${rest}`,
    base: `${verb} ${rest}`
  });
  if (kind === "omnibus") return phrase("differ", "among the groups");
  if (kind === "difference") {
    const [reference, other] = groups.map(label);
    return {
      ...phrase("differ", `between ${other} and ${reference}`),
      signs: [`higher in ${other}`, `lower in ${other}`]
    };
  }
  if (kind === "slope") return {...phrase("change", `with ${label(name)}`), signs: ["rising", "falling"]};
  return {...phrase("show", `the interaction ${label(name)}`), signs: ["positive", "negative"]};
}

/** One level's finding in one sentence. */
export function levelSentence(finding: Finding, contrast: Contrast, label: Namer = (name) => name): string {
  const level = finding.level as Level;
  const {scheme, reason, tested, found, smallest_p} = finding;
  const subject = level === "global" ? "The mean edge was" : `${levelTitles[level]} were`;
  if (scheme === "skipped") return `${subject} not tested, because ${reason}.`;
  const words = wording(contrast, label);
  if (level === "subnetworks") return subnetworkSentence(finding, words);
  if (tested === 0) return `No ${level === "global" ? "difference in the mean edge" : NOUNS[level]} could be tested.`;
  if (level === "global") {
    const p = `p = ${formatP(smallest_p!)}`;
    if (found === 0) return `The mean edge was not found to ${words.base} (${p}).`;
    return `The mean edge ${words.verb} (${[directions(finding, words), p].filter(Boolean).join("; ")}).`;
  }
  const rule = level === "cells" ? `false discovery rate ${ALPHA}` : `family-wise p ≤ ${ALPHA}`;
  const family = plural(tested, NOUNS[level]);
  if (found === 0) return `None of ${family} was found to ${words.base} (${rule}).`;
  const notes = [directions(finding, words), rule].filter(Boolean).join("; ");
  return `${formatCount(found)} of ${family} ${found === 1 ? words.verb : words.verbs} (${notes}).`;
}

function subnetworkSentence(finding: Finding, words: Wording): string {
  const {tested, found, threshold, edges, nodes, smallest_p} = finding;
  const above = `${words.signs ? "|t|" : "t"} > ${threshold}`;
  if (tested === 0) return `No subnetwork was found to ${words.base}: no connection has ${above}.`;
  const size = `${plural(edges!, "connection")} among ${plural(nodes!, "node")}`;
  const p = `family-wise p = ${formatP(smallest_p!)}`;
  if (found === 0) return `No subnetwork was found to ${words.base}: the largest at ${above}, with ${size}, has ${p}.`;
  const signs = directions(finding, words);
  if (found === 1) return `A subnetwork of ${size} ${words.verb} (${[signs, above, p].filter(Boolean).join("; ")}).`;
  return `${formatCount(found)} subnetworks ${words.verbs} (${[signs, above].filter(Boolean).join("; ")}); the largest has ${size} (${p}).`;
}

function directions({found, higher, lower}: Finding, {signs}: Wording): string {
  if (!signs) return "";
  if (higher > 0 && lower > 0) return `${formatCount(higher)} ${signs[0]}, ${formatCount(lower)} ${signs[1]}`;
  return `${found === 1 ? "" : found === 2 ? "both " : "all "}${signs[higher > 0 ? 0 : 1]}`;
}

/** The smallest effect that a level would have found; empty where that has no meaning. */
export function powerSentence(finding: Finding, {kind}: Pick<Contrast, "kind">): string {
  const {level, scheme, tested, least_edges, detectable, detectable_standardized} = finding;
  if (scheme === "skipped" || kind === "omnibus" || (tested === 0 && level !== "subnetworks")) return "";
  if (detectable === null) return "With so few people or resamples, no effect of any size could have been found.";
  const where =
    level === "global"
      ? "in the mean edge"
      : level === "subnetworks"
        ? `in each of ${formatCount(2 * least_edges!)} closely connected edges`
        : `in one typical ${NOUNS[level as Level]}`;
  const effect = kind === "slope" ? "a slope" : kind === "difference" ? "a difference" : "an interaction";
  const size = `${formatNumber(detectable, 2)} (standardized, ${formatNumber(detectable_standardized, 2)})`;
  return capitalize(`${effect} of ${size} ${where} would have been found with 80% power.`);
}
