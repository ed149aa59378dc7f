import {packedIndex} from "../../engine/linalg/packed.js";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {MOST_DENOISED_NODES, type Row, type Weighting} from "../../engine/tables/schema.js";
import {contrastLabel} from "../choices.js";
import {type Control, choice} from "../controls.js";
import {type FigureOptions, type Frame, figure} from "../figure.js";
import {matrixLayout, matrixPlot} from "../matrix.js";
import {type ColorScale, edgeScale} from "../scale.js";
import {type Weighted, bySystem, edgeLabel, groupsOf, populationLabel, weightsPhrase} from "../study.js";
import {weightingLabels} from "../theme.js";
import {type Estimates, describeEdge, subtract} from "./estimates.js";

export type Form = "average" | "truncation" | "denoised";

/** The estimate that the reader has chosen, of any population. */
export interface NetworkView {
  manifest: Manifest;
  nodes: Row<"nodes">[];
  /** One scale for every estimate, so that a change of colour is a change of value. */
  scale: ColorScale;
  /** The title of the weighted estimate, beside "Unweighted". */
  label: string;
  description: string;
  weighted(population: string): ArrayLike<number>;
  unweighted(population: string): ArrayLike<number>;
}

export function formControl({nodes}: Pick<Manifest, "nodes">): Control<Form> {
  const labels = {average: "Average", truncation: "Rank-d truncation", denoised: "Denoised"};
  const forms: Form[] = ["average", "truncation"];
  if (nodes <= MOST_DENOISED_NODES) forms.push("denoised");
  return choice("estimate", forms, {
    label: "Estimate",
    format: (form) => labels[form]
  });
}

export function networkView(
  estimates: Estimates,
  study: Pick<NetworkView, "manifest" | "nodes" | "scale">,
  {form, weighting, rank}: {form: Form; weighting: Weighted; rank: number}
): NetworkView {
  const network = (population: string, weighting: Weighting) =>
    form === "truncation"
      ? estimates.truncation(population, weighting, rank)
      : estimates.average(population, weighting);
  const descriptions = {
    average: `The average with ${weightsPhrase(weighting, study.manifest.rank)}`,
    truncation: `The rank-${rank} truncation of the average with ${weightsPhrase(weighting)}`,
    denoised: "The denoised estimate: the robust average, shrunk by cross-validation"
  };
  return {
    ...study,
    label: form === "denoised" ? "Denoised" : weightingLabels[weighting],
    description: descriptions[form],
    weighted: remember((population) =>
      form === "denoised" ? estimates.denoised(population) : network(population, weighting)
    ),
    unweighted: remember((population) => network(population, "uniform"))
  };
}

function remember<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}

interface Shown {
  title: string;
  values: ArrayLike<number>;
  scale: ColorScale;
}

/** The panels and the CSV of several matrices. */
function sideBySide({manifest, nodes}: NetworkView, shown: Shown[]): Omit<FigureOptions, "name" | "title"> {
  const ordered = bySystem(nodes, manifest);
  const order = ordered.map(({node}) => node);
  return {
    ...matrixLayout(manifest.systems),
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

export function groupMatrices(view: NetworkView): HTMLElement {
  const {manifest, scale, description} = view;
  return figure({
    name: "group-networks",
    title: manifest.groups.length > 1 ? "Each group's network" : "The cohort's network",
    subtitle: `${description}. Rows and columns are nodes, in the same order, by system.`,
    legend: (theme) => [scale.legend(edgeLabel(manifest), theme)],
    ...sideBySide(
      view,
      groupsOf(manifest).map((group) => ({title: populationLabel(group), values: view.weighted(group), scale}))
    )
  });
}

export function weightedAgainstUnweighted(view: NetworkView, population: string): HTMLElement {
  const {manifest, scale, label, description} = view;
  const [plain, weighted] = [view.unweighted(population), view.weighted(population)];
  const difference = subtract(weighted, plain);
  const own = edgeScale([difference], true);
  return figure({
    name: "weighted-against-unweighted",
    title: `${label} against unweighted`,
    subtitle: `${populationLabel(population)}. ${description}. The difference has a scale of its own.`,
    legend: (theme) => [scale.legend(edgeLabel(manifest), theme), own.legend("Difference", theme)],
    ...sideBySide(view, [
      {title: weightingLabels.uniform, values: plain, scale},
      {title: label, values: weighted, scale},
      {title: "Difference", values: difference, scale: own}
    ])
  });
}

export function groupDifference(view: NetworkView, contrast: Contrast): HTMLElement {
  const [reference, other] = contrast.groups;
  const [plain, weighted] = [view.unweighted, view.weighted].map((network) =>
    subtract(network(other), network(reference))
  );
  const scale = edgeScale([plain, weighted], true);
  return figure({
    name: "group-difference",
    title: `The difference ${contrastLabel(contrast)}`,
    subtitle: `${view.description}, beside its unweighted twin. Neither is adjusted for covariates.`,
    legend: (theme) => [scale.legend(contrastLabel(contrast), theme)],
    ...sideBySide(view, [
      {title: weightingLabels.uniform, values: plain, scale},
      {title: view.label, values: weighted, scale}
    ])
  });
}
