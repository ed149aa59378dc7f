// What the reader has chosen, in words.
import {ALPHA} from "../../engine/tables/schemas/connections.js";
import {estimatePhrase, trend} from "../cells/phrases.js";
import {capitalize, formatNumber, formatPIs} from "../format.js";
import {beyond, fdrFloorOf, floorOf, sizePhrase} from "./levels.js";
import type {Connection, NodeTest, Subnetwork, View} from "./view.js";

const UNTESTED = "It was not tested: it is constant, or too few people have it.";

function effectSentence({contrast}: View, {estimate, se, t, p}: NodeTest | Connection): string {
  const statistic = `t = ${formatNumber(t)}, uncorrected p ${formatPIs(p)}`;
  if (estimate === null) return `The omnibus test is as rare as ${statistic}.`;
  return `${capitalize(estimatePhrase(contrast))} is ${formatNumber(estimate)} (standard error ${formatNumber(se, 2)}; ${statistic}).`;
}

export function nodeSentence(view: View, test?: NodeTest): string {
  if (!test) return UNTESTED;
  const p = formatPIs(test.p_fwer, floorOf(view.findings.nodes));
  return `${effectSentence(view, test)} Corrected over the nodes, family-wise p ${p} and FDR q ${formatPIs(test.q_resampled, fdrFloorOf(view.findings.nodes))}.`;
}

export function connectionSentence(
  view: View,
  {node_a, node_b}: Pick<Connection, "node_a" | "node_b">,
  test?: Connection
): string {
  if (node_a === node_b) return "Choose two different nodes.";
  if (!test) return UNTESTED;
  const [byT, byTfnbs] = [test.p_fwer, test.p_tfnbs].map((p) => formatPIs(p, floorOf(view.findings.connections)));
  return `${effectSentence(view, test)} Corrected over the connections, family-wise p ${byT} by the largest |t| and p ${byTfnbs} by TFNBS, and FDR q ${formatPIs(test.q_resampled, fdrFloorOf(view.findings.connections))}.`;
}

export function subnetworkSentence(view: View, threshold: number, subnetwork: Subnetwork | null): string {
  const {contrast, findings} = view;
  const reported = findings.subnetworks.threshold!;
  const exploring =
    threshold === reported
      ? ""
      : ` The study reports ${beyond(reported, contrast)}, and no p is corrected for trying others.`;
  if (!subnetwork) return `No connection has ${beyond(threshold, contrast)}.${exploring}`;
  const {edges, nodes, direction, p_fwer, p_intensity} = subnetwork.test;
  const [byExtent, byIntensity] = [p_fwer, p_intensity].map((p) => formatPIs(p, floorOf(findings.subnetworks)));
  const verdict =
    p_fwer <= ALPHA
      ? `That is more than chance gives: somewhere within it, ${trend(contrast, direction !== "lower")}.`
      : "Chance alone could give a subnetwork this large.";
  return `At ${beyond(threshold, contrast)} it has ${sizePhrase(edges, nodes)}, with family-wise p ${byExtent} by extent and p ${byIntensity} by intensity. ${verdict}${exploring}`;
}

/** Every finer level sees a shift of the whole network too. */
export function shiftSentence({findings: {global, nodes, subnetworks, connections}}: View): string {
  return global.found > 0 && nodes.found + subnetworks.found + connections.found > 0
    ? "The mean edge itself shows the effect, and the finer tests do not remove it: what they find may be where one overall effect is clearest."
    : "";
}
