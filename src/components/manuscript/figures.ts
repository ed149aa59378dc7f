import {FINDINGS_RULE} from "../cells/cell.js";
import {heatmap} from "../cells/heatmap.js";
import {peopleFigure} from "../cells/interaction.js";
import {finding} from "../cells/sentences.js";
import {forestFigure, forestOf} from "../cells/sites.js";
import {wholeSentence} from "../cells/standing.js";
import type {Loaded} from "../data.js";
import {optionsOf} from "../figure.js";
import {paragraph} from "../format.js";
import type {MainFigure} from "../main-figures.js";
import {cellFigures} from "../overview/findings.js";
import type {Findings, Result} from "../overview/results.js";

/** Past this many systems, a heatmap or a ring of them needs both columns. */
const NARROW_SYSTEMS = 16;

/** One contrast's cells: their p-values, the rejected and the leading ones, and the strongest one's people and sites. */
export function findingFigures(findings: Findings, result: Result, siteEffects: Loaded<"site_effects">): MainFigure[] {
  const {manifest, valuesOf} = findings;
  const {contrast, tests, found, whole} = result;
  if (tests.length === 0) return [];
  const [strongest] = found;
  const forest = forestOf(siteEffects, contrast, strongest);
  const systems = manifest.systems.length > NARROW_SYSTEMS ? 2 : 1;
  const chosen = "This cell has the strongest evidence, and was chosen for that.";
  const described = (card: HTMLElement, columns: 1 | 2, ...more: string[]): MainFigure => {
    const options = optionsOf(card);
    const {title, subtitle, caption} = options;
    return {
      options,
      columns,
      caption: paragraph(`${title}.`, subtitle, typeof caption === "string" && caption, ...more)
    };
  };
  const overview = cellFigures({...findings, valuesOf: undefined}, result);
  return [
    described(
      heatmap(tests, contrast, manifest, {name: "cell-p-values"}),
      systems,
      "A cell is all the edges between two systems, or within one.",
      finding(tests, contrast, FINDINGS_RULE),
      wholeSentence(whole, found, FINDINGS_RULE)
    ),
    ...overview.map((card, k) => described(card, k < overview.length - 1 ? systems : 1)),
    ...(strongest ? [described(peopleFigure(valuesOf!(strongest), strongest, contrast, manifest), 1, chosen)] : []),
    ...(forest ? [described(forestFigure(forest, manifest), 1, chosen)] : [])
  ];
}
