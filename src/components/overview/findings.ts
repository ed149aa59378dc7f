import * as Plot from "npm:@observablehq/plot";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {type Cell, FINDINGS_RULE, byEvidence, cellKey, cellName, isRejected, ruleLabel} from "../cells/cell.js";
import {chordDiagram} from "../cells/chord.js";
import {finding, findingDetail, untestedSentence} from "../cells/sentences.js";
import type {SubjectTest} from "../cells/tests.js";
import {chart, rows} from "../chart.js";
import {contrastLabel} from "../choices.js";
import {html} from "../dom.js";
import {type Frame, figure} from "../figure.js";
import {clip} from "../figure/text.js";
import {formatP} from "../format.js";
import {pointable} from "../tooltip.js";
import {pageHref} from "../url.js";

const LEADING_CELLS = 10;

/** The Cells page as the findings see it, whatever the reader chose before. */
function cellsHref({name}: Contrast, cell?: Cell): string {
  const primary = {weighting: null, rank: null, correction: null, level: null};
  return pageHref("cells", {...primary, contrast: name, cell: cell ? cellKey(cell) : null});
}

/** One contrast's findings: in words, as a chord diagram, and by size. */
export function findingSection(contrast: Contrast, tests: SubjectTest[], manifest: Manifest): HTMLElement {
  const several = manifest.contrasts.length > 1;
  const suffix = several ? `-${manifest.contrasts.indexOf(contrast) + 1}` : "";
  const link = html<HTMLAnchorElement>`<a href=${cellsHref(contrast)}>See every cell.</a>`;
  // A click on a link, rather than a change of location, also works where one file holds every page.
  const choose = (cell: Cell) => {
    link.setAttribute("href", cellsHref(contrast, cell));
    link.click();
    link.setAttribute("href", cellsHref(contrast));
  };
  const subtitle = `Subject test: ${contrastLabel(contrast)}, ${ruleLabel(FINDINGS_RULE)}.`;
  const found = tests.some((test) => isRejected(test, FINDINGS_RULE));
  return html`<section data-contrast=${contrast.name}>
    ${several ? html`<h3>${contrastLabel(contrast)}</h3>` : ""}
    <p>
      ${finding(tests, contrast, FINDINGS_RULE)} ${findingDetail(tests, contrast, FINDINGS_RULE)}
      ${untestedSentence(tests, manifest)} ${link}
    </p>
    <div class="grid fit">
      ${found ? chordDiagram(tests, manifest, {name: `rejected-cells${suffix}`, subtitle, contrast, rule: FINDINGS_RULE, choose}) : ""}
      ${tests.length > 0 ? leadingCells(tests, contrast, {name: `leading-cells${suffix}`, subtitle, choose}) : ""}
    </div>
  </section>`;
}

function leadingCells(
  tests: SubjectTest[],
  {kind}: Contrast,
  {name, subtitle, choose}: {name: string; subtitle: string; choose(cell: Cell): void}
): HTMLElement {
  const leading = byEvidence(tests).slice(0, LEADING_CELLS);
  const omnibus = kind === "omnibus";
  const points = leading.map((test, y) => {
    const {estimate, ci_low, ci_high} = test as Row<"subject_tests">;
    return {
      test,
      y,
      rejected: isRejected(test, FINDINGS_RULE),
      ...(omnibus ? {x: test.statistic, x1: 0, x2: test.statistic} : {x: estimate, x1: ci_low, x2: ci_high})
    };
  });
  const render = (frame: Frame) => {
    const {theme} = frame;
    // Each name has a line to itself over its interval, because two systems' names are too long for a margin.
    const plot = chart(frame, {
      ...rows(
        frame,
        leading.map(() => ""),
        33
      ),
      marginLeft: 6,
      marginRight: 6,
      x: {
        label: omnibus ? "F" : kind === "slope" ? "Slope, with its 95% interval" : "Difference, with its 95% interval",
        inset: 14,
        nice: true
      },
      marks: [
        Plot.ruleY(points, {y: ({y}) => y + 0.5, stroke: theme.faintest}),
        Plot.ruleX(points, {x: 0, y1: "y", y2: ({y}) => y + 0.5, stroke: theme.muted}),
        Plot.ruleY(points, {y: "y", x1: "x1", x2: "x2", dy: 7, stroke: theme.categories[0], strokeWidth: 1.5}),
        Plot.dot(points, {
          x: "x",
          y: "y",
          dy: 7,
          r: 3.5,
          stroke: theme.categories[0],
          fill: ({rejected}) => (rejected ? theme.categories[0] : theme.background),
          className: "estimates"
        }),
        Plot.text(points, {
          y: "y",
          dy: -7,
          frameAnchor: "left",
          text: ({test}) => clip(cellName(test), frame.width - 90),
          stroke: theme.background,
          fill: theme.foreground,
          className: "cells"
        }),
        Plot.text(points, {
          y: "y",
          dy: -7,
          frameAnchor: "right",
          text: ({test}) => `q ${formatP(test.q_bh)}`,
          stroke: theme.background,
          fill: theme.muted
        })
      ]
    });
    return pointable(plot, {
      find: (_, y) => leading[Math.round(plot.scale("y")!.invert!(y))],
      describe: (test) => [cellName(test), "Click to see what lies behind it"],
      choose
    });
  };
  return figure({
    name,
    title: leading.length < tests.length ? `The ${leading.length} leading cells` : "Every cell",
    subtitle: `${subtitle} In order of evidence; q is the adjusted p.`,
    caption: omnibus
      ? ""
      : "The intervals do not allow for the number of cells, and the largest of many estimates tend to overstate their effects.",
    legend: (theme) => [
      {label: "Rejected", color: theme.categories[0], symbol: "circle"},
      {label: "Not rejected", color: theme.categories[0], symbol: "ring"}
    ],
    render,
    data: () => leading
  });
}
