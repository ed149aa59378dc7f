import {spawnSync} from "node:child_process";
import {readFileSync, readdirSync, symlinkSync} from "node:fs";
import {join} from "node:path";
import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {parse} from "yaml";
import {diskFiles} from "../../src/host/node/files.js";
import {checkCohort} from "../../src/engine/analysis/check.js";
import {writeStudyFile} from "../../src/cli/init.js";
import {inspectStudy} from "../support/inspect.js";
import {readStudy} from "../../src/engine/study/study-file.js";
import {grid, normals} from "../support/matrices.js";
import {cohorts, hasShared, shared} from "../support/shared.js";
import {cli, delimited, each, folderOf, labelled, network, readFolder} from "./support/studies.js";
import {arrayOf, mat5, npy, peopleLast, xlsx} from "./support/writers.js";

const networks = range(6).map((s) => network(12, s));
const names = range(12).map((i) => `Area_${"abcdefghijkl"[i]}`);
const correlations = (matrix) => matrix.map((row, i) => row.with(i, 1));
const people = (id) => [
  ["participant_id", "diagnosis", "age"],
  ...range(1, 7).map((k) => [id(k), k % 2 ? "ASD" : "control", 20 + k])
];
const dseg = (n) =>
  delimited([["index", "label", "network_label"], ...range(n).map((i) => [i + 1, names[i], "AB"[i % 2]])], "\t");
const series = (seed) => grid(40, 12, normals("series", seed));
const textOf = (folder) => readFileSync(join(folder, "study.yaml"), "utf8");

async function init(files, ask) {
  const folder = folderOf(files);
  const {open} = await writeStudyFile(folder, ask);
  return {folder, open, settings: parse(textOf(folder))};
}

function xcpd(atlases, runs = [""]) {
  const files = {
    "participants.tsv": delimited(
      people((k) => `sub-0${k}`),
      "\t"
    ),
    "dataset_description.json": "{}"
  };
  for (const [atlas, n] of Object.entries(atlases)) {
    files[`atlases/atlas-${atlas}/atlas-${atlas}_dseg.tsv`] = dseg(n);
    for (const [s, run] of range(6).flatMap((s) => runs.map((run) => [s, run]))) {
      const stem = `sub-0${s + 1}/ses-${s % 2}/func/sub-0${s + 1}_ses-${s % 2}_task-rest${run}`;
      const put = (end, rows) => (files[`${stem}_${end}.tsv`] = delimited(rows, "\t"));
      const own = names.slice(0, n);
      put(`space-fsLR_seg-${atlas}_stat-pearsoncorrelation_relmat`, labelled(correlations(network(n, s)), own, "Node"));
      put(`space-fsLR_seg-${atlas}_stat-mean_timeseries`, [own, ...series(s).map((row) => row.slice(0, n))]);
      put(`space-fsLR_seg-${atlas}_stat-coverage_bold`, [["Node", "coverage"], ...own.map((name) => [name, 1])]);
      put("motion", series(s));
    }
  }
  return files;
}

const matrices = (name, write = delimited) => each(networks, name, (matrix) => write(matrix));
const conn = mat5({Z: peopleLast(networks), names, names2: names}, true);
const grouped = {group: "diagnosis", compare: ["control", "ASD"]};

test.each(
  Object.entries({
    "an XCP-D tree": [
      xcpd({Gordon: 12}),
      {...grouped, transform: "fisher-z", nodes: "atlases/atlas-Gordon/atlas-Gordon_dseg.tsv", system: "network_label"}
    ],
    "a CONN project": [
      {
        "conn/results/firstlevel/RRC/resultsROI_Condition001.mat": conn,
        ...matrices(
          (k) => `conn/results/preprocessing/ROI_Subject00${k}_Condition001.mat`,
          (m) => mat5({data: arrayOf(m)})
        ),
        "subjects.csv": delimited(people((k) => k))
      },
      {...grouped, input: "stack", transform: "none"}
    ],
    "a heap of matrices beside a spreadsheet": [
      {
        ...matrices((k) => `FC P0${k} 2021-0${k}.csv`),
        "Study list.xlsx": xlsx(people((k) => `P0${k}`)),
        "notes.txt": "Scanned in 2021."
      },
      {...grouped, participants: "Study list.xlsx"}
    ],
    "a folder for each person": [matrices((k) => `10${k}/connectome.csv`), {networks: "{id}/connectome.csv"}],
    "a folder for each group": [
      {
        ...matrices(
          (k) => `${k < 4 ? "a" : "b"}/s${k}.npy`,
          (m) => npy(arrayOf(m))
        ),
        "demographics.csv": delimited(people((k) => `s${k}`))
      },
      {...grouped, networks: "*/{id}.npy"}
    ],
    "DPARSF's results": [
      {
        ...matrices(
          (k) => `ROICorrelation_Sub_00${k}.txt`,
          (m) => delimited(correlations(m), "\t")
        ),
        ...matrices((k) => `ROICorrelation_FisherZ_Sub_00${k}.txt`),
        ...matrices(
          (k) => `ROICorrelation_FisherZ_Sub_00${k}.mat`,
          (m) => mat5({z: arrayOf(m)})
        ),
        ...each(
          range(6),
          (k) => `ROISignals_Sub_00${k}.txt`,
          (s) => delimited(series(s))
        )
      },
      {networks: expect.stringMatching(/^ROICorrelation_FisherZ_.*txt$/), transform: "none"}
    ],
    "MRtrix's connectomes beside its assignments": [
      {
        ...matrices((k) => `s${k}/connectome.csv`),
        ...matrices(
          (k) => `s${k}/assignments.txt`,
          () => "1 2\n2 5\n3 4\n"
        )
      },
      {networks: "{id}/connectome.csv"}
    ],
    "a stack that names some of a table's people": [
      {
        "all.mat": mat5({fc: peopleLast(networks), subjects: range(1, 7).map((k) => `P${k}`)}),
        "info.csv": delimited([...people((k) => `P${k}`), ["P9", "ASD", 30]])
      },
      {...grouped, participants: "info.csv"}
    ],
    "NBS's files": [
      {
        ...matrices((k) => `matrices/subject0${k}.txt`),
        "designMatrix.txt": "1 0\n1 0\n1 0\n0 1\n0 1\n0 1\n",
        "nodeLabels.txt": names.join("\n")
      },
      {participants: "designMatrix.txt", nodes: "nodeLabels.txt"}
    ]
  })
)("init writes a study that reads the networks of %s", async (_, [files, expected]) => {
  const {folder, open, settings} = await init(files, async (_, choices) => choices.length - 1);
  expect(settings).toMatchObject(expected);
  expect(open).toEqual([]);
  const transform = settings.transform === "fisher-z" ? Math.atanh : Number;
  expect((await readFolder(folder)).matrices).toEqual(
    networks.map((m) => m.map((row) => row.map((value) => transform(value))))
  );
});

describe("what init cannot know", () => {
  const vectors = {"edges.npy": npy(arrayOf(networks.map((m) => m.flatMap((row, i) => row.slice(i + 1)))))};

  test.each([
    ["atlas", xcpd({Gordon: 12, Glasser: 8}), "networks", /seg-Glasser[^]*seg-Gordon|seg-Gordon[^]*seg-Glasser/],
    ["run", xcpd({Gordon: 12}, ["_run-1", "_run-2"]), "networks", /run-1[^]*run-2/],
    ["array", {"all.mat": mat5({rest: peopleLast(networks), task: peopleLast(networks)})}, "variable", /rest[^]*task/],
    ["order of a vector", vectors, "order", /lower[^]*upper/],
    ["place of the networks", {"notes.txt": "Soon."}, "networks", /None were found/]
  ])("the %s is marked with its choices, and check refuses the mark", async (_, files, key, choices) => {
    const {folder, open} = await init(files);
    expect(open).toEqual([key]);
    expect(textOf(folder)).toMatch(choices);
    await expect(readStudy(diskFiles, folder)).rejects.toThrow(`${key} is still to be filled in`);
  });

  test("the atlas that is chosen brings its own table", async () => {
    const ask = async (_, choices) => choices.findIndex((choice) => choice.includes("Glasser"));
    const {folder, settings} = await init(xcpd({Gordon: 12, Glasser: 8}), ask);
    expect(settings.nodes).toMatch(/Glasser/);
    expect((await readFolder(folder)).nodes).toHaveLength(8);
  });

  // The program script of util-linux lends a command a terminal.
  const hasScript = /util-linux/.test(spawnSync("script", ["--version"]).stdout);

  test.skipIf(!hasScript)("is asked in a terminal, again after a wrong answer", () => {
    const cwd = folderOf({
      ...vectors,
      "edges.npy": npy(arrayOf(networks.map((m) => m.flatMap((row, i) => row.slice(i + 1).map((value) => 3 * value)))))
    });
    const command = `'${process.execPath}' '${cli}' init`;
    const {stdout, status} = spawnSync("script", ["-qec", command, "/dev/null"], {
      cwd,
      input: "7\n2\n",
      timeout: 30_000
    });
    expect(String(stdout).match(/In which order|Type 1 to 2/g)).toEqual([
      "In which order",
      "Type 1 to 2",
      "Type 1 to 2"
    ]);
    expect([status, parse(textOf(cwd)).order]).toEqual([0, "upper"]);
  });
});

test.each(["study.yaml", "study.yml"])("init never overwrites %s", async (name) => {
  const folder = folderOf({...matrices((k) => `s${k}.csv`), [name]: "mine"});
  await expect(writeStudyFile(folder)).rejects.toThrow(/exists already/);
  expect(readFileSync(join(folder, name), "utf8")).toBe("mine");
});

test.skipIf(!hasShared).each(cohorts)(
  "from the data of %s alone, init writes a study that check accepts",
  async (name) => {
    const folder = folderOf({});
    for (const entry of readdirSync(shared("cohorts", name)).filter((entry) => !/study|expected/.test(entry)))
      symlinkSync(shared("cohorts", name, entry), join(folder, entry));
    expect((await writeStudyFile(folder)).open).toEqual([]);
    const [study, known] = await Promise.all(
      [folder, shared("cohorts", name)].map((path) => readStudy(diskFiles, path))
    );
    for (const key of ["input", "participants", "group", "nodes", "system"]) expect(study[key]).toBe(known[key]);
    expect(study.compare[0]).toBe(known.compare[0]);
    const {cohort, summaries} = await inspectStudy(study);
    expect([...cohort.notices, ...checkCohort(cohort, summaries)].filter(({level}) => level === "warning")).toEqual([]);
  }
);
