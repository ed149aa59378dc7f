import {readFileSync, readdirSync} from "node:fs";
import {afterEach, describe, expect, test, vi} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {check} from "../../src/cli/check.js";
import {reportFailure} from "../../src/host/node/messages.js";
import {hasShared, shared} from "../support/shared.js";
import {expectRowsClose, readTsv} from "../support/tables.js";

const cases = (hasShared ? readdirSync(shared("inputs")) : []).map((name) => {
  const [, words] = /^refused, naming: (.*)/.exec(readFileSync(shared("inputs", name, "EXPECT"), "utf8")) ?? [];
  return {name, words: words?.split(", ")};
});

const analyze = (name) =>
  analyzeStudy(shared("inputs", name), {only: ["weights", "edge_tests"], cache: false, jobs: 1});

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!hasShared)("one study in many forms", () => {
  test("there are cases of both kinds", () => expect(new Set(cases.map(({words}) => !words)).size).toBe(2));

  test.each(cases.filter(({words}) => !words))("$name gives NumPy's weights and edge tests", async ({name}) => {
    const {tables} = await analyze(name);
    const respell = (row) => (row.id ? {...row, id: +row.id.replace("sub-", "")} : row);
    const tolerances = {
      weights: {variance: 1e-5, weight: 1e-5, pooled_weight: 1e-5},
      edge_tests: {edges: 0, difference: 1e-5, t: 1e-5, df: 1e-5, p: 1e-5, q_bh: 1e-5, q_by: 1e-5}
    };
    for (const table of ["weights", "edge_tests"]) {
      const expected = readTsv(shared("inputs", "clean", "expected", `${table}.tsv`));
      expect(tables[table].filter(({weighting}) => weighting !== "robust")).toHaveLength(expected.length);
      expectRowsClose(tables[table].map(respell), expected.map(respell), tolerances[table]);
    }
  });

  test.each(cases.filter(({words}) => words))("$name is refused alike by check and analyze", async ({name, words}) => {
    const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    const errors = [await check(shared("inputs", name)).catch((e) => e), await analyze(name).catch((e) => e)];
    expect(errors[0].message).toBe(errors[1].message);
    expect(reportFailure(errors[0])).toBe(2);
    for (const word of words) expect(stderr.mock.lastCall[0]).toContain(word);
  });
});
