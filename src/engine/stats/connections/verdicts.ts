// From the observed fits and the resamples' maxima to corrected p-values, and to what could have been found.
import {range} from "d3-array";
import {packedIndex, packedOrder} from "../../linalg/packed.js";
import {adjust} from "../fdr.js";
import {type Evidence, nullMaximum, pooledP} from "./chance.js";
import {components, sizeOf} from "./components.js";
import {testedOutcomes} from "./fit.js";
import {type Detectable, detectable} from "./power.js";
import {MAXIMUM, tfnbsScores} from "./sweep.js";
import {equivalentT, equivalentTs} from "./tails.js";

export interface OutcomeTest {
  /** Null in an omnibus test, as is `se`. */
  estimate: number | null;
  se: number | null;
  t: number;
  p: number;
  q_bh: number;
  q_resampled: number;
  p_fwer: number;
}

export interface NodeTest extends OutcomeTest {
  node: number;
}

export interface ConnectionTest extends OutcomeTest {
  node_a: number;
  node_b: number;
  tfnbs: number;
  p_tfnbs: number;
  /** At the reported threshold. */
  subnetwork: number | null;
}

export interface Subnetwork {
  threshold: number;
  direction: "higher" | "lower" | "any";
  subnetwork: number;
  edges: number;
  nodes: number;
  intensity: number;
  p_fwer: number;
  p_intensity: number;
}

/** Each outcome's t; NaN where it is not tested. */
function observedT({plan: {model, evenDf}, fits: {statistic, estimate}}: Evidence): Float64Array {
  if (model.tested === 1) return statistic.map((wald, k) => Math.sqrt(wald) * (estimate[k] < 0 ? -1 : 1));
  const table = equivalentTs(model, evenDf);
  return statistic.map((wald) => equivalentT(table, wald / model.tested));
}

/** Gives the test of an outcome, which must be one that is tested. */
function outcomeTests(evidence: Evidence, t: Float64Array): (outcome: number) => OutcomeTest {
  const {estimate, se, p} = evidence.fits;
  const tested = testedOutcomes(evidence.fits);
  const [byStudent, byResamples] = [
    tested.map((k) => p[k]),
    pooledP(
      evidence,
      tested.map((k) => t[k])
    )
  ].map((ps) => {
    const q = new Float64Array(p.length);
    adjust(ps).bh.forEach((value, place) => (q[tested[place]] = value));
    return q;
  });
  const largest = nullMaximum(evidence, MAXIMUM.t);
  const isOmnibus = evidence.plan.model.tested > 1;
  return (k) => ({
    estimate: isOmnibus ? null : estimate[k],
    se: isOmnibus ? null : se[k],
    t: t[k],
    p: p[k],
    q_bh: byStudent[k],
    q_resampled: byResamples[k],
    p_fwer: largest.p(sizeOf(t[k]))
  });
}

export function judgeNodes(evidence: Evidence): NodeTest[] {
  const testOf = outcomeTests(evidence, observedT(evidence));
  return testedOutcomes(evidence.fits).map((node) => ({node, ...testOf(node)}));
}

/** In the order of the upper triangle, row after row. */
export function judgeConnections(evidence: Evidence, threshold: number): ConnectionTest[] {
  const t = observedT(evidence);
  const testOf = outcomeTests(evidence, t);
  const scores = tfnbsScores(t, evidence.steps!);
  const largest = nullMaximum(evidence, MAXIMUM.tfnbs);
  const tests: ConnectionTest[] = [];
  for (let node_a = 0, n = packedOrder(t); node_a < n; ++node_a) {
    for (let node_b = node_a + 1; node_b < n; ++node_b) {
      const entry = packedIndex(node_a, node_b);
      if (Number.isNaN(t[entry])) continue;
      const {estimate, se, p, q_bh, q_resampled, p_fwer} = testOf(entry);
      const [tfnbs, p_tfnbs] = [scores[entry], largest.p(scores[entry])];
      tests.push({
        node_a,
        node_b,
        estimate,
        se,
        t: t[entry],
        p,
        q_bh,
        q_resampled,
        p_fwer,
        tfnbs,
        p_tfnbs,
        subnetwork: null
      });
    }
  }
  components(tests, threshold).forEach(({edges}, place) => edges.forEach((edge) => (edge.subnetwork = place + 1)));
  return tests;
}

/** The threshold must be one of those that were resampled. */
export function judgeSubnetworks(
  evidence: Evidence,
  tests: readonly ConnectionTest[],
  threshold: number
): Subnetwork[] {
  const slot = evidence.steps!.thresholds.indexOf(threshold);
  const [byExtent, byIntensity] = [MAXIMUM.extent, MAXIMUM.intensity].map((column) =>
    nullMaximum(evidence, column(slot))
  );
  return components(tests, threshold).map(({sign, edges, nodes, intensity}, place) => ({
    threshold,
    direction: evidence.plan.model.tested > 1 ? "any" : sign > 0 ? "higher" : "lower",
    subnetwork: place + 1,
    edges: edges.length,
    nodes: nodes.length,
    intensity,
    p_fwer: byExtent.p(edges.length),
    p_intensity: byIntensity.p(intensity)
  }));
}

function detectableAt({plan, fits, unit}: Evidence, critical: number): Detectable {
  const {se, deviation, df} = fits;
  const outcomes = plan.model.tested > 1 ? [] : range(se.length).filter((k) => deviation[k] > 0);
  return detectable(
    () => critical,
    outcomes.map((k) => ({se: se[k], standardizedSe: (unit * se[k]) / deviation[k], df: df[k]}))
  );
}

/** The smallest effect in one outcome that the largest |t| would have found. */
export function detectableOutcome(evidence: Evidence): Detectable {
  return detectableAt(evidence, nullMaximum(evidence, MAXIMUM.t).critical);
}

/**
 * The fewest edges that a subnetwork needed, and the effect that takes an edge past the threshold 80% of the time. Twice
 * that many such edges then yield enough at least as often, which is so even if they all rise and fall together.
 */
export function detectableSubnetwork(evidence: Evidence, threshold: number): Detectable & {least_edges: number | null} {
  const {critical} = nullMaximum(evidence, MAXIMUM.extent(evidence.steps!.thresholds.indexOf(threshold)));
  const isPossible = critical < testedOutcomes(evidence.fits).length;
  const hasRoom = 2 * (critical + 1) <= testedOutcomes(evidence.fits).length;
  return {least_edges: isPossible ? critical + 1 : null, ...detectableAt(evidence, hasRoom ? threshold : Infinity)};
}
