import {thresholdLadder} from "../../stats/connections/components.js";
import {judgeConnections, judgeNodes, judgeSubnetworks} from "../../stats/connections/verdicts.js";
import type {Row} from "../../tables/schema.js";
import {weighConnections, weighNodes} from "../connection-evidence.js";
import {type Analysis, stage} from "../context.js";

export async function nodeTests(analysis: Analysis): Promise<Row<"node_tests">[]> {
  return (await weighNodes(analysis)).flatMap((evidence, q) =>
    evidence ? judgeNodes(evidence).map((test) => ({contrast: analysis.questions[q].name, ...test})) : []
  );
}

/** For each contrast whose connections are tested. */
export const judgeContrasts = stage(async (analysis) =>
  (await weighConnections(analysis)).flatMap((evidence, q) => {
    const question = analysis.questions[q];
    return evidence ? {question, evidence, tests: judgeConnections(evidence, analysis.cohort.study.threshold[0])} : [];
  })
);

export async function connectionTests(analysis: Analysis): Promise<Row<"connection_tests">[]> {
  return (await judgeContrasts(analysis)).flatMap(({question, tests}) =>
    tests.map((test) => ({contrast: question.name, ...test}))
  );
}

export function subnetworks(analysis: Analysis): Promise<Row<"subnetworks">[]> {
  return subnetworksAt(analysis, [...new Set(analysis.cohort.study.threshold)]);
}

export function subnetworkSweep(analysis: Analysis): Promise<Row<"subnetwork_sweep">[]> {
  return subnetworksAt(analysis, thresholdLadder(analysis.cohort.study.threshold));
}

async function subnetworksAt(analysis: Analysis, thresholds: number[]): Promise<Row<"subnetworks">[]> {
  return (await judgeContrasts(analysis)).flatMap(({question, evidence, tests}) =>
    thresholds
      .flatMap((threshold) => judgeSubnetworks(evidence, tests, threshold))
      .map((row) => ({contrast: question.name, ...row}))
  );
}
