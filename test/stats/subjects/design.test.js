import {describe, expect, test} from "vitest";
import {InputError} from "../../../src/engine/errors.js";
import reference from "../../fixtures/designs/moderated.json";
import {expectSampled, labels, noise, oneCell, people} from "../../support/cells.js";

const twice = (values) => values.flatMap((value) => [value, value]);
const visits = (count) => Array(count).fill(["pre", "post"]).flat();
const trial = {groups: twice(labels(6, 6)), pair: people(12, 2)};

test.each(Object.entries(reference.cases))("matches dense matrices on %s", (_, {y, design, expected}) => {
  const {effects, omnibus} = oneCell(y, design);
  for (const [name, figures] of Object.entries(expected)) {
    const row = [...effects, ...omnibus].find(({contrast}) => contrast === name);
    for (const [key, value] of Object.entries(figures)) expect(row?.[key] / value, `${name} ${key}`).toBeCloseTo(1, 8);
  }
});

test("with families, p is that of all 256 flips of their null residuals", () => {
  const {y, design, expected} = reference.flips;
  const {effects, contrasts} = oneCell(y, design);
  expectSampled(effects[0], expected);
  expect(contrasts).toMatchObject([{resampled: "families", standardError: "CR2", families: 8, smallestP: 1 / 128}]);
});

test("with sites, p is that of all 60 splits within them, and each site has its own estimate", () => {
  const {y, design, expected, sites} = reference.within;
  const result = oneCell(y, design);
  expectSampled(result.effects[0], expected);
  expect(result.contrasts).toMatchObject([{resampled: "people within sites", sites: 2, adjustedFor: ["site"]}]);
  expect(result.sites).toMatchObject(
    Object.entries(sites).map(([site, {estimate, se}]) => ({
      site,
      estimate: expect.closeTo(estimate, 9),
      se: expect.closeTo(se, 9)
    }))
  );
});

test("two visits give the test of the change scores, p and all", () => {
  const [before, change] = [noise(12, 1), noise(12, 2)];
  const y = before.flatMap((value, k) => [value, value + change[k]]);
  const [interaction] = oneCell(y, {...trial, moderator: visits(12)}).effects;
  const [{t, df, standardized, p}] = oneCell(change, {groups: labels(6, 6)}).effects;
  expect([interaction.t, interaction.df, interaction.standardized]).toEqual(
    [t, df, standardized].map((value) => expect.closeTo(value, 9))
  );
  expect(interaction.p).toBeCloseTo(p, 1);
});

test("an interaction leads, and counts people rather than scans", () => {
  const {contrasts} = oneCell(noise(24), {...trial, moderator: visits(12)});
  expect(contrasts).toMatchObject([
    {name: "(b - a) × (post - pre)", kind: "interaction", leads: true, changing: "moderator", people: 12, scans: 24},
    {name: "b - a", kind: "difference", leads: false, interactsWith: "moderator", pairing: "averaged"},
    {name: "moderator: post - pre", kind: "moderator", leads: false, interactsWith: "groups", pairing: "within"}
  ]);
  expect(contrasts[0].sizes[3]).toEqual({group: "b", level: "post", people: 6, scans: 6});
});

test.each([
  [
    {...trial, covariates: {session: visits(12)}},
    /"session" averages to the same for everyone, over each person's scans/
  ],
  [{...trial, moderator: visits(12), covariates: {age: twice(noise(12))}}, /"age" does not change within a person/],
  [
    {groups: trial.groups, site: visits(12), covariates: {tesla: visits(12).map(({length}) => length)}},
    /"tesla" does not vary within a site/
  ],
  [{groups: trial.groups, covariates: {hand: Array(24).fill("right")}}, /"hand" is the same for everyone/],
  [{groups: trial.groups, site: [..."pppppppppqqqqqqqqqqqqqqq"]}, /1 of the 2 sites holds only one side/]
])("a notice gives the true reason that a column plays no part: case %#", (design, reason) => {
  expect(oneCell(noise(24), design).notices[0].text).toMatch(reason);
});

describe("a design that cannot be estimated is refused, with advice that is safe to follow", () => {
  const groups = labels(12, 12);
  const handMade = trial.groups.map((group, scan) => (group === "b" && scan % 2 ? "b" : "a"));
  const crossover = [..."ab".repeat(6), ..."ba".repeat(6)];
  test.each([
    [
      "a hand-made product",
      {...trial, groups: handMade, covariates: {session: visits(12)}},
      /confounded/,
      /as `moderator`/
    ],
    ["a group for each site", {groups, site: groups}, /No site .* has people on both sides/, /would not help/],
    [
      "a group of one family",
      {groups, family: [...people(6, 2), ...Array(12).fill("f")]},
      /rests on one family/,
      /Add families/
    ],
    [
      "a level that a group lacks",
      {groups, moderator: [...Array(18).fill("F"), ...Array(6).fill("M")]},
      /"a" .* has nobody with "M"/,
      /tests no interaction/
    ],
    [
      "treatment × period in a crossover",
      {groups: crossover, pair: trial.pair, moderator: visits(12)},
      /cannot be told from/,
      /to `covariates`/
    ],
    [
      "the pooled t in families",
      {groups, family: people(12, 2), variance: "equal"},
      /every row to be independent/,
      /Leave `variance` out/
    ]
  ])("%s", (_, design, cause, remedy) => {
    let error;
    try {
      oneCell(noise(24), design);
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems[0]).toMatchObject({
      cause: expect.stringMatching(cause),
      remedy: expect.stringMatching(remedy)
    });
  });
});

test.each([
  [{moderator: visits(12), moderatorLevels: ["pre"]}, /must list each of pre, post/],
  [{site: [...Array(23).fill("p"), undefined]}, /site has a missing value/],
  [{family: visits(12)}, /p0 is in two families/]
])("the library checks its columns: case %#", (design, message) => {
  expect(() => oneCell(noise(24), {...trial, ...design})).toThrow(message);
});
