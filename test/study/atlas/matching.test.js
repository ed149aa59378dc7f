import {range} from "d3-array";
import {describe, expect, test} from "vitest";
import {grid, normals} from "../../support/matrices.js";
import {delimited, labelled, network, read, refusal} from "../support/studies.js";
import {arrayOf, npy} from "../support/writers.js";

const m = network(6, 1);
const names = ["Insula", "Cuneus", "Putamen", "Motor_3", "Pons", "Uncus"];
const rows = names.map((name, i) => [i + 1, name]);
const table = (rows) => delimited([["index", "name"], ...rows]);
const study = (scan, nodes, more) => [
  {"s1.csv": delimited(scan), "s2.csv": delimited(scan), ...(nodes && {"nodes.txt": nodes})},
  {networks: "{id}.csv", nodes: nodes && "nodes.txt", ...more}
];
const namesOf = ({nodes}) => nodes.map(({name}) => name);

describe("a code that a lookup table repeats", () => {
  test("is one node, by either of its names", async () => {
    const lookup = [[0, "Unknown"], ...rows.toSpliced(3, 0, [3, "Putamen-Proper"])];
    const text = delimited(
      lookup.map(([code, name], k) => [code, `L.${k}`, name, 9, 9, 9, 255]),
      " "
    );
    expect(namesOf(await read(...study(m, text)))).toEqual(names);
    const reversed = labelled(m.map((row) => row.toReversed()).reverse(), names.with(2, "Putamen-Proper").reverse());
    expect((await read(...study(reversed, text))).matrices[0]).toEqual(m);
  });

  test("is two nodes when the scans have one for each row", async () => {
    expect(namesOf(await read(...study(m, table(rows.with(3, [3, "Motor_3"])))))).toEqual(names);
  });
});

describe("a background that the scans keep", () => {
  const keeping = (at, fill) => m.map((row) => row.toSpliced(at, 0, fill)).toSpliced(at, 0, Array(7).fill(fill));
  const listed = table([[0, "Background"], ...rows]);
  const edges = (label) => keeping(0, 0.5).flatMap((row, i) => row.slice(0, i).map((w, j) => [label(i), label(j), w]));

  test.each([
    ["that the table lists first", keeping(0, 0), listed],
    ["that the table lists last", keeping(6, 1), table([...rows, [0, "Unknown"]])],
    [
      "under made-up labels",
      labelled(
        keeping(0, 0),
        range(1, 8).map((k) => `V${k}`)
      ),
      listed
    ],
    ["that only the scans name", labelled(keeping(2, 9), names.toSpliced(2, 0, "Background")), table(rows)],
    ["as the code 0", labelled(keeping(0, 9), range(7)), table(rows)],
    ["without a table", labelled(keeping(0, 9), ["???", ...names])],
    ["in a numbered edge list", edges(Number), listed, {input: "edgelist"}],
    ["in a named edge list", edges((i) => names[i - 1] ?? "Unknown"), table(rows), {input: "edgelist"}]
  ])("is left out: one %s", async (_, scan, nodes, more) => {
    const cohort = await read(...study(scan, nodes, more));
    expect([namesOf(cohort), cohort.matrices[1]]).toEqual([names, m]);
    expect(cohort.said).toMatch(/background was kept as a node/);
  });

  test("is left out of a stack, of vectors and of a time series", async () => {
    const stack = [keeping(0, 0), keeping(0, 0)];
    const vectors = stack.map((matrix) => matrix.flatMap((row, i) => row.slice(0, i)));
    for (const [array, more] of [
      [stack, {input: "stack"}],
      [vectors, {input: "vectors", order: "lower"}]
    ]) {
      const files = {"all.npy": npy(arrayOf(array)), "nodes.txt": listed};
      expect((await read(files, {networks: "all.npy", nodes: "nodes.txt", ...more})).matrices).toEqual([m, m]);
    }
    const apart = await read(...study([vectors[0]], listed, {input: "vectors", order: "lower"}));
    expect(apart.matrices).toEqual([m, m]);
    const series = grid(30, 6, normals("series"));
    const matricesOf = async (scan) => (await read(...study(scan, listed, {input: "timeseries"}))).matrices;
    expect(await matricesOf(series.map((row) => [0, ...row]))).toEqual(await matricesOf(series));
  });

  test("is not assumed when nothing names it", async () => {
    expect(await refusal(...study(keeping(0, 0), table(rows)))).toMatch(/7 nodes.*has 6[^]*a row named Background/);
  });
});

describe("a label that differs", () => {
  const renamed = names.with(3, "Motor_Hand_3");

  test.each(["", "Atlas_"])(
    "is named with its twin, whatever the order and the table's prefix (%s)",
    async (prefix) => {
      const nodes = delimited(["name", ...renamed.map((name) => prefix + name).reverse()].map((name) => [name]));
      expect(await refusal(...study(labelled(m, names), nodes))).toContain(`is "Motor_3", not "${prefix}Motor_Hand_3"`);
    }
  );

  test("gets a warning when all the others are in place", async () => {
    const {said} = await read(...study(labelled(m, names), table(renamed.map((name, i) => [i + 1, name]))));
    expect(said).toMatch(/warning: .*"Motor_3" in the scans and "Motor_Hand_3" in the table/);
  });
});

test("a list of regions that repeat is names, and not 40 systems", async () => {
  const list = range(120).map((i) => [`Gyrus ${"ABCDEFGH"[i % 8]}${"abcde"[i % 5]}`]);
  expect((await read(...study(network(120, 1), delimited(list)))).systemsFrom).toBe("communities");
});
