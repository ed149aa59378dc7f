import {readFileSync, readdirSync} from "node:fs";
import {describe, expect, test} from "vitest";
import {analyzeStudy, checkStudy} from "../../src/host/node/index.js";
import {hasShared, shared} from "../support/shared.js";
import {expectRowsClose, readTsv} from "../support/tables.js";

const cases = (hasShared ? readdirSync(shared("reported")) : []).map((name) => {
  const [outcome, words] = readFileSync(shared("reported", name, "EXPECT"), "utf8")
    .trim()
    .split(", naming: ");
  return {name, outcome, words: words?.split(", ")};
});
const those = (wanted) => cases.filter(({outcome}) => outcome === wanted);

const options = {cache: false, jobs: 1};
const analyze = (name) => analyzeStudy(shared("reported", name), {...options, only: ["weights", "edge_tests"]});
const check = (name) => checkStudy(shared("reported", name), options);

describe.skipIf(!hasShared)("forms that people have reported", () => {
  test("every case expects one of three outcomes", () => {
    expect(new Set(cases.map(({outcome}) => outcome))).toEqual(new Set(["same as clean", "refused", "flagged"]));
  });

  test.each(those("same as clean"))("$name gives NumPy's weights and edge tests", async ({name}) => {
    const {tables} = await analyze(name);
    const respell = (row) => (row.id ? {...row, id: +/\d+$/.exec(row.id)[0]} : row);
    const tolerances = {
      weights: {variance: 1e-5, weight: 1e-5, pooled_weight: 1e-5},
      edge_tests: {edges: 0, difference: 1e-5, t: 1e-5, df: 1e-5, p: 1e-5, q_bh: 1e-5, q_by: 1e-5}
    };
    for (const table of ["weights", "edge_tests"]) {
      const expected = readTsv(shared("inputs", "clean", "expected", `${table}.tsv`));
      expect(tables[table].filter(({weighting}) => weighting !== "robust")).toHaveLength(expected.length);
      const actual = tables[table].map(respell);
      // GIFTI holds single precision, which leaves a difference near 0 without five digits. Its p still has them.
      const nearZero = name.endsWith("gifti") ? expected.filter(({t}) => Math.abs(t) < 0.05) : [];
      expectRowsClose(actual, expected.filter((row) => !nearZero.includes(row)).map(respell), tolerances[table]);
      if (nearZero.length) expectRowsClose(actual, nearZero, {df: 1e-5, p: 1e-5});
    }
  });

  test.each(those("refused"))("$name is refused alike by check and analyze", async ({name, words}) => {
    const error = await analyze(name).catch((error) => error);
    expect(error.name).toBe("InputError");
    expect((await check(name)).problems).toEqual(error.problems);
    for (const word of words) expect(error.message).toContain(word);
  });

  test.each(those("flagged"))("$name gets a warning or a refusal that names its cause", async ({name, words}) => {
    const {notices, problems} = await check(name);
    const said = [...notices.filter(({level}) => level === "warning"), ...problems].map((one) => JSON.stringify(one));
    expect(said.filter((text) => words.every((word) => text.includes(word)))).not.toEqual([]);
  });
});
