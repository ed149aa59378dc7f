import {extent, groups, sum} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {formatCount, formatNumber, formatPIs, formatPercent, plural} from "../format.js";
import {type Weighted, weightsPhrase} from "../study.js";
import {type WeighedScan, countPeople} from "./scans.js";
import {siteShare} from "./site.js";

type Summary = Row<"weight_summary">;

const areEqual = (effectiveSize: number, scans: number) => scans - effectiveSize < 1e-6;

export function flagSentence(subjects: readonly Pick<Row<"subjects">, "flag">[]): string {
  const flagged = subjects.filter(({flag}) => flag).length;
  if (flagged === 0) return "No scan is flagged.";
  if (subjects.length === 1) return "The only scan is flagged.";
  return `${formatCount(flagged)} of ${formatCount(subjects.length)} scans ${flagged === 1 ? "is" : "are"} flagged.`;
}

/** How evenly everyone's weight is spread. */
export function spreadSentence({weighting, rank, scans, effective_size, half_weight_scans}: Summary): string {
  if (scans === 1) return "One scan holds all of the weight.";
  const weights = `With ${weightsPhrase(weighting as Weighted, rank)}`;
  if (areEqual(effective_size, scans))
    return `${weights}, ${scans === 2 ? "both" : `all ${formatCount(scans)}`} scans count equally.`;
  const few = half_weight_scans <= scans / 5;
  const half = few ? `, and ${plural(half_weight_scans, "scan holds", "scans hold")} over half of the weight` : "";
  return `${weights}, the ${formatCount(scans)} scans have an effective sample size of ${formatSize(effective_size, scans)}${half}.`;
}

/** Which weights the findings rest on, for a reader who is looking at `shown`. `summaries` are everyone's. */
export function restingSentence(
  {weighting, rank, contrasts}: Pick<Manifest, "weighting" | "rank" | "contrasts">,
  shown: Pick<Summary, "weighting" | "rank">,
  summaries: readonly Summary[]
): string {
  if (contrasts.length === 0) return "";
  if (weighting === "uniform") return "The findings use no weights.";
  if (weighting === shown.weighting && (weighting === "robust" || rank === shown.rank))
    return "The findings rest on these weights.";
  const {effective_size, scans} = summaries.find((row) => row.weighting === weighting && row.rank === rank)!;
  const spread = areEqual(effective_size, scans)
    ? "which count every scan equally here"
    : `with an effective sample size of ${formatSize(effective_size, scans)}`;
  return `The findings rest on ${weightsPhrase(weighting, rank)}, ${spread}.`;
}

/** An effective sample size, which rounding never raises to the whole sample. */
export function formatSize(size: number, scans: number): string {
  if (areEqual(size, scans)) return formatCount(scans);
  return size < 1000 ? Math.min(size, scans - 0.1).toFixed(1) : formatCount(Math.min(size, scans - 1));
}

/** `resting` is the weighting that findings rest on. */
export function groupSentence({group_p, weighting, scans, effective_size}: Summary, resting?: string): string {
  if (group_p === null || areEqual(effective_size, scans)) return "";
  const test = `Kruskal–Wallis p ${formatPIs(group_p)}`;
  const safe = resting && resting !== weighting ? " The findings do not rest on them." : "";
  return group_p < 0.05
    ? `The ${weighting} weights differ by group (${test}), so weighting may itself change a comparison.${safe}`
    : `There is no clear sign that the ${weighting} weights differ by group (${test}).`;
}

/** How far the effective sample size moves with the rank. */
export function rankSentence(summaries: readonly Summary[]): string {
  const [first, last] = extent(summaries, ({rank}) => rank);
  if (first === last) return `Only rank ${first} was analysed.`;
  const [low, high] = (extent(summaries, ({effective_size}) => effective_size) as number[]).map((size) =>
    formatSize(size, summaries[0].scans)
  );
  const range = low === high ? `stays at ${low}` : `stays between ${low} and ${high}`;
  return `From rank ${first} to ${last}, the effective sample size under residual weights ${range}. Robust weights do not depend on the rank.`;
}

/** A correlation counts only when it is over two standard errors from zero, for this many people. */
export function motionSentence(summary: Summary, people: number): string {
  const {motion_rho, weighting, rank} = summary;
  const weights = `With ${weightsPhrase(weighting as Weighted, rank)}`;
  if (areEqual(summary.effective_size, summary.scans)) return `${weights}, every scan counts equally.`;
  if (motion_rho === null) return `${weights}, weight or motion is the same for every scan that has both.`;
  const trend =
    Math.abs(motion_rho) * Math.sqrt(people - 1) < 2
      ? "there is no clear link between weight and motion"
      : `scans with more motion tend to get ${motion_rho < 0 ? "less" : "more"} weight`;
  return `${weights}, ${trend} (Spearman's ρ\u00a0=\u00a0${formatNumber(motion_rho, 2)}).`;
}

/** How much of the variance of one weighting lies between sites, beside what any division of the people would give. */
export function siteSentence(scans: readonly WeighedScan[]): string {
  const [{weighting, rank}] = scans;
  const weights = weightsPhrase(weighting, rank);
  if (scans.every(({relative}) => relative === scans[0].relative)) return `With ${weights}, every scan counts equally.`;
  const placed = scans.filter(({site}) => site !== null);
  const sites = new Set(placed.map(({site}) => site)).size;
  // Someone who is scanned at two sites counts at both.
  const visitors = sum(
    groups(placed, ({site}) => site),
    ([, own]) => countPeople(own)
  );
  const chance = formatPercent((sites - 1) / (visitors - 1));
  return `Site explains ${formatPercent(siteShare(placed))} of the variance of the ${weights}; with ${plural(sites, "site")}, chance alone would explain ${chance} on average.`;
}

export function qcfcSentence({median_absolute, chance_absolute, share_significant, distance_rho}: Row<"qcfc">): string {
  const size = `The median edge's correlation with motion is ${formatNumber(median_absolute, 2)} in size, where chance alone would give ${formatNumber(chance_absolute, 2)}`;
  const length =
    distance_rho === null
      ? ""
      : ` Between an edge's correlation and its length, Spearman's ρ is ${formatNumber(distance_rho, 2)}.`;
  return `${size}; ${formatPercent(share_significant)} of edges have p < 0.05, against 5% by chance.${length}`;
}

/** One scan against the cohort. */
export function scanSentence(scan: WeighedScan): string {
  const {
    id,
    flag,
    duplicate_of,
    correlation,
    distance,
    spread,
    missing_nodes,
    missing_edges,
    relative,
    weighting,
    rank
  } = scan;
  const lacks = [
    missing_nodes > 0 && plural(missing_nodes, "node"),
    missing_edges > 0 && plural(missing_edges, missing_nodes > 0 ? "other edge" : "edge")
  ].filter(Boolean);
  return [
    flag ? `${id} is flagged: ${flag}.` : `${id} is not flagged.`,
    duplicate_of !== null && `It duplicates ${duplicate_of}.`,
    `Its correlation with the cohort's median network is ${formatNumber(correlation, 2)}, its squared distance from it is ${formatNumber(distance, 2)} times the usual, and its edges spread ${formatNumber(spread, 2)} times as widely as usual.`,
    lacks.length > 0 && `It lacks ${lacks.join(" and ")}.`,
    `With ${weightsPhrase(weighting, rank)} it gets ${relative === 0 ? "no weight" : `${formatNumber(relative, 2)} times an equal share`}.`
  ]
    .filter(Boolean)
    .join(" ");
}
