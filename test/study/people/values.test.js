import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {farValues} from "../../../src/engine/study/people/codes.js";
import {normals} from "../../support/matrices.js";
import {readFolder} from "../support/studies.js";
import {checked, studyOf, warningsOf} from "./support.js";

const cohortOf = (...study) => readFolder(studyOf(...study));
const idsOf = ({people}) => people.map(({id}) => id);

describe("incomplete: exclude", () => {
  const columns = {age: (k) => (k < 3 ? "n/a" : 20 + k), site: (k) => (k === 2 || k === 5 ? "" : "AB"[(k >> 1) % 2])};
  const design = {covariates: ["age"], site: "site"};

  test("says who was left out, and why", async () => {
    const {people, notices} = await cohortOf(14, columns, {...design, incomplete: "exclude"});
    expect(people).toHaveLength(10);
    expect(notices.find(({key}) => key === "incomplete")).toMatchObject({
      text: "Left out for lacking a value that the design needs (age for 3, site for 2): 4 people (2 from the control group, 2 from the patient group).",
      people: ["s100", "s101", "s102", "s105"],
      detail: expect.stringContaining("s102 has no age or site"),
      leftOut: 4
    });
  });

  test("is offered by the refusal, which names each key", async () => {
    const {problems} = await checked(14, columns, design);
    expect(problems.map(({key}) => key)).toEqual(["covariates", "site"]);
    expect(problems[0].remedy).toMatch(/incomplete: exclude/);
  });

  test("never empties a group", async () => {
    const {problems} = await checked(8, {dose: (k) => (k % 2 ? k : "")}, {predictor: "dose", incomplete: "exclude"});
    expect(problems).toMatchObject([{cause: expect.stringMatching(/Everyone in the group "control" lacks .* dose/)}]);
  });
});

describe("codes for no value", () => {
  const ages = [22, 31, 28, 45, 39, 26, 52, 34];

  test.each([
    [
      [...ages, 777, 999, 999],
      [777, 999]
    ],
    [[...ages, 99], [99]],
    [
      [...ages, -1, -99],
      [-99, -1]
    ],
    [[1, 2, 1, 2, 888], [888]],
    [[...ages, 408], [408]],
    [[77, 88, 99, 104, 121, 93, 110], []],
    [[-1, 0, 1, 1, 0, -1], []],
    [[0, 0, 0, 0, 0, 1, 2, 14], []],
    [[640, 777, 812, 999, 1104], []]
  ])("among %j are %j", (values, far) => expect(farValues(values)).toEqual(far));

  test("are seldom seen in skewed measures such as motion", () => {
    const normal = normals("far");
    const flagged = range(500).filter(() => farValues(range(40).map(() => Math.exp(0.6 * normal()))).length);
    expect(flagged.length).toBeLessThan(10);
  });

  test.each(["covariates", "predictor", "moderator", "motion", "unused"])("are warned of in %s", async (key) => {
    const settings = key === "unused" ? {} : {[key]: "age"};
    const warnings = await warningsOf(12, {age: (k) => ages[k] ?? (k < 10 ? 999 : 30)}, settings);
    expect(warnings.filter(({key}) => key === "missing")).toMatchObject([{people: ["s108", "s109"]}]);
  });

  test("are warned of among categories", async () => {
    const [{text}] = await warningsOf(18, {group: (k) => [1, 2, 999][k % 3]});
    expect(text).toMatch(/group of 6 people is 999/);
  });

  test("are blanks once listed, except among numbered families", async () => {
    const columns = {age: [...ages, "777.0", 999], family: (k) => 775 + (k >> 1)};
    const design = {covariates: ["age"], family: "family", missing: [777, 999], incomplete: "exclude"};
    const {people} = await cohortOf(10, columns, design);
    expect(people.map(({covariates}) => covariates.age)).toEqual(ages);
  });
});

describe("a moderator", () => {
  const columns = {visit: (k) => ["post", "pre", "late"][(k >> 1) % 3], dose: (k) => k / 2, arm: (k) => (k >> 1) % 2};

  test("has the levels that the study lists, and others are left out", async () => {
    const cohort = await cohortOf(6, columns, {moderator: "visit", moderator_levels: ["pre", "post"]});
    expect([cohort.moderatorLevels, idsOf(cohort)]).toEqual([
      ["pre", "post"],
      ["s100", "s101", "s102", "s103"]
    ]);
    expect(cohort.said).toMatch(/level of visit that is not compared \(late\): 2 people/);
  });

  test("is a slope if it has more than two numbers, and is no covariate as well", async () => {
    const second = async (moderator) => (await cohortOf(6, columns, {moderator, covariates: ["Dose"]})).people[3];
    expect(await second("dose")).toEqual({id: "s103", group: "patient", covariates: {}, moderator: 1.5});
    expect((await second("arm")).moderator).toBe("1");
  });
});

test("check counts people, scans and families apart", async () => {
  const columns = {
    group: (k) => "ab"[(k >> 3) % 2],
    who: (k) => k >> 1,
    kin: (k) => k >> 2,
    visit: (k) => ["pre", "post"][k % 2]
  };
  const {facts} = await checked(32, columns, {pair: "who", family: "kin", moderator: "visit"});
  expect(Object.fromEntries(facts)).toMatchObject({
    People: "16, with 32 scans, in 8 families",
    Groups: "a (8 people, 16 scans, the reference), b (8 people, 16 scans)",
    Moderator: "visit: categories pre (16, the reference), post (16); it changes within people"
  });
});

test.each([
  ["moderator", {moderator: "Group"}, /moderator and group both name/],
  ["moderator", {group: undefined, moderator: "age"}, /needs the key group or predictor/],
  ["moderator_levels", {moderator: "age", moderator_levels: ["a"]}, /two levels/],
  ["moderator_levels", {moderator: "group2", moderator_levels: ["x", "z"]}, /Nobody .* "z"/],
  ["continuous", {site: "age", covariates: ["age"], continuous: ["age"]}, /takes as categories/],
  ["measure", {measure: "partial"}, /needs time series/],
  ["primary", {primary: "nodes", omit: ["connections"]}, /omit leaves out/],
  ["family", {pair: "group2", family: "age"}, /more than one family/],
  ["site", {site: "scanner"}, /no column "scanner"/],
  ["participants", {participants: "nowhere.tsv"}, /no such file/],
  ["rank", {rank: 9}, /does not fit/]
])("a mistake in %s names that key (%#)", async (key, settings, cause) => {
  const {problems} = await checked(8, {age: (k) => k, group2: (k) => "xy"[k >> 2]}, settings);
  expect(problems).toMatchObject([{key, cause: expect.stringMatching(cause)}]);
});
