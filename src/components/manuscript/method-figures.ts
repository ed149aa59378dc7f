import type {Manifest} from "../../engine/tables/manifest.js";
import {contrastLabel} from "../choices.js";
import {floorSentence} from "../communities/sentences.js";
import {type Loaded, rowsOf} from "../data.js";
import type {FigureOptions} from "../figure.js";
import {paragraph} from "../format.js";
import {type MainFigure, type MainTables, networksFigure, weightsFigure} from "../main-figures.js";
import {figureTwo} from "../paper/discrepancy.js";
import {figureThree, groupContrasts, paperTest} from "../paper/edge-test.js";
import {ignoredSentence, rejectionSentence} from "../paper/sentences.js";
import {flagSentence} from "../weights/sentences.js";

/** The groups' networks, the weights, and the paper's Figures 2 and 3, with their captions. */
export function methodFigures(
  manifest: Manifest,
  tables: MainTables & {edge_tests: Loaded<"edge_tests">}
): MainFigure[] {
  const [networks, weights] = [networksFigure(manifest, tables), weightsFigure(manifest, tables)];
  const points = rowsOf<"discrepancy">(tables.discrepancy);
  const curves = figureTwo(points, manifest);
  const tests = groupContrasts(manifest)
    .map((contrast) => paperTest(tables.edge_tests, contrast, manifest))
    .filter(({weighted}) => weighted.length > 0);
  const columnsFor = ({panels}: FigureOptions) => (panels!.length > 1 ? 2 : 1);
  const described = (options: FigureOptions, ...sentences: (string | false)[]): MainFigure => ({
    options,
    caption: paragraph(...sentences),
    columns: columnsFor(options)
  });
  return [
    described(networks, `${networks.title}.`, networks.subtitle!, "The colour scale ends where 99% of the edges lie."),
    described(
      weights,
      "Each scan's weight among everyone, over an equal share.",
      weights.subtitle!,
      "Residual weights are the inverse of a scan's mean squared residual from its own low-rank approximation.",
      weights.panels!.length > 1
        ? "Robust weights fall with a scan's distance from the median network."
        : "Robust weights were equal for every scan, and are not shown.",
      flagSentence(rowsOf<"subjects">(tables.subjects))
    ),
    ...(points.length > 0
      ? [
          described(
            curves,
            "The share of nodes that K-means places in different communities on the weighted and the unweighted average (solid), as in Figure 2 of Levin, Lodhia and Levina (2022), and in two runs on the unweighted average alone (dashed).",
            curves.subtitle!,
            floorSentence(points)
          )
        ]
      : []),
    ...tests.map((comparison, k) => {
      const options = figureThree(comparison, manifest);
      return described(
        tests.length > 1 ? {...options, name: `${options.name}-${k + 1}`} : options,
        `The p-value of each cell for ${contrastLabel(comparison.contrast)}, by Welch's test between the edges of (a) the unweighted and (b) the weighted averages, as in Figure 3 of Levin, Lodhia and Levina (2022).`,
        options.subtitle!,
        "A solid red outline marks a cell that both panels reject, and a dashed yellow one a cell that only that panel rejects.",
        rejectionSentence(comparison),
        "The test describes these averages, and supports no claim about people.",
        ignoredSentence(manifest)
      );
    })
  ];
}
