import {readFileSync} from "node:fs";
import {range} from "d3-array";
import {expect, test} from "vitest";
import {AAL_REGIONS, namesOfCodes, recogniseAnatomy} from "../../../src/engine/study/atlas/anatomy.js";
import {matchParcels} from "../../../src/engine/study/atlas/places.js";
import {hasShared, shared} from "../../support/shared.js";
import {delimited, labelled, network, read, refusal} from "../support/studies.js";

const DESIKAN = `bankssts caudalanteriorcingulate caudalmiddlefrontal cuneus entorhinal fusiform inferiorparietal
  inferiortemporal isthmuscingulate lateraloccipital lateralorbitofrontal lingual medialorbitofrontal middletemporal
  parahippocampal paracentral parsopercularis parsorbitalis parstriangularis pericalcarine postcentral
  posteriorcingulate precentral precuneus rostralanteriorcingulate rostralmiddlefrontal superiorfrontal
  superiorparietal superiortemporal supramarginal frontalpole temporalpole transversetemporal insula`.split(/\s+/);

const aal = AAL_REGIONS.map(({name}) => name);
const study = (labels, more, files) => [
  {"s1.csv": delimited(labelled(network(labels.length, 1), labels)), ...files},
  {networks: "{id}.csv", ...more}
];

test.skipIf(!hasShared)("AAL's names and codes are those of the atlas's own list", () => {
  const lines = readFileSync(shared("samples", "aal", "aal.nii.txt"), "utf8")
    .trim()
    .split(/\s*\n/);
  expect(AAL_REGIONS.map(({name, code}, k) => `${k + 1} ${name} ${code}`)).toEqual(lines);
});

test("nodes with AAL's codes get its names, model-labelled lobes and hemispheres", async () => {
  const {nodes, systemsFrom, said} = await read(...study(AAL_REGIONS.map(({code}) => code)));
  expect(systemsFrom).toBe("anatomy");
  expect([0, 43, 77, 115].map((i) => nodes[i])).toEqual([
    {name: "Precentral_L", system: "Frontal", hemisphere: "left"},
    {name: "Calcarine_R", system: "Occipital", hemisphere: "right"},
    {name: "Thalamus_R", system: "Subcortical", hemisphere: "right"},
    {name: "Vermis_10", system: "Cerebellum"}
  ]);
  expect(nodes.filter(({system}) => system === "Unassigned")).toEqual([]);
  expect(said).toMatch(/AAL's regions.*model-labelled/);
});

test.each(["ctx-lh-NAME", "lh.NAME", "L_NAME", "NAME_lh", "Left NAME", "lh_NAME_thickness"])(
  "Desikan–Killiany's regions are recognised as %s",
  (form) => {
    const forms = [form, form.replace("lh", "rh").replace("L_", "R_").replace("Left", "Right")];
    const {atlas, lobes, hemispheres} = recogniseAnatomy(
      forms.flatMap((form) => DESIKAN.map((name) => form.replace("NAME", name)))
    );
    expect(atlas).toBe("Desikan–Killiany");
    expect(lobes.slice(0, 7).join()).toBe("Temporal,Limbic,Frontal,Occipital,Limbic,Temporal,Parietal");
    expect(lobes).not.toContain("Unassigned");
    expect(hemispheres).toEqual(range(68).map((i) => (i < 34 ? "left" : "right")));
  }
);

test("other atlases' codes and names are not taken for these", () => {
  expect(namesOfCodes(range(2001, 2036).map(String))).toBeUndefined();
  expect(recogniseAnatomy([...aal.slice(0, 20), ...range(20).map((k) => `Area_${k}`)])).toBeUndefined();
});

test("system chooses among what the names give, and communities sets them aside", async () => {
  const systemsOf = async (more) => (await read(...study(aal, more))).nodes.map(({system}) => system);
  expect((await systemsOf({system: "lobe_hemisphere"})).slice(0, 2)).toEqual(["Frontal L", "Frontal R"]);
  expect([...new Set(await systemsOf({system: "hemisphere"}))]).toEqual(["Left", "Right", "Unassigned"]);
  expect((await read(...study(aal, {communities: 4}))).systemsFrom).toBe("communities");
  expect(await refusal(...study(aal, {system: "network"}))).toMatch(/Nothing gives the nodes a "network"/);
  expect(await refusal(...study(aal, {communities: 39}))).toMatch(/at most 38/);
});

test("some of AAL's regions are found in its image by name, however the table numbers them", () => {
  const names = aal.slice(40, 60).toReversed();
  expect(matchParcels(range(1, 117), names, [range(1, 21)]).parcels).toEqual(range(60, 40, -1));
});

test("too many systems get a warning from any source", async () => {
  const names = range(96).map((i) => `N${i}x`);
  const table = {"nodes.txt": delimited([["name", "network"], ...names.map((name, i) => [name, `S${i >> 1}`])])};
  expect((await read(...study(names, {nodes: "nodes.txt"}, table))).said).toMatch(/warning: There are 48 systems/);
  expect((await read(...study(names, {communities: 32}))).said).toMatch(/warning: There are 32 systems/);
  expect((await read(...study(names, {communities: 12}))).said).not.toMatch(/too many/);
});

test.each([
  ["agree", (x) => x, undefined],
  ["agree in voxel indices", (x) => x + 90, undefined],
  ["are mirrored", (x) => -x, /for 12 of the 12 nodes.*Precentral_L has x = 20, which is on the right/],
  ["are mirrored in voxel indices", (x) => 90 - x, /for 12 of the 12 nodes/],
  ["cross once", (x) => (x === 21 ? -21 : x), /for 1 node \(Precentral_R\)/]
])("names and coordinates that %s", async (_, move, message) => {
  const names = aal.slice(0, 12);
  const rows = names.map((name, i) => [name, move((i % 2 ? 1 : -1) * (20 + i)), i, 0]);
  const {said} = await read(
    ...study(names, {nodes: "nodes.txt"}, {"nodes.txt": delimited([["name", ..."xyz"], ...rows])})
  );
  if (message) expect(said).toMatch(message);
  else expect(said).not.toMatch(/left and right/);
});

test("scans with AAL's codes are matched with a table of its names, in any order", async () => {
  const table = {"nodes.txt": ["name", ...aal.slice(0, 12).reverse()].join("\n")};
  const codes = AAL_REGIONS.slice(0, 12).map(({code}) => code);
  const {matrices} = await read(...study(codes, {nodes: "nodes.txt"}, table));
  expect(matrices[0][11].toReversed()).toEqual(network(12, 1)[0]);
});
