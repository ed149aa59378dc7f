import {expect, test} from "vitest";
import {describeEstimator, groupAdvice, recommendation} from "../../../src/components/networks/sentences.js";

const advised = (estimator, relative = 0.8) => [{estimator, rank: null, relative, se: 0.02, recommended: 1}];

test("advice gives one estimator, and its reason", () => {
  expect(recommendation(advised("denoised"), "pooled")).toBe(
    "For the whole cohort, use the denoised estimate: its error on held-out people is 20% below the plain mean's."
  );
  expect(recommendation(advised("mean", 1), "pooled")).toContain("use the plain mean: no other estimator clearly");
});

test("a group whose own best differs is still compared by everyone's", () => {
  expect(groupAdvice(advised("mean", 1), "patient", advised("denoised"))).toContain(
    "keep the denoised estimate for all"
  );
  expect(groupAdvice(advised("denoised"), "patient", advised("denoised"))).toContain("is also the one to use");
  expect(groupAdvice([], "patient", advised("denoised"))).toContain("too few scans in the patient group");
});

test("an average has the weights of the study's rank, and a truncation those of its own", () => {
  expect(describeEstimator("weighted", 5, 14)).toBe("The average with residual weights at rank 14");
  expect(describeEstimator("weighted-lowrank", 5, 14)).toBe(
    "The rank-5 truncation of the average with residual weights"
  );
});
