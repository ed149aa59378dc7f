import {spawnSync} from "node:child_process";
import {range} from "d3-array";
import {afterEach, expect, test, vi} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {check} from "../../src/cli/check.js";
import {InputError} from "../../src/engine/errors.js";
import {cli, delimited, each, folderOf, network} from "./support/studies.js";
import {arrayOf, mat73} from "./support/writers.js";

const header = ["participant_id", "group", "age", "months", "site"];
const rows = range(1, 13).map((k) => [
  `s${k}`,
  k % 2 ? "control" : "patient",
  20 + k * k,
  240 + 12 * k * k,
  k % 2 ? "A" : "B"
]);
const table = (people = rows) => delimited([header, ...people]);
const study = (files, settings) =>
  folderOf(
    {
      ...each(
        rows,
        (k) => `s${k}.csv`,
        (_, k) => delimited(network(6, k))
      ),
      "people.txt": table(),
      "nodes.txt": "network\nVisual\nVisual\nMotor\nMotor\nMotor\nMotor\n",
      ...files
    },
    {title: "Twelve", networks: "{id}.csv", participants: "people.txt", group: "group", nodes: "nodes.txt", ...settings}
  );

async function printed(folder) {
  const log = vi.spyOn(console, "log").mockReturnValue();
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  await check(folder);
  return log.mock.lastCall[0];
}

/** The problems that check finds, which analyze must find too. */
async function problems(folder) {
  const error = await printed(folder).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  await expect(analyzeStudy(folder, {cache: false, jobs: 1})).rejects.toThrow(error.message);
  return error.message.replaceAll(`${folder}/`, "").split(/\n(?! )/);
}

const matching = (...causes) => causes.map((cause) => expect.stringMatching(cause));

afterEach(() => vi.restoreAllMocks());

test("check says what it understood, and each repair", async () => {
  const upper = range(6).map((i) => range(6).map((j) => (j > i ? j - 3 : 0)));
  const text = await printed(study({"s3.csv": delimited(upper)}, {covariates: ["age"]}));
  expect(text.split("\n").slice(0, 8)).toEqual([
    "Study      Twelve",
    "People     12",
    "Groups     control (6, the reference), patient (6)",
    "Covariate  age: a slope, 21 to 164",
    "Networks   a matrix for each person",
    "Nodes      6: 1, 2, 3 and 3 more",
    "Systems    2: Visual (2), Motor (4)",
    "Edges      -2 to 2"
  ]);
  expect(text).toMatch(/Repair: In 1 scan: only one triangle.*\n {2}s3\n/);
});

test("check says when there are too few people for any cell to reach the level", async () => {
  expect(await printed(study({"people.txt": table(rows.slice(0, 4))}))).toMatch(
    /Warning: There are too few people.* 0.05 level/
  );
});

test.each([
  ["collinear covariates", {}, {covariates: ["age", "months"]}, /"age" and "months"/],
  ["a group confounded with site", {}, {covariates: ["site"]}, /(?=.*"group")(?=.*"site").*cannot be told apart/],
  [
    "a group of one",
    {"people.txt": table().replace("patient", "other")},
    {},
    /"other" of the column "group" has only one/
  ],
  ["a missing covariate", {"people.txt": table().replace(",45,", ",n/a,")}, {covariates: ["age"]}, /no age for s5/],
  ["a missing predictor", {"people.txt": table().replace(",45,", ",,")}, {predictor: "age"}, /no age for s5/],
  ["a group that nobody is in", {}, {compare: ["control", "patients"]}, /"patients"[^]*Did you mean patient/],
  ["too high a rank", {}, {rank: 6}, /key rank: Rank 6 does not fit/]
])("%s is one problem, which names its cause", async (_, files, settings, cause) => {
  expect(await problems(study(files, settings))).toEqual(matching(cause));
});

const broken = {"s2.csv": delimited(network(5, 0)), "s9.csv": delimited(network(6, 0)).replace("0", "x")};

test.each([
  ["a value", {"people.txt": table().replace(",45,", ",,")}, {covariates: ["age"]}, [/no age for s5/]],
  ["the design", {}, {covariates: ["site"]}, [/cannot be told apart/]],
  [
    "both tables",
    {},
    {group: "dx", motion: "fd", system: "lobe"},
    [/no column "dx"/, /no column "fd"/, /"lobe", which the study gives as system/]
  ],
  ["the ids", {"people.txt": table([...rows, rows[0]])}, {}, [/"s1" is on 2 rows/]],
  ["the pattern", {"x/s1.csv": delimited(network(6, 0))}, {networks: "**/{id}.csv"}, [/s1 has 2 scans/]],
  [
    "the groups and a value",
    {"people.txt": table().replace(",45,", ",,")},
    {compare: ["control", "ill"], covariates: ["age"]},
    [/group "ill"/, /no age for s5/]
  ],
  [
    "the ids and a value",
    {"people.txt": table([...rows, rows[0]]).replace(",45,", ",,")},
    {covariates: ["age"]},
    [/"s1" is on 2 rows/, /no age for s5/]
  ],
  [
    "a column and a value",
    {"people.txt": table().replace(",45,", ",,")},
    {covariates: ["age", "iq"]},
    [/no column "iq"/, /no age for s5/]
  ]
])("a mistake in %s does not hide those in the scans", async (_, files, settings, causes) => {
  const found = await problems(study({...broken, ...files}, settings));
  const expected = matching(...causes, /^s2.csv: It has 5 nodes/, /^s9.csv, line 1, column 1: "x" is not a number/);
  expect(found).toEqual(expect.arrayContaining(expected));
  expect(found).toHaveLength(expected.length);
});

test("a mistake in many scans is told once, with their names", async () => {
  const files = each(
    range(5),
    (k) => `s${k}.csv`,
    () => ""
  );
  expect(await problems(study(files))).toEqual(
    matching(/^s1.csv: .*Likewise 4 more times: s2.csv; s3.csv; s4.csv; s5.csv/)
  );
});

test("hundreds of damaged HDF5 files do not spoil the reading of a sound one", () => {
  const sound = mat73(arrayOf(network(6, 0)));
  const files = each(
    range(1, 401),
    (k) => `s${k}.mat`,
    (k) => (k < 3 || k === 400 ? sound : sound.subarray(0, 700))
  );
  const folder = folderOf(files, {networks: "{id}.mat"});
  for (const command of [["check"], ["analyze", "--no-cache", "--jobs", "1", "--out", `${folder}/out`]]) {
    const {status, stderr} = spawnSync(process.execPath, [cli, ...command, folder], {encoding: "utf8"});
    expect(stderr).toMatch(/s3.mat: The file is damaged.* Likewise 396 more times/);
    expect(status).toBe(2);
  }
});
