import {describe, expect, test} from "vitest";
import {tableOne} from "../../src/components/participants/table-one.js";
import {checkStudy} from "../../src/host/node/index.js";
import {shareWarned, situations} from "../../validation/balance.js";
import {analyzed, warningsOf} from "../study/people/support.js";
import {hasShared, shared} from "../support/shared.js";

const half = (k) => k >> 1;
const plain = (rows) => rows.map((cells) => cells.map((cell) => cell.trim()));

describe("the table balance", () => {
  const columns = {
    group: (k) => (k < 6 ? 2 : 1),
    AGE_AT_SCAN: [21, 25, 30, 22, 41, 36, 35, 52, 47, 33, 60, 29, 44],
    SEX: [1, 1, 1, 2, 2, "n/a", 1, 2, 2, 2, 2, 2, 2],
    SITE_ID: (k) => (k === 12 ? "Lonely" : k % 2 ? "Leeds" : "York"),
    age_at_onset: (k) => k,
    surname: (k) => `Name${k}`
  };
  const labels = {1: "autism", 2: "control", AGE_AT_SCAN: "age", SEX: {name: "sex", 1: "male", 2: "female"}};

  test("has R's summaries of the design's columns and of those that look like age, sex or site", async () => {
    const {tables, manifest} = await analyzed(13, columns, {compare: [2, 1], covariates: ["AGE_AT_SCAN"], labels});
    expect([...new Set(tables.balance.map(({column}) => column))]).toEqual(["AGE_AT_SCAN", "SEX", "SITE_ID"]);
    expect(tables.balance[1]).toMatchObject({
      population: "1",
      people: 7,
      mean: expect.closeTo(42.8571428571, 9),
      sd: expect.closeTo(11.1568898209, 9),
      standardized: expect.closeTo(1.40816457905, 9),
      p: expect.closeTo(0.0268458134997, 9),
      adjusted: 1
    });
    expect(JSON.stringify([tables, manifest])).not.toMatch(/Lonely|Name\d/);

    const {header, rows, notes} = tableOne(tables.balance, manifest);
    expect(header.slice(1, 4).map((text) => text.normalize("NFKC"))).toEqual([
      "Control (n = 6)",
      "Autism (n = 7)",
      "Everyone (n = 13)"
    ]);
    expect(plain(rows).slice(0, 5)).toEqual([
      ["Age, mean (SD)", "29.2 (8.0)", "42.9 (11.2)", "36.5 (11.8)", "1.41", "0.027"],
      ["Sex, n (%)", "", "", "", "", "0.22"],
      ["male", "3 (60)", "1 (14)", "4 (33)", "−1.07", ""],
      ["female", "2 (40)", "6 (86)", "8 (67)", "1.07", ""],
      ["No value, n", "1", "0", "1", "", ""]
    ]);
    expect(notes).toContain("The analysis adjusts for age, but not for sex and SITE_ID.");
  });

  test("counts people, not scans", async () => {
    const twice = {group: (k) => (k < 8 ? "a" : "b"), who: half, visit: (k) => k % 2, age: (k) => 20 + k};
    const {tables} = await analyzed(16, twice, {pair: "who", moderator: "visit"});
    const ages = tables.balance.filter(({column}) => column === "age");
    expect(ages.map(({people, mean}) => [people, mean])).toEqual([
      [4, 23.5],
      [4, 31.5],
      [8, 27.5]
    ]);
  });

  test("gives no mean from which that of two people would follow, and lists no family", async () => {
    const few = {age: (k) => (k % 2 && k > 3 ? "n/a" : 20 + k), family_id: (k) => `F${k >> 2}`};
    const {tables} = await analyzed(16, few, {covariates: ["family_id"]});
    expect(tables.balance.map(({level}) => level).filter(Boolean)).toEqual([]);
    expect(tables.balance.filter(({column}) => column === "age").map(({mean}) => mean)).toEqual([27, null, null]);
  });

  test("is empty when omitted, and the caveats then have no figures", async () => {
    const {tables, manifest} = await analyzed(20, {age: (k) => 20 + k + 30 * (k % 2)}, {omit: ["balance"]});
    expect(tables.balance).toEqual([]);
    expect(manifest.notices.find(({key}) => key === "covariates").text).toMatch(/^The groups differ in age, \D*$/);
  });
});

describe("caveats", () => {
  const restless = {meanFD: (k) => 0.1 + 0.01 * (half(k) % 9) + 0.03 * (k % 2)};

  test("name a column that goes with the group, until it is adjusted for", async () => {
    expect(await warningsOf(60, restless, {motion: "meanFD", labels: {meanFD: "motion"}})).toMatchObject([
      {caveat: true, text: expect.stringMatching(/differ in motion \(mean 0.167 in the patient group against 0.137/)}
    ]);
    expect(await warningsOf(60, {...restless, dvars: restless.meanFD}, {covariates: ["meanFD"]})).toEqual([]);
  });

  test("name a column that goes with the predictor", async () => {
    const [{text, advice}] = await warningsOf(
      30,
      {score: (k) => k + 9 * (k % 3), age: (k) => 20 + k},
      {predictor: "score"}
    );
    expect(text).toMatch(/score, goes with age \(r = 0.\d\d; p < 0.001\)/);
    expect(advice).toBe("To adjust for it, add age to covariates.");
  });

  test("tell of groups that barely overlap, though the column is adjusted for", async () => {
    const [{text}] = await warningsOf(40, {site: (k) => (k % 4 === 1 ? "B" : "A")}, {site: "site"});
    expect(text).toMatch(/barely overlap on site \(50% of the patient group/);
  });

  test("offer no adjustment for a site that is the group", async () => {
    const [{advice}] = await warningsOf(20, {site: (k) => "AB"[k % 2]});
    expect(advice).toBe("No adjustment can tell the two apart.");
  });

  test.each([
    ["pair", {subject: (k) => `p${half(k)}`}, /column subject, 20 scans come from only 10 people/],
    ["pair", {participant_id: (k) => `sub-${half(k)}_ses-${"ab"[k % 2]}`}, /sessions in their ids, 20 scans/],
    ["pair", {participant_id: (k) => `x${k < 4 ? half(k) : k}_run-${k % 2}`}, /4 scans come from only 2 people/],
    ["family", {Family_ID: half, Mother_ID: half}, /column Family_ID, 20 scans come from only 10 families/]
  ])("ask once for %s when rows belong together (%#)", async (key, columns, text) => {
    expect(await warningsOf(20, columns)).toMatchObject([{key, caveat: true, text: expect.stringMatching(text)}]);
  });

  test.each([
    ["one session each", {participant_id: (k) => `sub-${k}_ses-1`}, {}],
    ["columns of yes and no", {twin: (k) => half(k) % 2, family_history: (k) => k % 5}, {}],
    ["a family each", {family_id: (k) => k}, {}],
    ["declared families", {family_id: half, subject: half}, {family: "family_id"}]
  ])("do not take %s for undeclared dependence", async (_, columns, settings) => {
    expect(await warningsOf(20, columns, settings)).toEqual([]);
  });

  test.skipIf(!hasShared).each([
    ["site-goes-with-group", /differ in site/],
    ["families-not-declared", /column family_id/]
  ])("name the column in %s", async (name, text) => {
    const {notices} = await checkStudy(shared("designs", name), {cache: false, jobs: 1});
    expect(notices.filter(({caveat}) => caveat).map(({text}) => text)).toEqual([expect.stringMatching(text)]);
  });

  test.each(situations.filter(({name}) => /^Balanced, (40 and 40|20 and 20 pairs)/.test(name)))(
    "are rare in: $name",
    (situation) => expect(shareWarned(situation, 200)).toBeLessThanOrEqual(0.1)
  );

  test.each(situations.filter(({name}) => /^(Site (split|adjusted)|Motion twice)/.test(name)))(
    "are usual in: $name",
    (situation) => expect(shareWarned(situation, 50)).toBeGreaterThanOrEqual(0.9)
  );
});
