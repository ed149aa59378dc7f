/** The methods text on who was studied, and how their networks were prepared and weighted. */

import type {Notice} from "../../engine/notice.js";
import {lastAutoRank} from "../../engine/stats/rank.js";
import {formatCount, formatList, plural} from "../format.js";
import {cohortPhrase} from "../study.js";
import {type Account, type Cite, type Sentence, isIncomplete} from "./account.js";

const TRANSFORMS = {
  none: false,
  "fisher-z": "Fisher's z transform was applied",
  log1p: "log(1 + x) was applied"
} as const;

export function cohort({manifest, subjects}: Account, cite: Cite): Sentence[] {
  const {nodes, settings, synthetic, notices} = manifest;
  const steps = [
    settings.diagonal === "zero" ? "The diagonal was set to zero" : "The diagonal was kept",
    settings.symmetrize && "each network was averaged with its transpose",
    TRANSFORMS[settings.transform]
  ].filter((step) => typeof step === "string");
  const incomplete = subjects.filter(isIncomplete).length;
  const told = (is: (notice: Notice) => unknown) => notices.filter(is).map(({text}) => text);
  return [
    `We analysed ${cohortPhrase(manifest, synthetic ? "synthetic network" : "network")}. Each had ${plural(nodes, "node")}.`,
    ...told(({leftOut}) => leftOut),
    settings.input === "timeseries" &&
      (settings.measure === "partial"
        ? `Edges were partial correlations between the nodes' time series, from correlations shrunk towards the identity (${cite("ledoit2004")}).`
        : "Edges were Pearson correlations between the nodes' time series."),
    `${formatList(steps)}.`,
    ...told(({key, level}) => key === "runs" && level === "info"),
    incomplete > 0 &&
      `Some nodes or edges were missing from ${plural(incomplete, "network")}, and each edge was averaged over the networks that had it.`
  ];
}

export function weighting(account: Account, cite: Cite): Sentence[] {
  const {manifest, subjects} = account;
  const {rank, weighting, contrasts} = manifest;
  const tested = contrasts.length > 0;
  const count = (is: (trust: number) => boolean) => subjects.filter(({trust}) => is(trust)).length;
  const [lowered, dropped] = [count((trust) => trust < 1), count((trust) => trust === 0)];
  const flagged = subjects.filter(({flag}) => flag).length;
  const screening = "Each network was screened against the edgewise median network";
  const outcome = {
    robust:
      lowered === 0
        ? `${screening}; none lay far enough from it to lose weight, so the reported results use equal weights.`
        : `${screening}, and the reported results use robust weights: min(1, 3/v)², where v is a network's mean squared distance to the median network over the cohort's median of these, or 0 for a network of the wrong scale or unlike the rest. This lowered the weight of ${plural(lowered, "network")}${dropped > 0 ? `, ${dropped === lowered ? "" : `in ${formatCount(dropped)} of them `}to zero` : ""}.`,
    uniform: "The reported results use equal weights.",
    residual: `The reported results use those weights${tested ? ", which can go with the signal and then favour false findings where one group is noisier" : ""}.`
  }[weighting];
  const residual = [
    `${weighting === "residual" ? "Each" : "For comparison, each"} network's noise variance was estimated as the mean squared residual from its own rank-${rank} eigenvalue truncation, and networks were ${weighting === "residual" ? "" : "also "}averaged with inverse-variance weights (${cite("levin2022")}).`,
    rankChoice(account, cite)
  ];
  const kept =
    weighting !== "robust" &&
    flagged > 0 &&
    `Screening flagged ${plural(flagged, "network")}, which stayed in the analysis.`;
  return weighting === "residual" ? [...residual, outcome, kept] : [outcome, kept, ...residual];
}

function rankChoice({manifest, heldOut}: Account, cite: Cite): string {
  const {rank, ranks, settings} = manifest;
  const last = lastAutoRank(manifest);
  if (settings.rank !== "auto") return "We chose this rank ourselves.";
  if (!heldOut)
    return `This rank was chosen from the first elbow of the log spectrum (${cite("zhu2006")}), and was at least ${ranks[0]}.`;
  return `This rank was the smallest from ${ranks[0]} to ${last} at which the error of the pooled average, in cross-validation over subjects, lay within one standard error of the best${rank === last ? "; it was also the largest tried, so the networks may not be of low rank" : ""}.`;
}
