import {readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {matchIds} from "../../../src/engine/study/people/ids.js";
import {expectSurvivesDamage} from "../support/damage.js";
import {delimited, each, folderOf, network, read, readFolder, refusal} from "../support/studies.js";
import {arrayOf, npy} from "../support/writers.js";

const idsOf = ({people}) => people.map(({id}) => id);
const stack = {"all.npy": npy(arrayOf(range(4).map((k) => network(4, k))))};
const stacked = {networks: "all.npy", input: "stack", participants: "people.txt"};

describe("ids", () => {
  const match = (ids, names) =>
    matchIds(
      ids,
      names.toReversed().map((name) => [name])
    ).items;

  test.each([
    ["NDAR_INV0A1 NDAR_INV0B2 NDAR_INV0C3", "sub-NDARINV0A1 sub-NDARINV0B2 sub-NDARINV0C3"],
    ["sub-NDARINV0A1 sub-NDARINV0B2 sub-NDARINV0C3", "NDAR_INV0A1 NDAR_INV0B2 NDAR_INV0C3"],
    ["002_S_0295 002_S_0413 011_S_0002", "sub-002S0295 sub-ADNI002S0413 011-S-0002"],
    ["1_12 11_2 3_1", "1-12 11-2 3-1"],
    ["1 2 3", "sub-001_run-3.mat sub-002_run-1.mat sub-003_run-2.mat"],
    ["1 2 3", "/d/2/p/1/fc.npy /d/2/p/2/fc.npy /e/d/2/p/3/fc.npy"],
    ["a1 a10 a1_b", "C:\\fc\\a1.txt C:\\fc\\a10.txt C:\\fc\\a1_b.txt"],
    ["sub-1_ses-a sub-1_ses-b sub-2_ses-a", "sub-1/sub-1_ses-a_x.tsv sub-1/sub-1_ses-b_x.tsv sub-2/sub-2_ses-a_x.tsv"],
    ["50003 50272 50952", "Pitt_0050003_rois.1D UM_1_0050272_rois.1D NYU_0050952_rois.1D"],
    ["m/s1_fc.csv m/s2_fc.csv m/s3_fc.csv", "s1 s2 s3"]
  ])("%s are found in %s", (ids, names) => {
    expect(match(ids.split(" "), names.split(" "))).toEqual([[2], [1], [0]]);
  });

  test("are not matched across marks that tell numbers apart, nor with the number of a run", () => {
    expect(match(["1_12", "1_1", "100_2000"], ["11_2", "11", "1002_000"])).toEqual([[], [], []]);
    expect(match(["1", "2"], ["x_run-1.csv", "y_run-2.csv"])).toEqual([[], []]);
    expect(match(["a_ses-1", "a_ses-2", "b_ses-1", "b_ses-2"], ["a", "b"]).flat()).toEqual([]);
  });

  test("are refused when names hold them in two places", () => {
    expect(() => match(["1", "2", "3"], ["1_2.csv", "2_3.csv", "3_1.csv"])).toThrow(/could be of "\d" or of "\d"/);
  });

  test("lose the b'…' that Python prints", async () => {
    const table = "id,dx\nb'a',b'x'\nb'b',b'y'\nb'c',b'x'\nb'd',b'y'";
    const cohort = await read({...stack, "people.txt": table}, {...stacked, group: "dx"});
    expect([idsOf(cohort), cohort.groups]).toEqual([[..."abcd"], [..."xy"]]);
  });
});

describe("rows of totals", () => {
  test.each([
    ["with ids", "id,dx,age\ns1,a,20\ns2,a,22\nGroup mean,,21\ns3,b,30\ns4,b,32\nTotal (n=4),4,\nSD,,5.9\n,Mean,26"],
    ["without ids", "dx,age\na,20\na,22\nb,30\nb,32\nMean:,26\nStd. Dev.,5.9"],
    ["below initials", "id,dx,age\nMax,a,20\nSD,a,22\nAB,b,30\nN,b,32\nAverage,,26\nSEM,,3"]
  ])("are skipped in a table %s", async (_, table) => {
    const {people, said} = await read({...stack, "people.txt": table}, {...stacked, group: "dx", covariates: ["age"]});
    expect(people.map(({covariates}) => covariates.age)).toEqual([20, 22, 30, 32]);
    expect(said).toMatch(/repair: .* rows of totals/);
  });
});

test("a header of two tiers is read by the lower", async () => {
  const table = "id,dx,Demographics,\nid,dx,age,sex\na,x,20,F\nb,y,22,M\nc,x,30,M\nd,y,32,F";
  const {people} = await read({...stack, "people.txt": table}, {...stacked, covariates: ["age"]});
  expect(people.map(({covariates}) => covariates.age)).toEqual([20, 22, 30, 32]);
});

describe("FSL's design.mat", () => {
  const rows = [0, 0, 1, 1].map((ill, k) => [1 - ill, ill, k - 1.5].map((value) => value.toExponential(6)));
  const text = `/NumWaves\t3\n/NumPoints\t4\n/PPheights\t\t1.0e+00\t1.0e+00\t3.0e+00\n\n/Matrix\n${delimited(rows, "\t", "\t\n")}`;
  const settings = {...stacked, participants: "design.mat", group: "EV2", compare: [0, 1], covariates: ["column3"]};

  test("has its columns by number", async () => {
    const {people} = await read({...stack, "design.mat": text}, settings);
    expect(people.map(({group, covariates}) => `${group} ${covariates.column3}`)).toEqual([
      "0 -1.5",
      "0 -0.5",
      "1 0.5",
      "1 1.5"
    ]);
  });

  test("is refused when it has fewer rows than it says", async () => {
    expect(await refusal({...stack, "design.mat": text.replace("\t4", "\t5")}, settings)).toMatch(/NumPoints is 5/);
  });

  test("cut or damaged, is read or refused", () =>
    expectSurvivesDamage({files: {...stack, "design.mat": text}, settings}));
});

test("one wide table gives its people, wherever their columns lie, and no edge is taken for motion", async () => {
  const nodes = ["Motion", ..."BCDEF"];
  const edges = range(6).flatMap((i) => range(i).map((j) => [i, j]));
  const header = ["subject", ...edges.map(([i, j]) => `${nodes[j]}-${nodes[i]}`), "dx", "age"];
  const rows = range(6).map((k) => [`s${k}`, ...edges.map(([i, j]) => network(6, k)[i][j]), "ab"[k % 2], 20 + k]);
  const settings = {networks: "all.csv", input: "vectors", order: "lower", group: "dx"};
  const {traits, matrices} = await read({"all.csv": delimited([header, ...rows])}, settings);
  expect(traits.map(({name, values}) => [name, values])).toEqual([["age", range(20, 26)]]);
  expect(matrices).toEqual(range(6).map((k) => network(6, k)));
});

describe("runs: average", () => {
  const files = (...names) =>
    each(
      names,
      (k) => names[k - 1],
      (_, k) => delimited(network(4, k))
    );

  test("gives each person all of their runs, and says so", async () => {
    const {sources, said} = await read(files("a_run-1.csv", "a_run-2.csv", "b_run-1.csv"), {
      networks: "{id}_*.csv",
      runs: "average"
    });
    expect(sources.map(({runs}) => runs?.length)).toEqual([2, undefined]);
    expect(said).toMatch(/For 1 person, the networks of 2 runs were averaged. There was one run for 1 person/);
  });

  test("warns of files that are not runs of one thing", async () => {
    const {said} = await read(files("a_task-rest.csv", "a_task-nback.csv"), {networks: "{id}_*.csv", runs: "average"});
    expect(said).toMatch(/warning: .*differ in task-/);
  });
});

test("the exclude line that is offered for unreadable files mends the study", async () => {
  const files = each(
    range(8),
    (k) => `00${k}.npy`,
    (k) => npy(arrayOf(network(4, k))).subarray(0, k % 4 ? undefined : 150)
  );
  const folder = folderOf(files, {networks: "{id}.npy", exclude: ["002"]});
  const [line] = /exclude: .*/.exec(await readFolder(folder).catch(({message}) => message));
  const study = join(folder, "study.yaml");
  writeFileSync(study, readFileSync(study, "utf8").replace(/exclude:[^]*/, line));
  expect(idsOf(await readFolder(folder))).toEqual(["003", "004", "006", "007", "008"]);
});
