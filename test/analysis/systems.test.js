import {join} from "node:path";
import {range} from "d3-array";
import {expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {slabs} from "../study/atlas/images.js";
import {delimited, each, folderOf, network} from "../study/support/studies.js";

const scans = (signal) =>
  each(
    range(8),
    (k) => `s${k}.csv`,
    (s) => delimited(network(24, s).map((row, i) => row.map((noise, j) => noise + signal * (i % 3 === j % 3))))
  );

function analyze(files, settings) {
  const study = join(folderOf(files, {networks: "{id}.csv", ...settings}), "study.yaml");
  return analyzeStudy(study, {only: ["nodes"], jobs: 1, cache: false});
}

test("found systems follow neither the rank nor the seed, and communities sets their number", async () => {
  for (const settings of [{rank: 2}, {rank: 11, seed: 5}]) {
    const {tables, manifest} = await analyze(scans(1), settings);
    expect(tables.nodes.map(({system}) => system)).toEqual(range(24).map((i) => `Community ${(i % 3) + 1}`));
    expect(manifest.notices.find(({key}) => key === "communities").text).toMatch(/3 communities.*100% of the nodes/);
  }
  expect((await analyze(scans(1), {communities: 5})).manifest.systems).toHaveLength(5);
});

test("systems that are found in noise come with a warning", async () => {
  const {notices} = (await analyze(scans(0), {})).manifest;
  expect(notices.find(({key}) => key === "communities")).toMatchObject({level: "warning", caveat: true});
});

test("an atlas image gives the table its coordinates, and the manifest its silhouette", async () => {
  const {tables, manifest} = await analyze({...scans(1), "atlas.nii": slabs(range(1, 25))}, {atlas: "atlas.nii"});
  expect(tables.nodes[3]).toMatchObject({x: 6.5, y: 2.5, z: 2.5});
  expect(Object.keys(manifest.silhouette)).toEqual(["axial", "sagittal", "coronal"]);
});
