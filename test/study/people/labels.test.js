import {expect, test} from "vitest";
import {contrastLabel, groupLabel, groupPhrase, levelLabel} from "../../../src/engine/tables/labels.js";
import {readFolder} from "../support/studies.js";
import {studyOf} from "./support.js";

const coded = {group: (k) => 1 + (k % 2), SEX: (k) => 1 + ((k >> 1) % 2), SITE_ID: (k) => 1 + (k % 3)};
const cohortOf = (settings, columns = coded, files) => readFolder(studyOf(12, columns, settings, files));

test("a bare code names the group, and no other column that has it", async () => {
  const {labels, groups, notices} = await cohortOf({
    site: "SITE_ID",
    labels: {1: "autism", 2: "control", SITE_ID: "site"}
  });
  expect(labels).toEqual({columns: {SITE_ID: "site"}, levels: {group: {1: "autism", 2: "control"}}, group: "group"});
  expect(groups).toEqual(["1", "2"]);
  expect(notices.find(({key}) => key === "compare")).toMatchObject({
    text: expect.stringContaining("The reference group is autism."),
    advice: "To compare with control, add compare: [2, 1]."
  });
});

test.each([
  ["a code that no group has", {1: "autism", 2: "control", 3: "ADHD"}, coded],
  ["codes that two columns have", {1: "male", 2: "female"}, {SEX: coded.SEX, scanner: (k) => 1 + +(k > 5)}],
  ["codes that fit another column better than the groups", {1: "male", 2: "female"}, {...coded, group: (k) => k % 2}]
])("%s labels no other column, with a warning", async (_, given, columns) => {
  const {labels, said} = await cohortOf({labels: given}, columns);
  expect(Object.keys(labels.levels)).toEqual(["group"]);
  expect(JSON.stringify(labels)).not.toMatch(/male|ADHD/);
  expect(said).toMatch(/warning: Some labels were not used/);
});

test("bare codes that only one column has are its own", async () => {
  const {labels} = await cohortOf({moderator: "SEX", labels: {1: "male", 2: "female"}}, {SEX: coded.SEX});
  expect(contrastLabel(labels, "(patient - control) × (2 - 1)")).toBe("(patient - control) × (female - male)");
});

test("a BIDS participants.json gives short names, which the study's own override", async () => {
  const json = JSON.stringify({
    group: {Levels: {1: "autism", 2: {Description: "typical"}}},
    SEX: {LongName: "Sex", Levels: {1: "male", 2: "female"}},
    SITE_ID: {Levels: {1: "Leeds", 2: "York", 3: "The scanner in the basement of the old hospital's east wing"}}
  });
  const {labels} = await cohortOf({labels: {2: "control"}}, coded, {"people.json": json});
  expect(labels.columns).toEqual({SEX: "Sex"});
  expect(labels.levels).toEqual({group: {1: "autism", 2: "control"}, SEX: {1: "male", 2: "female"}});
  expect((await cohortOf({}, coded, {"people.json": "{"})).said).toMatch(/warning: The JSON file/);
});

test("two groups never get one name", async () => {
  const {labels, said} = await cohortOf({labels: {1: "ill", 2: "Ill"}});
  expect(groupLabel(labels, "1")).toBe("group 1");
  expect(said).toMatch(/two would have one name/);
});

test("codes without labels still read well, in every kind of contrast", async () => {
  const {labels} = await cohortOf({moderator: "SEX", labels: {SEX: "sex"}});
  expect(["2", "pooled", "patient"].map((group) => groupPhrase(labels, group))).toEqual([
    "group 2",
    "the whole cohort",
    "the patient group"
  ]);
  const names = ["2 - 1", "(2 - 1) × (2 - 1)", "SEX: 2 - 1", "any group × any SEX", "score × (2 - 1)"];
  expect(names.map((name) => contrastLabel(labels, name))).toEqual([
    "group 2 - group 1",
    "(group 2 - group 1) × (sex 2 - sex 1)",
    "sex: 2 - 1",
    "any group × any sex",
    "score × (sex 2 - sex 1)"
  ]);
  expect(levelLabel(labels, "SEX", "constructor")).toBe("constructor");
});
