import fc from "fast-check";
import {expect, test} from "vitest";
import {sizeProblem} from "../../src/app/size.js";
import {keysOf, withKeys} from "../../src/app/study-text.js";

const TEXT = `# About
networks: "m/{id}.csv" # the scans
covariates:
  - age
  - sex
# site: COLUMN
rank: 3
`;

test("an edit changes its own key, and keeps the comments and the order", () => {
  expect(withKeys(TEXT, {networks: "a.npy", covariates: ["iq"], site: "007", rank: undefined, seed: "2"})).toBe(
    "# About\nnetworks: a.npy # the scans\ncovariates: [iq]\nsite: 007\nseed: 2\n"
  );
});

test("any text comes back as it was set, in a file of lines or of braces", () => {
  const name = fc.string({unit: "grapheme", minLength: 1}).filter((text) => !/^(~|null)$/.test(text));
  const value = fc.oneof(name, fc.array(name, {minLength: 2}));
  const roundTrip = fc.property(fc.constantFrom(TEXT, "{networks: a, rank: 3}"), value, (text, covariates) => {
    expect(keysOf(withKeys(text, {covariates}))).toEqual({...keysOf(text), covariates});
  });
  fc.assert(roundTrip, {seed: 1, numRuns: 200});
});

test("text that is no study file has no keys", () => {
  expect(["a: [", "- a", "a: *b"].map(keysOf)).toEqual([undefined, undefined, undefined]);
});

test("the sizes that the page promises are taken, and larger ones are sent to the command", () => {
  expect([sizeProblem(1000, 264), sizeProblem(2800, 264), sizeProblem(5000, 116)]).toEqual([
    undefined,
    undefined,
    undefined
  ]);
  for (const size of [
    [5001, 10],
    [10, 1001],
    [3000, 264]
  ])
    expect(sizeProblem(...size).remedy).toContain("netcohort build");
});
