/** The methods text on the model that every test fits. */

import {groups as groupsBy} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {contrastPhrase, isInteraction} from "../cells/phrases.js";
import {capitalize, formatCount, formatList, plural} from "../format.js";
import {columnLabel, levelPhrase, populationLabel} from "../study.js";
import {type Account, type Cite, type Sentence, isIncomplete} from "./account.js";

/** One sentence for each thing that `say` says of some contrasts, which it names unless it holds for all. */
export function forContrasts(contrasts: readonly Contrast[], say: (contrast: Contrast) => Sentence): string[] {
  return groupsBy(contrasts, say).flatMap(([clause, own]) => {
    if (!clause) return [];
    if (own.length === contrasts.length) return `${capitalize(clause)}.`;
    return `For ${formatList(own.map(contrastPhrase))}, ${clause}.`;
  });
}

export function model(account: Account, cite: Cite): Sentence[] {
  const {manifest, subjects} = account;
  const {systems, cells, settings, contrasts, groups} = manifest;
  const terms = [groups.length > 1 && "group", settings.predictor && columnLabel(settings.predictor)].filter(
    (term) => typeof term === "string"
  );
  const equal = manifest.weighting === "uniform" || subjects.every(({trust}) => trust === 1);
  const weights = manifest.weighting === "residual" ? "inverse-variance" : equal ? "equal" : "robust";
  const errors = {
    HC2: () => `standard errors were heteroskedasticity-consistent (HC2; ${cite("mackinnon1985")})`,
    CR2: ({resampled}: Contrast) =>
      `standard errors were clustered by ${resampled === "families" ? "family" : "person"}, with Satterthwaite's degrees of freedom (CR2; ${cite("bell2002")})`,
    pooled: () => "standard errors came from the pooled residual variance, which assumes equal variances"
  };
  return [
    `Nodes were divided into ${source(manifest, cite)} (${formatCount(systems.length)} in all), and each network was summarised by its mean edge in each of ${plural(cells, "cell")} within and between them.`,
    subjects.some(isIncomplete) &&
      "Where a network lacked edges of a cell, its value was the pooled mean plus its mean deviation on the edges that it had.",
    `In each cell these means were regressed on ${formatList(terms)}, by least squares with ${weights} weights.`,
    groups.length > 2 &&
      `Each other group was compared with ${populationLabel(groups[0].name)}${contrasts.some(({kind}) => kind === "omnibus") ? ", and all groups were compared by a Wald test" : ""}.`,
    ...moderation(account, terms[0]),
    ...forContrasts(contrasts, (contrast) => adjustment(contrast, account)),
    ...forContrasts(contrasts, repeatedScans),
    ...forContrasts(contrasts, (contrast) => errors[contrast.standardError](contrast)),
    settings.site !== undefined &&
      `The data were not harmonised across sites, and each site's own estimate was computed from its subjects alone.`
  ];
}

function source({systemsFrom, settings}: Manifest, cite: Cite): string {
  if (systemsFrom === "communities")
    return `communities of the pooled average, found without group labels by K-means on the leading eigenvectors of its modularity matrix (${cite("newman2006")}), with at least three nodes in each${settings.communities ? "" : " and their number chosen by modularity"}`;
  return {
    atlas: "the atlas's systems",
    names: "systems given by their names",
    anatomy:
      "lobes, which netcohort's model-labelled rules assigned from the regions' names, and which are no part of the atlas"
  }[systemsFrom];
}

function moderation({manifest: {settings, moderatorLevels, contrasts}}: Account, effect: string): Sentence[] {
  if (!contrasts.some(isInteraction)) return [];
  const column = columnLabel(settings.moderator!);
  const [reference, ...others] = moderatorLevels?.map((level) => levelPhrase(settings.moderator!, level)) ?? [];
  const coding = reference === undefined ? "as a number" : `${formatList(others)} against ${reference}`;
  return [
    `The effect of interest was the interaction of ${effect} with ${column} (${coding}), in a model that held both main effects.`,
    contrasts.some(({interactsWith}) => interactsWith !== undefined) &&
      "Main effects came from the model without the interaction, and so are averages."
  ];
}

/** The study's own terms are named with the model, so only the other columns are named here. */
function adjustment({adjustedFor}: Contrast, {manifest: {settings}}: Account): Sentence {
  const own = [settings.group, settings.predictor, settings.moderator];
  const columns = adjustedFor.filter((column) => !own.includes(column)).map(columnLabel);
  return columns.length > 0 && `the model adjusted for ${formatList(columns)}`;
}

function repeatedScans({pairing, changing, kind, standardError, resampled, predictor, moderator}: Contrast): Sentence {
  if (pairing === "none") return false;
  if (pairing === "averaged") return "repeated scans were averaged for each person";
  const idle = "so that people with one scan, and covariates that did not change, played no part";
  if (changing && changing !== "both" && !(standardError === "CR2" && resampled === "people"))
    return `each person's change between their own scans was the outcome, ${idle}`;
  const number =
    kind === "slope" ? predictor : kind === "moderator" && moderator!.levels.length === 0 && moderator!.column;
  const halves = number
    ? `; a person's scans below and above their own mean ${columnLabel(number)} were averaged first`
    : "";
  return `repeated scans were compared within people, with an intercept for each person, ${idle}${halves}`;
}
