import {cross, max, range, sum} from "d3-array";
import {describe, expect, test} from "vitest";
import {pack, packedIndex} from "../../../src/engine/linalg/packed.js";
import {components} from "../../../src/engine/stats/connections/components.js";
import {byEntry} from "../../../src/engine/stats/connections/edge-sets.js";
import {openFamily} from "../../../src/engine/stats/connections/family.js";
import {fitOutcomes, placeBlock} from "../../../src/engine/stats/connections/fit.js";
import {afford, planFor} from "../../../src/engine/stats/connections/plan.js";
import {binOf, resample, resamplings} from "../../../src/engine/stats/connections/resample.js";
import {criticalT, equivalentT, equivalentTs, hotelling, tOfZ} from "../../../src/engine/stats/connections/tails.js";
import {studentP} from "../../../src/engine/stats/distributions.js";
import {seededRandom} from "../../../src/engine/stats/random.js";
import {effectsOf, estimateEffects} from "../../../src/engine/stats/subjects/effects.js";
import {observe} from "../../../src/engine/stats/subjects/model.js";
import {withRegression} from "../../../src/engine/stats/subjects/regression.js";
import {drawResample} from "../../../src/engine/stats/subjects/resample.js";
import {readDesign} from "../../../src/library/design.js";
import {blockCohort} from "../../support/cohort.js";
import {SCANS, designs} from "./designs.js";

const NODES = 9;
const THRESHOLDS = [0.8, 1.5];
const pairs = cross(range(NODES), range(NODES)).filter(([i, j]) => i < j);
const valuesOf = (options) => byEntry(blockCohort({scans: SCANS, nodes: NODES, ...options}).networks.map(pack));

function fitted(model, weights, values, nodes = NODES) {
  const plan = planFor(model, weights, nodes);
  const {family, fits} = openFamily(plan, values.length, {seed: 1, contrast: "test", thresholds: THRESHOLDS});
  placeBlock(fits, family.tiles, fitOutcomes(plan, values, weights, values.length), 0);
  return {family, fits};
}

/** The first resamples' edges, by the cells' own code in double precision. */
function refitted({model, weights, evenDf}, values, scanWeights, count) {
  const residuals = withRegression(model, observe(model, values, scanWeights), (regression) => {
    effectsOf(regression);
    return values.map((_, k) =>
      regression.column(regression.outcomes, k).map((e, row) => e / Math.sqrt(weights[row]) || 0)
    );
  });
  const random = seededRandom(1, "connections", "test", 0);
  const table = equivalentTs(model, evenDf);
  return range(count).map(() => {
    const {order, signs} = drawResample(model, random);
    const columns = model.columns.map((column) => column.map((_, row) => column[order[row]]));
    const flipped = residuals.map((own) => own.map((e, row) => e * signs[row]));
    const effects = estimateEffects({...model, columns}, {values: flipped, weights});
    return pairs.map(([node_a, node_b]) => {
      const {statistic, estimate, se} = effects[packedIndex(node_a, node_b)];
      return {node_a, node_b, t: model.tested > 1 ? equivalentT(table, statistic / model.tested) : estimate / se};
    });
  });
}

/** The largest |t| and TFNBS score, and each threshold's largest extent and intensity, straight from their definitions. */
function maximaOf(edges, bounds) {
  const scores = new Map(edges.map((edge) => [edge, 0]));
  bounds.forEach((bound, step) => {
    for (const part of components(edges, bound))
      for (const edge of part.edges)
        scores.set(edge, scores.get(edge) + part.edges.length ** 0.4 * ((step + 1) / 10) ** 3);
  });
  const largest = THRESHOLDS.map((threshold) => components(edges, threshold)).flatMap((parts) => [
    max(parts, (part) => part.edges.length) ?? 0,
    max(parts, (part) => part.intensity) ?? 0
  ]);
  return [max(edges, ({t}) => Math.abs(t)), max(scores.values()), ...largest];
}

function expectLikeRefitting(family, values, weights) {
  const {plan} = family;
  const bounds = range(1, 60).map((step) => tOfZ(step / 10, hotelling(plan.model, plan.evenDf).errorDf));
  const edges = refitted(plan, values, weights, 5);
  const {maxima, counts} = resample(family, 0, 5);
  const expected = edges.flatMap((own) => maximaOf(own, bounds));
  expect(max(expected, (value, k) => Math.abs(maxima[k] - value) / Math.max(1, value))).toBeLessThan(1e-4);
  expect(sum(counts.subarray(binOf(1)))).toBe(edges.flat().filter(({t}) => Math.abs(t) >= 1).length);
}

describe("the kernels' resamples are those of the cells' model code", () => {
  test.each(Object.keys(designs))("%s", (name) => {
    const {asked, weights} = readDesign(designs[name], SCANS);
    const values = valuesOf();
    for (const {model} of asked) expectLikeRefitting(fitted(model, weights, values).family, values, weights);
  });

  test("signs are flipped as well where, and only where, the groups' variances differ", () => {
    const {asked, weights} = readDesign(designs["two groups"], SCANS);
    const ways = (values) => resamplings(...Object.values(fitted(asked[0].model, weights, values)));
    const unequal = valuesOf({noise: range(SCANS).map((scan) => (scan < 10 ? 0.3 : 0.1))});
    expect(ways(unequal).map(({plan}) => plan.model.resampling)).toEqual(["permutations", "flips"]);
    expectLikeRefitting(ways(unequal)[1], unequal, weights);
    expect(ways(valuesOf())).toHaveLength(1);
  });
});

describe("size", () => {
  const study = (people, design = {}) => {
    const {asked, weights} = readDesign({groups: range(people).map((scan) => "ab"[scan % 2]), ...design}, people);
    return (nodes, permutations) => {
      const plan = planFor(asked[0].model, weights, nodes);
      return {kernel: plan.kernel, lines: plan.lines, ...afford(plan, nodes, permutations)};
    };
  };

  test("a large cohort is permuted where that is quick, and otherwise flips bundles of scores", () => {
    expect(study(400)(30)).toMatchObject({kernel: "groups", resamples: 5000, reason: ""});
    expect(study(10_000)(400)).toMatchObject({kernel: "scores", lines: 256, resamples: 5000, reason: ""});
  });

  test("past a size there are fewer resamples, and then none, each with its reason", () => {
    expect(study(80)(900)).toMatchObject({resamples: 3000, reason: expect.stringContaining("large")});
    expect(study(80)(900, 5000)).toMatchObject({resamples: 5000, reason: ""});
    expect(study(80)(1001, 99)).toMatchObject({resamples: 0, reason: expect.stringContaining("1,000 nodes")});
    expect(study(4000, {variance: "equal"})(400)).toMatchObject({
      resamples: 0,
      reason: expect.stringContaining("memory")
    });
  });
});

test("criticalT inverts Student's p, however far out", () => {
  for (const [p, df] of cross([0.9, 0.05, 1e-4, 1e-12, 1e-200], [1.5, 4, 25, 10_000])) {
    const t = criticalT(p, df);
    if (t < 1000) expect(studentP(t, df) / p).toBeCloseTo(1, 6);
    else expect(studentP(1000, df)).toBeGreaterThanOrEqual(p);
  }
});
