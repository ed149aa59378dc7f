/** The cases in which a computed sentence could most easily claim too much. */

import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {calibrationSentence} from "../../src/components/cells/calibration.js";
import {cellKey} from "../../src/components/cells/cell.js";
import {robustness} from "../../src/components/cells/robustness.js";
import {comparisonSentence, finding, findingDetail, tooFew} from "../../src/components/cells/sentences.js";
import {firmnessSentence, robustnessSentence} from "../../src/components/cells/verdict-sentences.js";
import {adjustedRand} from "../../src/components/communities/clustering.js";
import {floorSentence, movedSentence} from "../../src/components/communities/sentences.js";
import {formatP, formatPIs, formatPercent} from "../../src/components/format.js";
import {distanceSentence, weightingSentence} from "../../src/components/networks/sentences.js";
import {headline} from "../../src/components/overview/sentences.js";
import {pScale} from "../../src/components/scale.js";
import {formatSize, groupSentence, motionSentence} from "../../src/components/weights/sentences.js";

const rule = {correction: "bh", level: 0.05};
const contrast = {
  name: "b - a",
  kind: "difference",
  groups: ["young", "old"],
  leads: true,
  pairing: "none",
  smallestP: 1e-9
};

/** A test for each statistic, which is rejected unless that is 0. */
const cells = (...statistics) =>
  statistics.map((statistic, i) => {
    const p = statistic ? 0.01 : 0.5;
    return {system_a: `S${i}`, system_b: "T", statistic, p, q_bh: p, q_by: 2 * p, people: 30};
  });

describe("numbers", () => {
  test("rounding never carries a p-value onto a level, a share to none or all, or a sample to its whole", () => {
    expect([0.0504, 0.05, 0.01002, 1.2e-30, 0].map((p) => formatP(p))).toEqual([
      "0.0504",
      "0.050",
      "0.01002",
      "1.2 × 10⁻³⁰",
      "< 10⁻³⁰⁰"
    ]);
    expect([0, 0.004, 0.996, 1].map((share) => formatPercent(share))).toEqual(["0%", "under 1%", "over 99%", "100%"]);
    expect([formatSize(19.99, 20), formatSize(20, 20), formatSize(9999.9, 10000)]).toEqual(["19.9", "20", "9,999"]);
  });

  test("a p-value at its floor is a bound, and is rounded up", () => {
    expect([1e-4, 2e-4].map((p) => formatP(p, 1e-4))).toEqual(["≤ 0.00010", "0.00020"]);
    expect(formatP(1 / 4700, 1 / 4700)).toBe("≤ 0.00022");
    expect([formatPIs(0.031), formatPIs(1e-4, 1e-4), formatPIs(0)]).toEqual(["= 0.031", "≤ 0.00010", "< 10⁻³⁰⁰"]);
  });

  test.each([1e-30, 1e-200, 0])("a p-value scale that reaches %s tells 0.1, 1e-3 and 1e-30 apart", (smallest) => {
    const [tenth, thousandth, tiny] = [0.1, 1e-3, 1e-30].map(pScale(smallest).position);
    expect(Math.min(tenth, thousandth - tenth)).toBeGreaterThan(0.1);
    expect(tiny - thousandth).toBeGreaterThan(0.3);
  });

  test("the adjusted Rand index matches scikit-learn's documented values", () => {
    expect(adjustedRand([0, 0, 1, 1], ["b", "b", "a", "a"])).toBe(1);
    expect(adjustedRand([0, 0, 1, 2], [0, 0, 1, 1])).toBeCloseTo(4 / 7, 12);
    expect(adjustedRand([0, 0, 1, 1], [0, 1, 0, 1])).toBeCloseTo(-0.5, 12);
  });

  test("no two cells share a name in the address", () => {
    expect(cellKey({system_a: "a*b", system_b: "c"})).not.toBe(cellKey({system_a: "a", system_b: "b*c"}));
  });
});

describe("findings", () => {
  test("count each direction", () => {
    expect(finding(cells(3, -4, -5, 0), contrast, rule)).toMatch(/^3 of 4 cells differ between old and young/);
    expect(findingDetail(cells(3, -4, -5, 0), contrast, rule)).toBe(
      "In 2 of them, connectivity is lower in old than in young; in the other, the reverse. The evidence is strongest for S2 × T."
    );
  });

  test("tell an untested study from one that found nothing", () => {
    expect(finding([], contrast, rule)).toBe("No cell could be tested.");
    expect(firmnessSentence([], rule)).toBe("No cell could be tested.");
    expect(finding(cells(0, 0), contrast, rule)).toMatch(/^No cell was found to differ/);
  });

  test("warn when most cells move together", () => {
    expect(findingDetail(cells(...range(1, 8), 0, 0, 0), contrast, rule)).toContain("a single shift");
    expect(findingDetail(cells(...range(-4, 6)), contrast, rule)).not.toContain("a single shift");
  });

  test("say how many cells must pass together when permutations are few", () => {
    // Under BH, k of 10 cells at the smallest p pass when p ≤ 0.05 k / 10.
    const at = (smallestP) => tooFew({smallestP}, 10, rule);
    expect(at(0.005)).toBe("");
    expect(at(2 / 70)).toContain("only 6 or more at a time");
    expect(at(0.1)).toContain("no cell can reach this level");
  });

  test("mention a pair that differs although the omnibus test finds nothing", () => {
    const result = (contrast, tests) => ({
      contrast,
      tests,
      found: tests.filter(({statistic}) => statistic),
      levels: {}
    });
    const results = [
      result({...contrast, kind: "omnibus", groups: ["a", "b", "c"]}, cells(0, 0)),
      result({...contrast, leads: false}, cells(3, 0))
    ];
    expect(headline({manifest: {settings: {primary: "cells"}}, results})).toMatch(
      /^No cell was found to differ among.*Taken alone, 1 comparison/
    );
  });

  test.each([
    [[0, 0, 0], [0, 0, 0], "none is rejected either."],
    [[3, 3, 0], [3, 3, 0], "the same 2 are rejected."],
    [[3, 3, 0], [3, 0, 0], "1 of these is rejected, and no other."],
    [[3, 3, 0], [0, 3, 3], "2 are rejected; the two have 1 in common."],
    [[3, 0, 0], [0, 3, 0], "1 is rejected; the two have none in common."],
    [[0, 0, 0], [0, 3, 0], "1 is rejected."]
  ])("set %j with weights against %j without", (weighted, unweighted, ending) => {
    const view = {test: "subjects", contrast, weighting: "robust", rank: 3, rule};
    const chosen = cells(...weighted).map((cell) => ({...cell, statistic: cell.statistic + 0.1}));
    const sentence = comparisonSentence({
      ...view,
      basis: "robust",
      chosen,
      weighted: chosen,
      unweighted: cells(...unweighted)
    });
    expect(sentence.split("Without weights, ")[1]).toBe(ending);
  });
});

describe("a verdict", () => {
  const [cell] = cells(3);
  const verdicts = (influence, lastRank = 0.01) =>
    robustness([cell], {
      variants: [0.01, lastRank].map((q_bh, k) => ({...cell, weighting: "residual", rank: 2 + k, q_bh})),
      influence: [
        {...cell, q_bh_min: 0.005, q_bh_max: 0.02, people_tried: 30, weakest_without: "Scan C", ...influence}
      ],
      rule,
      rank: 2,
      swept: "residual"
    });

  test("is firm only if no rank and no one person undoes it", () => {
    expect(firmnessSentence(verdicts(), rule)).toMatch(/cell stays rejected.*whichever person is left out/);
    expect(firmnessSentence(verdicts({}, 0.06), rule)).toContain("does not stay");
    expect(firmnessSentence(verdicts({q_bh_max: 0.06}), rule)).toContain("does not stay");
    expect(robustnessSentence(verdicts({q_bh_max: 0.06}, 0.06)[0], rule)).toMatch(
      /1 of 2 ranks.*weakest without Scan C/
    );
  });

  test("does not speak for people who were never left out", () => {
    expect(firmnessSentence(verdicts({people_tried: 9}), rule)).toContain("of the most influential people");
    expect(robustnessSentence(verdicts({people_tried: 9})[0], rule)).toContain("the 9 most influential people");
  });
});

test("calibration warns only when the excess is beyond luck", () => {
  const at = (any_rejection) =>
    calibrationSentence([{test: "subjects", level: 0.05, shuffles: 200, any_rejection, median_rejections: 0}], 0.05, 3);
  expect(at(0.035)).toMatch(/did so in 3\.5%\. Shuffling cannot detect a confound/);
  expect(at(0.075)).toContain("within the luck");
  expect(at(0.12)).toContain("treat its findings with care");
});

describe("estimators", () => {
  const scores = (relative, se) => [{estimator: "robust", rank: null, relative, se, recommended: 1}];

  test.each([
    [1, 0, "makes no difference here"],
    [0.8, 0.15, "makes no clear difference here"],
    [0.8, 0.05, "helps: with it alone, the error is 20% below"],
    [3, 0.5, "does harm here: with it alone, the error is 3.0 times"]
  ])("an error of %s ± %s %s", (relative, se, words) => {
    expect(weightingSentence(scores(relative, se), "robust")).toContain(words);
  });

  test("the distance between two networks skips the diagonal and missing edges", () => {
    const [weighted, plain] = [
      [9, 1.5, 9, 2.5, NaN, 9],
      [0, 1, 0, 3, NaN, 0]
    ];
    expect(distanceSentence(weighted, plain)).toMatch(/^The weights move an edge by 0\.50 .* 50\.0% of/);
  });
});

test("weights that are all equal are not tested against group or motion", () => {
  const equal = {weighting: "robust", scans: 30, effective_size: 30, group_p: 1, motion_rho: null};
  expect(groupSentence(equal)).toBe("");
  expect(motionSentence(equal, 30)).toContain("every scan counts equally");
  expect(motionSentence({...equal, effective_size: 28, motion_rho: -0.3}, 30)).toContain("no clear link");
  expect(motionSentence({...equal, effective_size: 28, motion_rho: -0.5}, 30)).toContain("less weight");
});

test("a change of communities is set against chance", () => {
  const view = {population: "pooled", weighting: "robust", rank: 3, k: 3};
  const at = (moved, restless) => movedSentence({...view, moved: range(moved), restless: range(restless)}, 100);
  expect(at(17, 14)).toContain("may be chance alone");
  expect(at(17, 2)).not.toContain("chance");
  const curve = (comparison, means) =>
    means.map((mean, k) => ({population: "pooled", communities: k + 2, comparison, mean, se: 0.01}));
  expect(floorSentence([...curve("weighting", [0.33, 0.35]), ...curve("restart", [0.3, 0.3])])).toContain("1 of 2");
});
