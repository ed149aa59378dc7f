import * as Plot from "npm:@observablehq/plot";
import {extent, min} from "npm:d3";
import type {Manifest} from "../../engine/tables/manifest.js";
import {type Row, weightings} from "../../engine/tables/schema.js";
import {chart, rows} from "../chart.js";
import type {Control} from "../controls.js";
import {type Loaded, rowsOf} from "../data.js";
import {figure} from "../figure.js";
import {formatNumber, formatP, paragraph} from "../format.js";
import {memo} from "../memo.js";
import {chooser} from "../prose.js";
import {pScale} from "../scale.js";
import {weightsPhrase} from "../study.js";
import {type TableColumn, table} from "../table.js";
import {type Theme, weightingLabels} from "../theme.js";
import {type Cell, type Correction, adjustedFloor, adjustedP, cellName, correctionNames, ruleName} from "./cell.js";
import {contrastLabel, contrastPhrase} from "./phrases.js";
import {type Robustness, type Tally, type Variant, robustness, tally} from "./robustness.js";
import {pAxis} from "./sorted.js";
import {type Whole, standingLabels, standingOf} from "./standing.js";
import {type Choices, type EdgeTest, type SubjectTest, type TestTables, edgeTests, subjectTests} from "./tests.js";
import {formatInterval} from "./verdict-sentences.js";

export type Verdict = Robustness<SubjectTest | EdgeTest>;

const rowsOfContrast = memo((table: Loaded<"edge_tests" | "stability">) =>
  memo((contrast: string): Variant[] => rowsOf<"edge_tests" | "stability">(table, {contrast}))
);

/** Every cell's verdict and how it holds. The subject test has its estimates at the study's rank only. */
export function verdictsOf(
  tables: TestTables & {influence: Loaded<"influence">},
  manifest: Pick<Manifest, "rank">,
  {test, contrast, weighting, rank, rule}: Choices
): Verdict[] {
  if (test === "edges") {
    const variants = rowsOfContrast(tables.edge_tests!)(contrast.name);
    const tests = edgeTests(tables.edge_tests!, {contrast: contrast.name, weighting, rank});
    return robustness(tests, {variants, influence: [], rule, rank, swept: weighting});
  }
  return robustness(subjectTests(tables, contrast, weighting), {
    variants: rowsOfContrast(tables.stability)(contrast.name),
    influence: rowsOf<"influence">(tables.influence, {contrast: contrast.name, weighting}),
    rule,
    rank: manifest.rank,
    swept: "residual"
  });
}

/** The analysis behind `verdictsOf`, in words. */
export function verdictsLabel({test, contrast, weighting, rank}: Choices, manifest: Pick<Manifest, "rank">): string {
  return test === "edges"
    ? `Edge test of ${contrastLabel(contrast)} at rank ${rank}, with ${weightsPhrase(weighting)}`
    : `Subject test of ${contrastPhrase(contrast).replace(/^the test of /, "")}, with ${weightsPhrase(weighting, manifest.rank)}`;
}

const CORRECTIONS: Correction[] = ["bh", "by"];

const look = (theme: Theme, correction: Correction) =>
  correction === "bh"
    ? {color: theme.foreground, symbol: "circle" as const}
    : {color: theme.categories[2], symbol: "diamond" as const};

/** One cell's adjusted p under each change of analysis. */
export function verdictFigure(verdict: Verdict, choices: Choices, manifest: Manifest): HTMLElement {
  const {test, influence} = verdict;
  const {level} = choices.rule;
  // In the subject test, only residual weights depend on the rank.
  const swept = choices.test === "subjects" ? "Residual, ranks" : "Ranks";
  const spans = CORRECTIONS.flatMap((correction) => {
    const span = (analysis: string, values: number[]) => {
      const [low, high] = extent(values);
      return low === undefined ? [] : [{analysis, correction, low, high}];
    };
    const q = (variant: Pick<Row<"stability">, "q_bh" | "q_by">) => adjustedP(variant, correction);
    return [
      ...weightings.flatMap((name) =>
        span(weightingLabels[name], verdict.weightings.filter(({weighting}) => weighting === name).map(q))
      ),
      ...span(`${swept} ${manifest.ranks.join("–")}`, verdict.ranks.map(q)),
      ...span("One person out", influence ? [influence[`q_${correction}_min`], influence[`q_${correction}_max`]] : [])
    ];
  });
  const analyses = [...new Set(spans.map(({analysis}) => analysis))];
  const scale = pScale(
    Math.min(
      level,
      min(spans, ({low}) => low)!
    )
  );
  return figure({
    name: "cell-verdict",
    title: "How the verdict holds",
    subtitle: `${cellName(test)}. ${verdictsLabel(choices, manifest)}, beside its variants. A bar is a range.`,
    caption:
      influence &&
      "With a person left out, the statistic is fitted again, and its p is read from the whole sample's resamples.",
    legend: (theme) => [
      ...CORRECTIONS.map((correction) => ({
        label: `${correctionNames[correction]} (${correction.toUpperCase()})`,
        ...look(theme, correction)
      })),
      {label: `Rejected at ${level}`, color: theme.categories[0], symbol: "band" as const}
    ],
    render: (frame) =>
      chart(frame, {
        ...rows(frame, analyses, 200 / analyses.length),
        marginRight: 20,
        x: pAxis(scale, "Adjusted p"),
        marks: [
          Plot.rect([level], {x1: scale.position, x2: 1, fill: frame.theme.categories[0], fillOpacity: 0.14}),
          Plot.ruleX([scale.position(level)], {stroke: frame.theme.categories[0]}),
          CORRECTIONS.map((correction, k) => {
            const {color, symbol} = look(frame.theme, correction);
            const own = spans
              .filter((span) => span.correction === correction)
              .map(({analysis, low, high}) => ({
                y: analyses.indexOf(analysis) + (k - 0.5) * 0.3,
                x1: scale.position(low),
                x2: scale.position(high!)
              }));
            return [
              Plot.ruleY(own, {y: "y", x1: "x1", x2: "x2", stroke: color, strokeWidth: 2}),
              Plot.dot(
                own.flatMap(({y, x1, x2}) => [
                  [x1, y],
                  [x2, y]
                ]),
                {fill: color, symbol, r: 3.5}
              )
            ];
          })
        ]
      }),
    data: () => spans
  });
}

/** Every cell, with its effect and how its verdict holds. */
export function verdictTable(
  verdicts: Verdict[],
  choices: Choices,
  manifest: Manifest,
  control: Control<Cell>,
  whole?: Whole
): HTMLElement {
  const {rule} = choices;
  const ofSubjects = choices.test === "subjects";
  const global = ofSubjects && whole?.differs ? whole : undefined;
  const share = ({rejecting, of}: Tally) => `${rejecting} of ${of}`;
  const lines = verdicts.map(({test, rejected, weightings, ranks, corrections, fragile}) => ({
    ...test,
    rejected,
    ...(global && {stands_out: standingLabels[standingOf(global, test, rule)]}),
    weightings_rejecting: share(tally(weightings, rule)),
    ranks_rejecting: share(tally(ranks, rule)),
    corrections_rejecting: corrections.flatMap(({name, rejects}) => (rejects ? name : [])).join(", "),
    one_person_out: fragile === undefined ? null : fragile ? "Can change" : "Holds"
  }));
  type Line = (typeof lines)[number];
  const numeric = (label: string, value: (line: Line) => string): TableColumn<Line> => ({label, value, numeric: true});
  const effect =
    choices.test === "edges"
      ? [
          numeric("Difference", (line) => formatNumber((line as EdgeTest).difference, 2)),
          numeric("t", (line) => formatNumber(line.statistic))
        ]
      : choices.contrast.kind === "omnibus"
        ? [numeric("F", (line) => formatNumber(line.statistic))]
        : [
            numeric("Effect", (line) => ("estimate" in line ? formatNumber(line.estimate, 2) : "")),
            numeric("95% interval", (line) => ("estimate" in line ? formatInterval(line, 2) : "")),
            numeric("In SD", (line) => ("estimate" in line ? formatNumber(line.standardized, 2) : ""))
          ];
  return table(lines, {
    name: "cell-verdicts",
    title: "Every cell, strongest evidence first",
    subtitle: paragraph(
      `${verdictsLabel(choices, manifest)}, ${ruleName(rule)}.`,
      global && "“Stands out” is from the whole network's mean edge.",
      "The last columns say which other analyses reject the cell.",
      ofSubjects && "Ranks are tried with residual weights, and FWE is the family-wise correction."
    ),
    columns: [
      {label: "Cell", value: (line) => chooser(cellName(line), control, line)},
      ...effect,
      numeric("Adjusted p", (line) => formatP(adjustedP(line, rule.correction), adjustedFloor(line))),
      {label: "Rejected", value: ({rejected}) => (rejected ? "Yes" : "No")},
      ...(global ? [{label: "Stands out", value: (line: Line) => line.stands_out!}] : []),
      numeric("Weightings", (line) => line.weightings_rejecting),
      numeric("Ranks", (line) => line.ranks_rejecting),
      {label: "Corrections", value: (line) => line.corrections_rejecting.replace("family-wise", "FWE") || "None"},
      ...(lines.some((line) => line.one_person_out)
        ? [{label: "One person out", value: (line: Line) => line.one_person_out ?? "–"}]
        : [])
    ]
  });
}
