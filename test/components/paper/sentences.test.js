import {expect, test} from "vitest";
import {discrepancySentence, ignoredSentence, rejectionSentence} from "../../../src/components/paper/sentences.js";

const cells = (...qs) => qs.map((q_bh, k) => ({system_a: "A", system_b: `B${k}`, q_bh}));
const view = {contrast: {groups: ["control", "patient"]}, rank: 14, rule: {correction: "bh", level: 0.01}};

test("rejections are counted by which average makes them", () => {
  const sides = {unweighted: cells(0, 0, 1, 1, 0.02), weighted: cells(0, 1, 0, 0.01, 0.02)};
  expect(rejectionSentence({...view, ...sides})).toBe(
    "Between the rank-14 averages of patient and control, the test rejects 1 of 5 cells both with and without weights, 2 only with them, and 1 only without."
  );
  expect(rejectionSentence({...view, unweighted: cells(1, 1), weighted: cells(1, 1)})).toContain("none of 2 cells");
});

test("the curve's height never comes without its floor's", () => {
  const curve = (population, comparison, means) =>
    means.map((mean, k) => ({population, comparison, communities: k + 2, mean}));
  const points = [
    ...curve("pooled", "weighting", [0, 0.4]),
    ...curve("pooled", "restart", [0.1, 0.38]),
    ...curve("patient", "weighting", [0.9, 0.9])
  ];
  expect(discrepancySentence(points)).toMatch(/2 to 3 communities.* 0% to 40% of the nodes.* differ in 10% to 38%\.$/);
});

test("the edge test owns up to the parts of the design that it ignores", () => {
  const settings = {covariates: ["age"], site: "scanner", family: "family_id"};
  expect(ignoredSentence({settings})).toBe("It also takes no account of age, scanner and who is related.");
  expect(ignoredSentence({settings: {covariates: []}})).toBe("");
});
