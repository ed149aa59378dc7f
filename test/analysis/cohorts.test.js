import {mean} from "d3-array";
import {beforeAll, describe, expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {cohorts, hasShared, shared} from "../support/shared.js";
import {expectRowsClose, keyOf, readTsv} from "../support/tables.js";

describe.skipIf(!hasShared).each(cohorts)("%s, against NumPy, SciPy and statsmodels", (cohort) => {
  const expected = (name) => readTsv(shared("cohorts", cohort, "expected", `${name}.tsv`));
  const notRobust = (rows) => rows.filter(({weighting}) => weighting !== "robust");
  let tables;

  beforeAll(async () => {
    const only = ["weights", "edge_tests", "discrepancy", "subject_tests"];
    ({tables} = await analyzeStudy(shared("cohorts", cohort), {only, cache: false}));
  });

  test("weights agree", () => {
    expect(notRobust(tables.weights)).toHaveLength(expected("weights").length);
    expectRowsClose(tables.weights, expected("weights"), {variance: 1e-5, weight: 1e-5, pooled_weight: 1e-5});
  });

  test("edge tests agree, the smallest p-values too", () => {
    expect(notRobust(tables.edge_tests)).toHaveLength(expected("edge_tests").length);
    const tolerances = {edges: 0, difference: 1e-5, t: 1e-5, df: 1e-5, p: 1e-3, q_bh: 1e-3, q_by: 1e-3};
    expectRowsClose(tables.edge_tests, expected("edge_tests"), tolerances);
  });

  test("subject tests agree", () => {
    expect(notRobust(tables.subject_tests)).toHaveLength(expected("subject_tests").length);
    expectRowsClose(tables.subject_tests, expected("subject_tests"), {estimate: 1e-6, se: 1e-6, t: 1e-6});
  });

  test("discrepancy curves agree within their sampling error", () => {
    const ours = new Map(tables.discrepancy.map((row) => [keyOf(row), row]));
    const scores = expected("discrepancy").map((row) => {
      const own = ours.get(keyOf(row));
      return (own.mean - row.mean) / (Math.hypot(own.se, row.se) || 1e-9);
    });
    expect(scores).toHaveLength(ours.size);
    // Standard normal scores would give 0, 1 and a largest near 3; neighbouring restarts share a run, which adds a little.
    expect(Math.abs(mean(scores))).toBeLessThan(0.4);
    expect(Math.sqrt(mean(scores, (z) => z * z))).toBeLessThan(1.4);
    expect(Math.max(...scores.map(Math.abs))).toBeLessThan(5);
  });

  const found = (weighting) =>
    tables.subject_tests.filter((row) => row.weighting === weighting && row.q_bh <= 0.05).length;
  if (cohort === "cobre") {
    test.each(["uniform", "residual", "robust"])("the %s subject test finds at least 25 of 45 cells", (weighting) => {
      expect(found(weighting)).toBeGreaterThanOrEqual(25);
    });
  }
  if (cohort === "ucla") {
    test.each(["uniform", "residual", "robust"])("the %s subject test finds no cell", (weighting) =>
      expect(found(weighting)).toBe(0)
    );
  }
});
