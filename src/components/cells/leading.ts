import * as Plot from "npm:@observablehq/plot";
import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {chart, rows} from "../chart.js";
import {type Frame, figure} from "../figure.js";
import {clip} from "../figure/text.js";
import {capitalize, formatPIs} from "../format.js";
import {pointable} from "../tooltip.js";
import {type Cell, FINDINGS_RULE, adjustedFloor, byEvidence, cellName, isRejected} from "./cell.js";
import {effectNoun} from "./phrases.js";
import type {SubjectTest} from "./tests.js";

const LEADING_CELLS = 10;

/** The cells with the strongest evidence, each with its estimate and interval. */
export function leadingCells(
  tests: SubjectTest[],
  contrast: Contrast,
  {name, subtitle, choose}: {name: string; subtitle: string; choose?(cell: Cell): void}
): HTMLElement {
  const leading = byEvidence(tests).slice(0, LEADING_CELLS);
  const omnibus = contrast.kind === "omnibus";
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
        label: omnibus ? "F" : `${capitalize(effectNoun(contrast))}, with its 95% interval`,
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
          text: ({test}) => clip(cellName(test), frame.width - 100),
          stroke: theme.background,
          fill: theme.foreground,
          className: "cells"
        }),
        Plot.text(points, {
          y: "y",
          dy: -7,
          frameAnchor: "right",
          text: ({test}) => `q ${formatPIs(test.q_bh, adjustedFloor(test))}`,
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
