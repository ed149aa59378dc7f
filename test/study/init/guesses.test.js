import {existsSync, readFileSync, readdirSync} from "node:fs";
import {join} from "node:path";
import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {parse} from "yaml";
import {listColumns} from "../../../src/engine/study/init/columns.js";
import {draftStudy} from "../../../src/engine/study/init/init.js";
import {diskFiles} from "../../../src/host/node/files.js";
import {grid, normals} from "../../support/matrices.js";
import {hasShared, shared} from "../../support/shared.js";
import {slabs} from "../atlas/images.js";
import {delimited, each, folderOf, labelled, network, read} from "../support/studies.js";
import {arrayOf, npy} from "../support/writers.js";

const networks = range(8).map((s) => network(12, s));
const names = range(12).map((i) => `Area_${"abcdefghijkl"[i]}`);
const matrices = (name = (k) => `m/s${k}.csv`) => each(networks, name, (matrix) => delimited(matrix));
const stack = {"all.npy": npy(arrayOf(networks))};
const rows = range(1, 9).map((k) => [`s${k}`, k % 2 ? "Autism" : "Typically Developing"]);
const people = (rows) => delimited([["participant_id", "group"], ...rows]);
const withColumns = (columns) =>
  delimited([
    ["participant_id", ...Object.keys(columns)],
    ...range(8).map((k) => [`s${k + 1}`, ...Object.values(columns).map((value) => value(k))])
  ]);

async function draft(files, given) {
  const {text, open, guesses} = await draftStudy(diskFiles, folderOf(files), {given});
  const byKey = Object.fromEntries(guesses.map((guess) => [guess.key, guess]));
  return {text, open, guesses: byKey, settings: parse(text, {schema: "failsafe"})};
}

describe("two tables that both fit are both listed", () => {
  test.each([
    ["by order", {...stack, "participants.csv": people(rows.toReversed()), "info.csv": people(rows)}],
    ["by id", {...matrices(), "participants.csv": people(rows), "info.csv": people(rows.slice(1))}],
    [
      "when one only lists ids, in another order",
      {...stack, "participants.csv": people(rows.toReversed()), "subjects.txt": rows.map(([id]) => id).join("\n")}
    ]
  ])("%s", async (_, files) => {
    const {open, text} = await draft(files);
    expect(open).toEqual(["participants"]);
    for (const file of Object.keys(files).slice(-2)) expect(text).toContain(`#   ${file} (`);
  });

  test("but not a copy, nor a list of the same ids in the same order", async () => {
    const files = {...stack, "participants.csv": people(rows), "x/participants.csv": people(rows)};
    const {settings} = await draft({...files, "subjects.txt": rows.map(([id]) => id).join("\n")});
    expect(settings.participants).toBe("participants.csv");
  });

  test("and a choice that is given settles what follows from it", async () => {
    const files = {...stack, "participants.csv": people(rows.toReversed()), "info.csv": people(rows)};
    const {choices} = (await draft(files)).guesses.participants;
    const {open, settings} = await draft(files, choices.find(({keys}) => keys.participants === "info.csv").keys);
    expect(open).toEqual([]);
    expect(settings).toMatchObject({participants: "info.csv", compare: ["Typically Developing", "Autism"]});
  });
});

test.each([
  ["of people", ["subject", "age", "iq", "score", "rt"], 3],
  ["of anything", [..."abcde"], 2]
])("ordinary tables %s are not time series", async (_, header, count) => {
  const table = (seed) => delimited([header, ...grid(40, 5, normals(seed))]);
  const {open} = await draft(each(range(count), (k) => `visit${k}.csv`, table));
  expect(open).toEqual(["networks"]);
});

test("square matrices that are not symmetric are not time series", async () => {
  const {settings, guesses} = await draft(
    each(
      range(4),
      (k) => `s${k}.csv`,
      (s) => delimited(grid(12, 12, normals(s)))
    )
  );
  expect([settings.input, guesses.symmetrize.doubtful]).toEqual(["matrix", true]);
});

test("one wide table gives the networks, their order, the people and the groups", async () => {
  const upper = (matrix) => matrix.flatMap((row, i) => row.slice(i + 1));
  const header = ["participant_id", "group", ...upper(grid(12, 12, (i, j) => `${names[i]}-${names[j]}`))];
  const files = {"all.csv": delimited([header, ...rows.map((row, s) => [...row, ...upper(networks[s])])])};
  const {settings} = await draft(files);
  expect(settings).toMatchObject({input: "vectors", order: "upper", participants: "all.csv", group: "group"});
  expect((await read(files, settings)).matrices).toEqual(networks);
});

test("runs are offered together, averaged, and apart", async () => {
  const files = {...matrices((k) => `sub-${k}_run-1.csv`), ...matrices((k) => `sub-${k}_run-2.csv`)};
  const {choices} = (await draft(files)).guesses.networks;
  expect(choices.map(({keys}) => keys.networks)).toEqual(["*", 1, 2].map((run) => `{id}_run-${run}.csv`));
  expect((await read(files, (await draft(files, choices[0].keys)).settings)).matrices).toEqual(networks);
});

test("XCP-D 26's atlas table and image are found in its source data, among others of their size", async () => {
  const stem = (k) => `sub-${k}/func/sub-${k}_task-rest_atlas-Gordon_stat-pearsoncorrelation_relmat.tsv`;
  const files = each(networks, stem, (matrix) => delimited(labelled(matrix, names, "Node"), "\t"));
  const table = delimited(
    [["index", "name", "network_label"], ...names.map((name, i) => [i + 1, name, "AB"[i % 2]])],
    "\t"
  );
  const home = "sourcedata/atlases/tpl-MNI152NLin6Asym/tpl-MNI152NLin6Asym";
  for (const atlas of ["Another", "Gordon"]) {
    files[`${home}_atlas-${atlas}_dseg.tsv`] = table;
    files[`${home}_atlas-${atlas}_res-2_dseg.nii`] = slabs(range(1, 13));
  }
  expect((await draft(files)).settings).toMatchObject({
    nodes: `${home}_atlas-Gordon_dseg.tsv`,
    atlas: `${home}_atlas-Gordon_res-2_dseg.nii`
  });
});

test("only an image with a parcel for each node is taken", async () => {
  const images = {"brain.nii": slabs(range(1, 40)), "parcels.nii": slabs(range(1, 13))};
  expect((await draft({...matrices(), ...images})).settings.atlas).toBe("parcels.nii");
  const {settings, guesses} = await draft({...matrices(), ...images, "other.nii": slabs(range(21, 33))});
  expect([settings.atlas, guesses.atlas.choices.length]).toEqual([undefined, 2]);
});

test("a column of region names is not offered as systems", async () => {
  const table = [["index", "anatomy"], ...range(120).map((i) => [i + 1, `Gyrus ${i % 40}`])];
  const scans = each(
    range(3),
    (k) => `m/s${k}.csv`,
    (s) => delimited(network(120, s))
  );
  const {settings} = await draft({...scans, "nodes.csv": delimited(table)});
  expect([settings.nodes, settings.system]).toEqual(["nodes.csv", undefined]);
});

test("columns suggest the design, which is offered and not imposed", async () => {
  const table = withColumns({
    dx: (k) => 1 + (k >> 2),
    SITE_ID: (k) => "AB"[(k >> 1) % 2],
    family_id: (k) => k >> 2,
    person: (k) => k >> 1,
    session: (k) => ["pre", "post"][k % 2]
  });
  const {text, settings, guesses} = await draft({...matrices(), "participants.csv": table});
  const offered = ["site", "family", "pair", "moderator", "moderator_levels"];
  expect(offered.map((key) => guesses[key].value)).toEqual([
    "SITE_ID",
    "family_id",
    "person",
    "session",
    ["pre", "post"]
  ]);
  expect(offered.filter((key) => key in settings)).toEqual([]);
  expect([settings.group, guesses.compare.doubtful]).toEqual(["dx", true]);
  expect(text).toContain("# labels: {1: NAME, 2: NAME}");
});

test.each([
  ["participants.json", {dx: (k) => 1 + (k % 2)}, {dx: {Levels: {1: "patient", 2: "healthy control"}}}],
  ["ABIDE's columns", {DX_GROUP: (k) => 1 + (k % 2), SITE_ID: () => "NYU", AGE_AT_SCAN: (k) => 9.5 + k}, {}]
])("the reference among codes is told by %s", async (_, columns, dictionary) => {
  const files = {
    ...matrices(),
    "participants.csv": withColumns(columns),
    "participants.json": JSON.stringify(dictionary)
  };
  expect((await draft(files)).settings.compare).toEqual(["2", "1"]);
});

test("a table's columns are listed with their kinds and levels", async () => {
  const folder = folderOf({
    "p.csv": withColumns({dx: (k) => ["ASD", "control"][k % 2], sex: (k) => k % 2, age: (k) => (k ? k + 0.5 : "")})
  });
  expect(await listColumns(diskFiles, join(folder, "p.csv"))).toMatchObject([
    {name: "participant_id", kind: "text"},
    {kind: "categories", levels: ["control", "ASD"].map((level) => ({level, rows: 4}))},
    {kind: "codes"},
    {kind: "numbers", blanks: 1}
  ]);
});

const cases = ["reported", "inputs"].flatMap((set) =>
  hasShared ? readdirSync(shared(set)).map((name) => `${set}/${name}`) : []
);

test.each(
  cases.filter((name) => existsSync(shared(name, "EXPECT")) && /^same/.test(readFileSync(shared(name, "EXPECT"))))
)("from the data of %s, each key is right or is left open with the right choice", async (name) => {
  const known = {input: "matrix", ...parse(readFileSync(shared(name, "study.yaml"), "utf8"))};
  const files = {
    ...diskFiles,
    glob: (...args) => diskFiles.glob(...args).filter((file) => !file.startsWith("expected"))
  };
  const {guesses} = await draftStudy(files, shared(name));
  for (const key of ["input", "order", "participants", "group", "nodes"].filter((key) => known[key])) {
    const {state, value, choices} = guesses.find((guess) => guess.key === key);
    expect(state === "open" ? choices.map(({keys}) => keys[key]) : [value], key).toContain(known[key]);
  }
});
