import {packedIndex} from "../../engine/linalg/packed.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {MOST_DENOISED_NODES, type Row} from "../../engine/tables/schema.js";
import {contrastLabel} from "../choices.js";
import {type Control, choice} from "../controls.js";
import {type FigureOptions, type Frame, figure} from "../figure.js";
import {capitalize} from "../format.js";
import {matrixLayout, matrixPlot, missingEntry} from "../matrix.js";
import {memo} from "../memo.js";
import {type ColorScale, edgeScale} from "../scale.js";
import {type Weighted, bySystem, edgeLabel, groupsOf, populationLabel} from "../study.js";
import {weightingLabels} from "../theme.js";
import {type Estimates, averageNames, describeEdge, estimateBy, isTruncation, subtract} from "./estimates.js";
import {describeEstimator, estimatorName} from "./sentences.js";

/** What every figure of networks needs. */
export interface NetworkView {
  manifest: Manifest;
  nodes: readonly Row<"nodes">[];
  /** One scale for every estimate, so that a change of colour is a change of value. */
  scale: ColorScale;
}

/** One estimator's network, of any population. */
export interface Estimate {
  estimator: string;
  description: string;
  of(population: string): ArrayLike<number>;
}

/** `opening` are the rows of `group_networks`. */
export function networkView(
  manifest: Manifest,
  nodes: readonly Row<"nodes">[],
  opening: readonly Row<"networks">[]
): NetworkView {
  return {manifest, nodes, scale: edgeScale(opening.map(({values}) => values))};
}

/** The estimate that a report opens on, from the rows of `group_networks`. */
export function openingEstimate(rows: readonly Row<"networks">[], {rank}: Manifest): Estimate {
  const [{estimator}] = rows;
  return {
    estimator,
    description: describeEstimator(estimator, rank, rank),
    of: (population) => rows.find((row) => row.population === population)!.values
  };
}

export function estimateOf(estimates: Estimates, estimator: string, rank: number, manifest: Manifest): Estimate {
  return {
    estimator,
    description: describeEstimator(estimator, rank, manifest.rank),
    of: memo((population: string) => estimateBy(estimates, estimator, population, rank))
  };
}

/** Every estimator that the report has. It opens on `opening`, which it marks if held-out people chose it. */
export function estimateControl(
  opening: string,
  scores: readonly Row<"held_out">[],
  {nodes, settings}: Manifest
): Control<string> {
  const denoised = nodes <= MOST_DENOISED_NODES && !settings.omit.includes("denoised");
  const averages = Object.values(averageNames);
  const estimators = [...averages, ...(denoised ? ["denoised"] : []), ...averages.map((name) => `${name}-lowrank`)];
  const format = (estimator: string) =>
    `${capitalize(estimatorName({estimator, rank: "d"}))}${estimator === opening && scores.length > 0 ? " (recommended)" : ""}`;
  return choice("estimate", estimators, {label: "Estimate", value: opening, format});
}

/** The estimate without weights and with them: averages, or truncations if the reader has chosen one. */
export interface Twins {
  weighting: Weighted;
  unweighted: Estimate;
  weighted: Estimate;
}

export function twinsOf(
  estimates: Estimates,
  {estimator, weighting, rank}: {estimator: string; weighting: Weighted; rank: number},
  manifest: Manifest
): Twins {
  const twin = (name: string) =>
    estimateOf(estimates, isTruncation(estimator) ? `${name}-lowrank` : name, rank, manifest);
  return {weighting, unweighted: twin(averageNames.uniform), weighted: twin(averageNames[weighting])};
}

interface Shown {
  title: string;
  values: ArrayLike<number>;
  scale: ColorScale;
  /** What the scale measures. */
  measure: string;
}

const ORDER = "Rows and columns are nodes, in the same order, and lines divide the systems.";

/** The legend, the panels and the CSV of several matrices. */
function sideBySide({manifest, nodes}: NetworkView, shown: Shown[]): Omit<FigureOptions, "name" | "title"> {
  const ordered = bySystem(nodes, manifest);
  const order = ordered.map(({node}) => node);
  const measures = new Map(shown.map(({scale, measure}) => [scale, measure]));
  return {
    ...matrixLayout(manifest.systems),
    legend: (theme) => [
      ...Array.from(measures, ([scale, measure]) => scale.legend(measure, theme)),
      ...missingEntry(
        theme,
        shown.map(({values}) => values)
      )
    ],
    panels: shown.map(({title, values, scale}) => ({
      title,
      render: (frame: Frame) =>
        matrixPlot(
          frame,
          {rows: order, columns: order, values, scale, describe: describeEdge(nodes, values)},
          manifest.systems
        )
    })),
    data: () =>
      shown.flatMap(({title, values}) =>
        ordered.flatMap((a, i) =>
          ordered.slice(0, i + 1).map((b) => ({
            matrix: title,
            node_a: a.name,
            node_b: b.name,
            system_a: a.system,
            system_b: b.system,
            value: values[packedIndex(a.node, b.node)]
          }))
        )
      )
  };
}

export function groupMatrices(view: NetworkView, {description, of}: Estimate): FigureOptions {
  const {manifest, scale} = view;
  const populations = groupsOf(manifest);
  const measure = edgeLabel(manifest);
  return {
    name: "group-networks",
    title: populations.length > 1 ? "Each group's network" : "The cohort's network",
    subtitle: `${description}. ${ORDER}`,
    ...sideBySide(
      view,
      populations.map((group) => ({title: populationLabel(group), values: of(group), scale, measure}))
    )
  };
}

export function weightedAgainstUnweighted(view: NetworkView, twins: Twins, population: string): HTMLElement {
  const {manifest, scale} = view;
  const [plain, weighted] = [twins.unweighted.of(population), twins.weighted.of(population)];
  const difference = subtract(weighted, plain);
  const [label, measure] = [weightingLabels[twins.weighting], edgeLabel(manifest)];
  return figure({
    name: "weighted-against-unweighted",
    title: `${label} against unweighted`,
    subtitle: `${capitalize(populationLabel(population))}. ${twins.weighted.description}, beside its unweighted twin. The difference has a scale of its own.`,
    ...sideBySide(view, [
      {title: weightingLabels.uniform, values: plain, scale, measure},
      {title: label, values: weighted, scale, measure},
      {title: "Difference", values: difference, scale: edgeScale([difference], true), measure: "Weighted − unweighted"}
    ])
  });
}

/** Without weights and with them, and denoised if the reader has chosen that. */
export function groupDifference(view: NetworkView, twins: Twins, chosen: Estimate, contrast: Contrast): HTMLElement {
  const [reference, other] = contrast.groups;
  const sides: [string, Estimate][] = [
    [weightingLabels.uniform, twins.unweighted],
    [weightingLabels[twins.weighting], twins.weighted]
  ];
  if (chosen.estimator === "denoised") sides.push(["Denoised", chosen]);
  const differences = sides.map(([, {of}]) => subtract(of(other), of(reference)));
  const [scale, measure] = [edgeScale(differences, true), contrastLabel(contrast)];
  return figure({
    name: "group-difference",
    title: `The difference ${measure}`,
    subtitle: `${twins.weighted.description}, beside its unweighted twin${sides.length > 2 ? " and the denoised estimate" : ""}. Nothing is adjusted for here.`,
    ...sideBySide(
      view,
      sides.map(([title], k) => ({title, values: differences[k], scale, measure}))
    )
  });
}
