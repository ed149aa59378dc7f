import type {Contrast} from "../../engine/tables/manifest.js";
import {type Cell, FINDINGS_RULE, byEvidence, cellKey} from "../cells/cell.js";
import {chordDiagram} from "../cells/chord.js";
import {findingsLabel, heatmap} from "../cells/heatmap.js";
import {peopleFigure} from "../cells/interaction.js";
import {leadingCells} from "../cells/leading.js";
import {contrastLabel, isInteraction} from "../cells/phrases.js";
import {question} from "../cells/sentences.js";
import {html} from "../dom.js";
import {pageHref} from "../url.js";
import type {Findings, Result} from "./results.js";
import {FURTHER, basisSentence, cellsParagraph, furtherAnalyses, primarySentences} from "./sentences.js";

/** The Cells page as the findings see it, whatever the reader chose before. */
function cellsHref({name}: Contrast, cell?: Cell): string {
  const primary = {weighting: null, rank: null, correction: null, level: null};
  return pageHref("cells", {...primary, contrast: name, cell: cell ? cellKey(cell) : null});
}

/** A click on a link, rather than a change of location, also works where one file holds every page. */
function goToCell(contrast: Contrast): (cell: Cell) => void {
  return (cell) => {
    const link = document.body.appendChild(html`<a hidden href=${cellsHref(contrast, cell)}></a>`);
    link.click();
    link.remove();
  };
}

/** The first contrast's cells at a glance. */
export function findingsHeatmap({manifest, results: [first]}: Findings): HTMLElement | "" {
  if (!first || first.tests.length === 0) return "";
  const {tests, contrast} = first;
  const link = {href: cellsHref(contrast), text: "Cells"};
  return heatmap(tests, contrast, manifest, {name: "findings-heatmap", link, choose: goToCell(contrast)});
}

export function findingsSection(findings: Findings): HTMLElement | "" {
  const {manifest, results} = findings;
  if (results.length === 0) return "";
  return html`<section>
    <h2>${manifest.settings.primary === "cells" ? question(manifest.contrasts) : "What was found?"}</h2>
    <p>${basisSentence(manifest)}</p>
    ${results.map((result) => contrastSection(findings, result))}
  </section>`;
}

/** One contrast's findings: the primary level, the cells in words and figures, and then the other levels. */
function contrastSection(findings: Findings, result: Result): HTMLElement {
  const {contrast} = result;
  const {primary, omit} = findings.manifest.settings;
  const isMain = contrast.interactsWith !== undefined;
  const further = contrast.leads ? furtherAnalyses(result, primary) : [];
  const more = (text: string) =>
    omit.includes("connections") ? "" : html`<a href=${pageHref("connections", {contrast: contrast.name})}>${text}</a>`;
  const aside = primary === "cells" ? "" : html`<strong>Cells, a further analysis.</strong>`;
  return html`<section data-contrast=${contrast.name}>
    ${findings.results.length > 1 ? html`<h3>${isMain ? "Main effect: " : ""}${contrastLabel(contrast)}</h3>` : ""}
    ${aside && html`<p>${primarySentences(result, primary)} ${more("See where.")}</p>`}
    <p>${aside} ${cellsParagraph(findings, result)} <a href=${cellsHref(contrast)}>See every cell.</a></p>
    ${isMain ? "" : html`<div class="grid fit">${cellFigures(findings, result)}</div>`}
    ${
      further.length === 0
        ? ""
        : html`<div class="further">
            <p><strong>Further analyses.</strong> ${FURTHER} ${more("See every level.")}</p>
            <ul>
              ${further.map((text) => html`<li>${text}</li>`)}
            </ul>
          </div>`
    }
  </section>`;
}

/** The rejected cells, the leading ones by size, and an interaction in the strongest of them. */
export function cellFigures({manifest, results, valuesOf}: Findings, {contrast, tests, found}: Result): HTMLElement[] {
  if (tests.length === 0) return [];
  const suffix = results.length > 1 ? `-${manifest.contrasts.indexOf(contrast) + 1}` : "";
  const common = {subtitle: findingsLabel(contrast, manifest), choose: goToCell(contrast)};
  const [strongest] = byEvidence(tests);
  const drawn = valuesOf && found.length > 0 && isInteraction(contrast) && contrast === results[0].contrast;
  return [
    drawn && peopleFigure(valuesOf(strongest), strongest, contrast, manifest),
    found.length > 0 &&
      chordDiagram(tests, manifest, {name: `rejected-cells${suffix}`, contrast, rule: FINDINGS_RULE, ...common}),
    leadingCells(tests, contrast, {name: `leading-cells${suffix}`, ...common})
  ].filter((card) => typeof card === "object");
}
