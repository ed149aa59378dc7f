import {lastAutoRank} from "../../engine/stats/rank.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {formatCount, formatList, formatPercent, plural} from "../format.js";
import {type ReferenceKey, citation} from "./references.js";

/** What the paragraph is written from. */
export interface Account {
  manifest: Manifest;
  subjects: Row<"subjects">[];
  /** The rows of `subject_tests` and `omnibus_tests`. */
  tests: Pick<Row<"subject_tests">, "contrast" | "weighting" | "p" | "p_permutation" | "permutations">[];
  calibration: Row<"calibration">[];
  /** Whether the pooled cohort was large enough to hold people out. */
  heldOut: boolean;
}

type Cite = (key: ReferenceKey) => string;
type Sentence = string | false;

const LEVEL = 0.05;

const TRANSFORMS = {
  none: false,
  "fisher-z": "Fisher's z transform was applied",
  log1p: "log(1 + x) was applied"
} as const;

const isIncomplete = ({missing_nodes, missing_edges}: Row<"subjects">) => missing_nodes + missing_edges > 0;

/** A methods paragraph that says what was done to this study and nothing else, and the works that it cites. */
export function manuscript(account: Account): {text: string; cited: ReferenceKey[]} {
  const cited = new Set<ReferenceKey>();
  const cite: Cite = (key) => (cited.add(key), citation(key));
  const sentences = [
    ...cohort(account),
    ...weighting(account, cite),
    ...(account.manifest.contrasts.length > 0 ? [...model(account, cite), ...inference(account, cite)] : []),
    `The analysis used netcohort ${account.manifest.version} with seed ${account.manifest.settings.seed}.`
  ];
  return {text: sentences.filter(Boolean).join(" "), cited: [...cited].sort()};
}

function cohort({manifest: {scans, nodes, groups, settings, synthetic}, subjects}: Account): Sentence[] {
  const sizes =
    groups.length > 0 ? ` (${groups.map(({name, scans}) => `${name}, n = ${formatCount(scans)}`).join("; ")})` : "";
  const people =
    settings.pair === undefined
      ? ""
      : ` from ${plural(new Set(subjects.map(({pair}) => pair)).size, "person", "people")}`;
  const steps = [
    settings.diagonal === "zero" ? "The diagonal was set to zero" : "The diagonal was kept",
    settings.symmetrize && "each network was averaged with its transpose",
    TRANSFORMS[settings.transform]
  ].filter((step) => typeof step === "string");
  const incomplete = subjects.filter(isIncomplete).length;
  return [
    `We analysed ${plural(scans, synthetic ? "synthetic network" : "network")} of ${plural(nodes, "node")}${people}${sizes}.`,
    settings.excluded > 0 && `Before that, we had listed ${plural(settings.excluded, "id")} for exclusion.`,
    settings.input === "timeseries" && "Edges were Pearson correlations between the nodes' time series.",
    `${formatList(steps)}.`,
    incomplete > 0 &&
      `Some nodes or edges were missing from ${plural(incomplete, "network")}, and each edge was averaged over the networks that had it.`
  ];
}

function weighting({manifest, subjects, heldOut}: Account, cite: Cite): Sentence[] {
  const {rank, ranks, settings} = manifest;
  const last = lastAutoRank(manifest);
  const sweep = `from ${ranks[0]} to ${last}`;
  const reduced = subjects.filter(({trust}) => trust < 0.5).length;
  const dropped = subjects.filter(({trust}) => trust === 0).length;
  const flagged = subjects.filter(({flag}) => flag).length;
  const screening = "Screening against the edgewise median network, without group labels,";
  const why =
    reduced > 0
      ? `${screening} gave ${plural(reduced, "network")} less than half the usual weight${dropped > 0 ? ` (${formatCount(dropped)} of them none)` : ""}`
      : "Some networks would have distorted that average";
  return [
    `Each network's noise variance was estimated as the mean squared residual from its own rank-${rank} eigenvalue truncation, and networks were averaged with inverse-variance weights (${cite("levin2022")}).`,
    settings.rank !== "auto"
      ? "We chose this rank ourselves."
      : heldOut
        ? `This rank was the smallest ${sweep} at which the error of the pooled average, in cross-validation over people, lay within one standard error of the best${rank === last ? "; it was also the largest tried, so the networks may not be of low rank" : ""}.`
        : `This rank was chosen from the first elbow of the log spectrum (${cite("zhu2006")}), and was at least ${ranks[0]}.`,
    manifest.weighting === "robust" && subjects.every(({trust}) => trust === 1)
      ? `${why}, so the reported results use equal weights instead.`
      : manifest.weighting === "robust"
        ? `${why}, so the reported results use robust weights instead: min(1, 3/v)², where v is a network's mean squared distance to the median network over the cohort's median of these, or 0 for a network of the wrong scale or unlike the rest.`
        : flagged > 0 && `Screening flagged ${plural(flagged, "network")}, which stayed in the analysis.`
  ];
}

function model({manifest, subjects}: Account, cite: Cite): Sentence[] {
  const {systems, systemsFrom, cells, settings, contrasts, groups} = manifest;
  const source = {
    atlas: "the atlas's systems",
    names: "systems given by their names",
    communities: "K-means communities of the pooled average's embedding, found without group labels"
  }[systemsFrom];
  const terms = [groups.length > 1 && "group", settings.predictor].filter((term) => typeof term === "string");
  const adjusted = settings.covariates.length > 0 ? `, adjusting for ${formatList(settings.covariates)}` : "";
  const equal = subjects.every(({trust}) => trust === 1);
  const weights = manifest.weighting === "residual" ? "inverse-variance" : equal ? "equal" : "robust";
  const paired = (pairing: Contrast["pairing"], how: string) => {
    const names = contrasts.filter((contrast) => contrast.pairing === pairing).map(({name}) => name);
    if (names.length === 0) return false;
    return `${names.length < contrasts.length ? `For ${formatList(names)}, repeated` : "Repeated"} scans were ${how}.`;
  };
  return [
    `Nodes were divided into ${source} (${formatCount(systems.length)} in all), and each network was summarised by its mean edge in each of ${plural(cells, "cell")} within and between them.`,
    subjects.some(isIncomplete) &&
      "Where a network lacked edges of a cell, its value was the pooled mean plus its mean deviation on the edges that it had.",
    `In each cell these means were regressed on ${formatList(terms)}${adjusted}, by least squares with the ${weights} weights and HC2 standard errors (${cite("mackinnon1985")}).`,
    groups.length > 2 &&
      `Each other group was compared with ${groups[0].name}${contrasts.some(({kind}) => kind === "omnibus") ? ", and all groups were compared by a Wald test" : ""}.`,
    paired(
      "within",
      "compared within people, with an intercept for each person, so that scans without a partner and covariates constant within a person played no part"
    ),
    contrasts.some(({kind, pairing}) => kind === "slope" && pairing === "within") &&
      `For the slope, each person's scans below and above their own mean ${settings.predictor} were averaged first.`,
    paired("averaged", "averaged for each person, with those weights")
  ];
}

function inference(
  {manifest: {contrasts, settings, weighting, groups}, tests, calibration}: Account,
  cite: Cite
): Sentence[] {
  const used = tests.filter((test) => test.weighting === weighting);
  const counts = used.map(({permutations}) => permutations);
  if (counts.length === 0) return ["No cell varied enough to be tested."];
  const [least, most] = [Math.min, Math.max].map((pick) => counts.reduce((a, b) => pick(a, b)));
  const nuisance = settings.covariates.length > 0 || groups.length > 2 || contrasts.length > 1;
  const within = contrasts.filter(({pairing}) => pairing === "within").length;
  const units =
    within === 0 ? "people" : within === contrasts.length ? "scans within people" : "people, or scans within people";
  const smallest = new Map(contrasts.map(({name, smallestP}) => [name, smallestP]));
  const raised = used.filter(({p, p_permutation}) => p > p_permutation);
  const floored = raised.filter(({contrast, p}) => p <= smallest.get(contrast)!).length;
  const guarded = raised.length - floored;
  const shuffled = calibration.filter(
    (row) => row.test === "subjects" && row.weighting === weighting && row.level === LEVEL
  );
  const shares = [...new Set(shuffled.map(({any_rejection}) => any_rejection).sort((a, b) => a - b))].map((share) =>
    formatPercent(share, 1)
  );
  return [
    `Two-sided p-values came from permuting ${units}${nuisance ? `, by the residuals of the model without the tested effect (${cite("freedman1983")})` : ""}, with ${
      least === most
        ? `${formatCount(most)} random permutations`
        : `${formatCount(least)} to ${formatCount(most)} random permutations and sequential stopping (${cite("besag1991")})`
    }.`,
    groups.length > 2 && "A comparison of two groups permuted only those two.",
    guarded > 0 &&
      `In ${plural(guarded, "test")} where unequal variances made the permutations' tail unreliable, the p-value was raised to the parametric one with Satterthwaite's degrees of freedom, or to 0.01 if that was less.`,
    floored > 0 &&
      `In ${plural(floored, "test")} the p-value was raised to the smallest that enumerating every permutation could give.`,
    `We adjusted over the cells${contrasts.length > 1 ? " of each contrast, but not across contrasts," : ""} for a false discovery rate of ${LEVEL} (${cite("benjamini1995")}), and also computed the adjustment for arbitrary dependence (${cite("benjamini2001")}).`,
    shuffled.length > 0 &&
      `Over ${plural(shuffled[0].shuffles, "shuffle")} of the labels, the same test with coarser p-values rejected some cell in ${shares.length > 1 ? `${shares[0]} to ${shares.at(-1)} of them, depending on the contrast` : `${shares[0]} of them`}.`
  ];
}
