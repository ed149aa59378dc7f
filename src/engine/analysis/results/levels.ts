// What was found at each of the five scales, and what could have been.
import {min} from "d3-array";
import {ALPHA} from "../../stats/connections/constants.js";
import {type Detectable, detectable} from "../../stats/connections/power.js";
import {SCHEMES, SKIPPED, type Summary, tally} from "../../stats/connections/summary.js";
import {summariseConnections, summariseOutcomes, summariseSubnetworks} from "../../stats/connections/summary.js";
import {criticalT} from "../../stats/connections/tails.js";
import {judgeNodes, judgeSubnetworks} from "../../stats/connections/verdicts.js";
import type {Question} from "../../stats/subjects/design.js";
import type {Row} from "../../tables/schema.js";
import {type Level, levelNames} from "../../tables/schemas/connections.js";
import {chooseApproaches, weighNodes} from "../connection-evidence.js";
import type {Analysis} from "../context.js";
import {findFooting} from "../findings.js";
import {findSystems} from "../systems.js";
import {judgeContrasts} from "./connection-tests.js";
import {globalTests} from "./global-tests.js";
import {omnibusTests, subjectTests} from "./subject-tests.js";

export async function levels(analysis: Analysis): Promise<Row<"levels">[]> {
  if (analysis.questions.length === 0) return [];
  const {nodes, study} = analysis.cohort;
  const [threshold] = study.threshold;
  const [approaches, ofNodes] = [await chooseApproaches(analysis), await weighNodes(analysis)];
  const judged = await judgeContrasts(analysis);
  const rows: Row<"levels">[] = [];
  for (const [q, question] of (await findFooting(analysis)).questions.entries()) {
    const edges = judged.find((one) => one.question.name === question.name);
    const summaries: Record<Level, Summary | null | undefined> = {
      cells: await summariseCells(analysis, question),
      connections: edges && summariseConnections(edges.evidence, edges.tests, nodes.length),
      subnetworks:
        edges &&
        summariseSubnetworks(edges.evidence, judgeSubnetworks(edges.evidence, edges.tests, threshold), threshold),
      nodes: ofNodes[q] && summariseOutcomes(ofNodes[q], judgeNodes(ofNodes[q]), nodes.length),
      global: await summariseMeanEdge(analysis, question)
    };
    for (const level of levelNames) {
      const isLimited = !summaries[level] || level === "connections" || level === "subnetworks";
      rows.push({
        contrast: question.name,
        level,
        reason: isLimited ? approaches[q].reason : "",
        ...(summaries[level] ?? SKIPPED)
      });
    }
  }
  return rows;
}

async function summariseCells(analysis: Analysis, question: Question): Promise<Summary> {
  const [{weighting}, {cells}] = [await findFooting(analysis), await findSystems(analysis)];
  const isOwn = (row: {contrast: string; weighting: string}) =>
    row.contrast === question.name && row.weighting === weighting;
  const signed = (await subjectTests(analysis)).filter(isOwn);
  const tests = [...signed, ...(await omnibusTests(analysis)).filter(isOwn)];
  return {
    ...tally(
      tests,
      ({q_bh}) => q_bh,
      (test) => ("t" in test ? test.t : 0)
    ),
    scheme: SCHEMES[question.resampling],
    resamples: min(tests, ({permutations}) => permutations) ?? 0,
    untested: cells.length - tests.length,
    // One cell alone passes Benjamini–Hochberg at Bonferroni's level.
    ...detectableByStudent(signed, ALPHA / tests.length, question)
  };
}

async function summariseMeanEdge(analysis: Analysis, question: Question): Promise<Summary> {
  const tests = (await globalTests(analysis)).filter(
    ({contrast, measure}) => contrast === question.name && measure === "mean"
  );
  return {
    ...tally(
      tests,
      ({p}) => p,
      ({t}) => t ?? 0
    ),
    scheme: SCHEMES[question.resampling],
    resamples: tests[0]?.permutations ?? 0,
    untested: 1 - tests.length,
    ...detectableByStudent(tests, ALPHA, question)
  };
}

function detectableByStudent(
  tests: readonly Pick<Row<"global_tests">, "se" | "t" | "df" | "standardized">[],
  level: number,
  {smallestP}: Question
): Detectable {
  const precisions = tests.flatMap(({se, t, df, standardized}) =>
    se && t ? {se, standardizedSe: standardized! / t, df} : []
  );
  return detectable((df) => (smallestP > level ? Infinity : criticalT(level, df)), precisions);
}
