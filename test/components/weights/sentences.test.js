import {expect, test} from "vitest";
import {groupSentence, restingSentence, siteSentence} from "../../../src/components/weights/sentences.js";
import {hasSites, siteShare} from "../../../src/components/weights/site.js";

const scansAt = (sites, weights, pair = () => null) =>
  weights.map((relative, i) => ({
    id: `s${i}`,
    pair: pair(i),
    site: sites[i],
    relative,
    weighting: "residual",
    rank: 3
  }));

const WEIGHTS = [0.6, 0.8, 0.7, 1.3, 1.1, 0.9, 1.4, 1.2];

test("site's share of the variance is the R² of a regression on it", () => {
  // From R: summary(lm(w ~ site))$r.squared
  expect(siteShare(scansAt("aaabbccc", WEIGHTS))).toBeCloseTo(0.7222222, 6);
});

test("site's share is set against chance, which counts people rather than scans", () => {
  expect(siteSentence(scansAt("aaaabbbb", WEIGHTS))).toContain("with 2 sites, chance alone would explain 14%");
  expect(siteSentence(scansAt("aaaabbbb", WEIGHTS, (i) => `p${i >> 1}`))).toContain("would explain 33%");
  expect(siteSentence(scansAt("aabb", [1, 1, 1, 1]))).toContain("every scan counts equally");
});

test("one site, or one for each scan, is nothing to compare", () => {
  const has = (sites) => hasSites(sites.map((site) => ({site})));
  expect(
    [
      ["a", "a"],
      ["a", "b"],
      [null, null],
      ["a", "a", "b"]
    ].map(has)
  ).toEqual([false, false, false, true]);
});

test.each([
  ["robust", {weighting: "residual", rank: 3}, "rest on robust weights, which count every scan equally here"],
  ["robust", {weighting: "robust", rank: 5}, "rest on these weights"],
  [
    "residual",
    {weighting: "residual", rank: 5},
    "rest on residual weights at rank 3, with an effective sample size of 27.5"
  ],
  ["uniform", {weighting: "robust", rank: 3}, "use no weights"]
])("findings on %s weights are told apart from %j", (weighting, shown, words) => {
  const summaries = [
    {weighting: "robust", rank: 3, scans: 30, effective_size: 30},
    {weighting: "residual", rank: 3, scans: 30, effective_size: 27.5}
  ];
  expect(restingSentence({weighting, rank: 3, contrasts: [{}]}, shown, summaries)).toContain(words);
  expect(restingSentence({weighting, rank: 3, contrasts: []}, shown, summaries)).toBe("");
});

test("weights that differ by group cast doubt only on findings that rest on them", () => {
  const summary = {weighting: "residual", scans: 30, effective_size: 27, group_p: 0.001};
  expect(groupSentence(summary, "robust")).toContain("The findings do not rest on them");
  expect(groupSentence(summary, "residual")).not.toContain("findings");
});
