import * as Plot from "npm:@observablehq/plot";
import {group, max} from "npm:d3";
import {RARE_LEVELS} from "../../engine/tables/labels.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {chart, rows} from "../chart.js";
import {figure} from "../figure.js";
import {columnLabel, groupsOf, levelLabel, populationLabel} from "../study.js";
import {category} from "../theme.js";

/** Each group's standardised difference from the reference, for each measure and level: a Love plot. */
export function differencesFigure(balance: readonly Row<"balance">[], manifest: Manifest): HTMLElement | "" {
  const groups = groupsOf(manifest);
  const shown = [...group(balance, ({column}) => column).values()].flatMap((own) => {
    const levels = [...group(own, ({level}) => level).values()];
    // Of two levels, each is the other's mirror.
    return (levels.length === 2 ? [levels[levels[1][0].level === RARE_LEVELS ? 0 : 1]] : levels)
      .map((rows) => rows.filter(({population, standardized}) => population !== POOLED && standardized !== null))
      .filter(({length}) => length);
  });
  if (!shown.length) return "";
  const names = shown.map(([{column, level}]) =>
    level === null ? columnLabel(column) : `${columnLabel(column)}: ${levelLabel(column, level)}`
  );
  const points = shown.flatMap((own, y) => own.map((row) => ({...row, y})));
  const reach = Math.max(
    0.5,
    max(points, ({standardized}) => Math.abs(standardized!))!
  );
  const reference = populationLabel(groups[0]);

  return figure({
    name: "balance",
    title: "How far the groups lie apart",
    subtitle: `Each group against ${reference}. Filled marks are adjusted for; open ones are not.`,
    caption:
      "A standardised difference does not grow with the size of the study, as the evidence in a p-value does. The band spans ±0.1, which matched studies often take as close enough; small groups stray well beyond it by chance.",
    maxPanelWidth: 760,
    legend: (theme) => groups.slice(1).map((name, i) => ({label: populationLabel(name), ...category(theme, i + 1)})),
    data: () => shown.flat(),
    render: (frame) =>
      chart(frame, {
        ...rows(frame, names, 24),
        x: {label: "Standardised difference", domain: [-reach, reach], nice: true, inset: 8, grid: true},
        marks: [
          Plot.rectX([0], {x1: -0.1, x2: 0.1, fill: frame.theme.foreground, fillOpacity: 0.08}),
          Plot.ruleX([0], {stroke: frame.theme.foreground, strokeOpacity: 0.5}),
          groups.flatMap((name, i) => {
            const {color, symbol} = category(frame.theme, i);
            return [1, 0].map((flag) =>
              Plot.dot(
                points.filter(({population, adjusted}) => population === name && adjusted === flag),
                {x: "standardized", y: "y", r: 4.5, symbol, stroke: color, fill: flag ? color : "none"}
              )
            );
          })
        ]
      })
  });
}
