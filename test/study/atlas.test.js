import {range} from "d3-array";
import {expect, test} from "vitest";
import {delimited, labelled, network, read, refusal} from "./support/studies.js";

const m = network(6, 1);
const schaefer = ["LH_Vis_1", "LH_Vis_2", "LH_Default_1", "RH_Vis_1", "RH_Default_1", "RH_Default_2"];
const systems = schaefer.map((name) => name.split("_")[1]);
const study = (table, scan = m, more) => [
  {"s1.csv": delimited(scan), ...(table && {"nodes.txt": delimited(table, "\t")})},
  {networks: "{id}.csv", nodes: table && "nodes.txt", ...more}
];
const valuesOf = ({nodes}, key) => nodes.map((node) => node[key]);
const list = (items) => items.map((item) => [item]);

test("a dseg table gives names, systems and coordinates, without its background", async () => {
  const rows = schaefer.map((name, i) => [i + 1, name, ["n/a", "Vis", "vis."][i % 3], i, -i - 1, 0.5]);
  const cohort = await read(...study([["index", "label", "network_label", "x", "y", "z"], [0, "Background"], ...rows]));
  expect(cohort.nodes).toMatchObject(
    schaefer.map((name, i) => ({name, system: i % 3 ? "Vis" : "Unassigned", position: [i, -i - 1, 0.5]}))
  );
  expect(cohort.said).toMatch(/column network_label[^]*matched with the atlas table by position/);
});

test("systems come from names without a table, and otherwise from communities", async () => {
  const named = await read(
    ...study(
      undefined,
      labelled(
        m,
        schaefer.map((name) => `7Networks_${name}`)
      )
    )
  );
  expect([named.systemsFrom, valuesOf(named, "system")]).toEqual(["names", systems]);
  expect((await read(...study())).systemsFrom).toBe("communities");
});

test("a bare list holds names, even of two words each, or systems if they repeat", async () => {
  const names = ["Insula", "Cuneus", "Putamen"].flatMap((name) => [`Left ${name}`, `Right ${name}`]);
  expect(valuesOf(await read(...study(list(names))), "name")).toEqual(names);
  expect(valuesOf(await read(...study(list(systems))), "system")).toEqual(systems);
});

test("names match across the atlas's prefix, in any order", async () => {
  const scan = labelled(m.map((row) => row.toReversed()).reverse(), schaefer.toReversed());
  const {matrices, said} = await read(...study(list(["name", ...schaefer.map((name) => `7Networks_${name}`)]), scan));
  expect(matrices).toEqual([m]);
  expect(said).toMatch(/by name/);
});

test("matching by position gets a warning when the table is unsorted, or has other names than the scans", async () => {
  expect((await read(...study(list(["index", 2, 1, 3, 4, 5, 6])))).said).toMatch(/warning: .*not sorted by its index/);
  const {said} = await read(...study(list(["name", ..."abcdef"]), labelled(m, schaefer)));
  expect(said).toMatch(/warning: .*node 1 is "LH_Vis_1" in the scans and "a" in the table/);
});

test("names that repeat cannot put the nodes in another order", async () => {
  const message = await refusal(...study(list(["name", ...systems]), labelled(m, systems.toReversed())));
  expect(message).toMatch(/node 1 is "Default", not "Vis"/);
});

test("a table is refused when it has other nodes than the scans, or lacks the column of systems", async () => {
  expect(await refusal(...study(list(["index", ...range(7)])))).toMatch(/6 nodes, but the atlas table has 7/);
  expect(await refusal(...study(list(["network", ...systems]), m, {system: "netwrok"}))).toMatch(
    /Did you mean network/
  );
});

test("matching by position gets a warning when pandas sorted the table, or the scans' nodes as text", async () => {
  const sorted = [["", "network"], ...[2, 4, 5, 0, 1, 3].map((i) => [i, systems[i]])];
  expect((await read(...study(sorted))).said).toMatch(/warning: .*not sorted by its index/);
  const scan = labelled(m, ["ROI_10", "ROI_11", "ROI_12", "ROI_7", "ROI_8", "ROI_9"]);
  expect((await read(...study(list(systems), scan))).said).toMatch(
    /warning: The scans number their nodes out of order/
  );
});

test("a lookup table in FreeSurfer's layout gives names", async () => {
  const lines = [
    "#$Id: colours, v1",
    "",
    "#No. Label Name: R G B A",
    "0 Unknown 0 0 0 0",
    ...schaefer.map((name, i) => `${i + 1}  ${name} 9 9 9 0`)
  ];
  expect(valuesOf(await read(...study(list(lines))), "name")).toEqual(schaefer);
});
