import {readFileSync} from "node:fs";
import {join} from "node:path";
import {gzipSync} from "node:zlib";
import {cross, extent, mean, range} from "d3-array";
import {tsvParse} from "d3-dsv";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {InputError} from "../../../src/engine/errors.js";
import {openImage} from "../../../src/engine/formats/nifti-image.js";
import {inMemory} from "../../../src/engine/formats/source.js";
import {readAtlasImage, surveyParcels} from "../../../src/engine/study/atlas/image.js";
import {diskFiles} from "../../../src/host/node/files.js";
import {largestDifference} from "../../support/matrices.js";
import {hasShared, shared} from "../../support/shared.js";
import {expectSurvivesDamage, seeded} from "../support/damage.js";
import {delimited, labelled, network, read, refusal} from "../support/studies.js";
import {IDENTITY, nifti, slabs, voxelTypes} from "./images.js";

const survey = async (bytes) => surveyParcels(await openImage(inMemory(bytes, diskFiles)));
const parcelAt = (i, j, k) => (i + 2 * j + j * k) % 4;

/** Turns a point about a unit axis by Rodrigues' formula, which shares nothing with the reader's quaternions. */
function turn(p, axis, angle) {
  const along = axis.reduce((total, a, k) => total + a * p[k], 0);
  const across = range(3).map((k) => axis[(k + 1) % 3] * p[(k + 2) % 3] - axis[(k + 2) % 3] * p[(k + 1) % 3]);
  return p.map((x, k) => x * Math.cos(angle) + across[k] * Math.sin(angle) + axis[k] * along * (1 - Math.cos(angle)));
}

test("centroids are the same in every version, type, byte order, orientation and kind of transform", () => {
  const triple = (min, max) => fc.array(fc.integer({min, max}), {minLength: 3, maxLength: 3});
  const forms = fc.record({
    shape: triple(3, 7),
    direction: triple(-3, 3).filter((axis) => axis.some(Boolean)),
    degrees: fc.integer({min: 0, max: 170}),
    sides: triple(1, 3),
    offset: triple(-90, 90),
    sign: fc.constantFrom(1, -1),
    version: fc.constantFrom(1, 2),
    type: fc.constantFrom(...voxelTypes),
    bigEndian: fc.boolean(),
    gzipped: fc.boolean(),
    byQuaternion: fc.boolean()
  });
  return fc.assert(
    fc.asyncProperty(forms, async ({shape, direction, degrees, sides, offset, sign, gzipped, byQuaternion, ...how}) => {
      const [axis, angle] = [direction.map((a) => a / Math.hypot(...direction)), (degrees * Math.PI) / 180];
      const step = ([i, j, k]) => turn([i * sides[0], j * sides[1], k * sides[2] * sign], axis, angle);
      const columns = IDENTITY.map(step);
      const transform = byQuaternion
        ? {qform: {quaternion: axis.map((a) => a * Math.sin(angle / 2)), offset, sides, sign}}
        : {sform: range(3).map((row) => [...columns.map((column) => column[row]), offset[row]])};
      const bytes = nifti(shape, parcelAt, {...how, ...transform});
      const {centroids} = await survey(gzipped ? gzipSync(bytes) : bytes);
      expect([...centroids.keys()]).toEqual([1, 2, 3]);
      for (const [parcel, centroid] of centroids) {
        const voxels = cross(...shape.map((length) => range(length))).filter((voxel) => parcelAt(...voxel) === parcel);
        const expected = range(3).map((k) => mean(voxels, (voxel) => step(voxel)[k]) + offset[k]);
        expect(largestDifference(centroid, expected)).toBeLessThan(1e-3);
      }
    }),
    seeded(60)
  );
});

test.skipIf(!hasShared)("AAL's centroids are nibabel's", async () => {
  const {centroids} = await readAtlasImage(diskFiles, shared("samples", "aal", "aal.nii.gz"));
  const expected = tsvParse(readFileSync(join(shared("samples", "aal"), "centroids.tsv"), "utf8"));
  expect(centroids.size).toBe(116);
  for (const {index, x, y, z} of expected)
    expect(largestDifference(centroids.get(+index), [x, y, z])).toBeLessThan(1e-4);
});

test("stored values are scaled, NaN is background, and microns become millimetres", async () => {
  const scaled = await survey(slabs([0, 85, 255], {type: "Uint8", scaling: [6 / 255, 0]}));
  expect([...scaled.centroids.keys()]).toEqual([2, 6]);
  const {centroids} = await survey(slabs([NaN, 1, 2], {type: "Float32", units: 3}));
  expect(largestDifference(centroids.get(2), [0.0045, 0.0025, 0.0025])).toBeLessThan(1e-9);
});

describe("the silhouette", () => {
  const sform = [
    [-2, 0, 0, 50],
    [0, 2, 0, -70],
    [0, 0, 2, -30]
  ];

  test("of an ellipsoid has its size in each plane", async () => {
    const inside = (i, j, k) => Math.hypot((i - 20) / 15, (j - 30) / 25, (k - 20) / 10) <= 1;
    const {silhouette} = await survey(nifti([40, 60, 40], (i, j, k) => inside(i, j, k) * (1 + (i > 20)), {sform}));
    const [x, y, z] = [
      [-20, 40],
      [-60, 40],
      [-10, 30]
    ];
    for (const [plane, expected] of Object.entries({axial: [x, y], sagittal: [y, z], coronal: [x, z]})) {
      expect(silhouette[plane]).toHaveLength(1);
      const points = silhouette[plane][0].split(" ").map((pair) => pair.split(",").map(Number));
      const found = [0, 1].flatMap((k) => extent(points, (point) => point[k]));
      expect(largestDifference(found, expected.flat())).toBeLessThan(2);
    }
  });

  test("is not taken from scattered spheres", async () => {
    const spots = (i, j, k) => ([i, j, k].every((index) => index % 12 < 4) ? 1 + Math.floor(i / 12) : 0);
    expect((await survey(nifti([40, 40, 40], spots, {sform}))).silhouette).toBeUndefined();
  });
});

test.each([
  ["no transform", slabs([1, 2], {sform: undefined}), /which side is left/],
  ["interpolated values", slabs([1, 1.5, 2], {type: "Float32"}), /holds 1\.5[^]*nearest neighbour/],
  ["one value", slabs([0, 1]), /is a mask/],
  ["several volumes", nifti([2, 2, 2, 3], () => 1, {sform: IDENTITY}), /3 volumes/],
  ["a CIFTI layout", nifti([1, 1, 1, 1, 1, 9], () => 1, {version: 2}), /CIFTI/],
  ["too many values", nifti([101, 100, 1], (i, j) => 1 + i + 101 * j, {sform: IDENTITY}), /over 10,000 different/],
  ["a lost end", slabs([1, 2]).subarray(0, -1), /cut short/],
  ["a wrong checksum", gzipSync(slabs([1, 2])).fill(7, -8 + gzipSync(slabs([1, 2])).length), /damaged/],
  ["a claim of 35 trillion voxels", slabs([1, 2]).fill(0x7f, 42, 48), /voxels/],
  ["text", Buffer.from("1,2,3"), /not a NIfTI image/]
])("an image with %s is refused", async (_, bytes, message) => {
  const error = await survey(bytes).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe("a study's atlas image", () => {
  const m = network(6, 1);
  const study = (image, {table, labels} = {}) => [
    {
      "atlas.nii": image,
      "s1.csv": delimited(labels ? labelled(m, labels) : m),
      ...(table && {"nodes.txt": delimited(table)})
    },
    {networks: "{id}.csv", atlas: "atlas.nii", nodes: table && "nodes.txt"}
  ];
  const indexed = (codes) => ({table: ["index", ...codes].map((code) => [code])});
  const slabsOf = ({nodes}) => nodes.map(({position}) => position && (position[0] - 0.5) / 2);
  const six = [1, 2, 3, 4, 5, 6];

  test.each([
    ["by order", [60, 10, 20, 30, 40, 50], {}, [1, 2, 3, 4, 5, 0]],
    ["by the table's codes", [9, 7, 5, 3, 11, 13, 15], indexed([3, 5, 7, 9, 13, 15]), [3, 2, 1, 0, 5, 6]],
    ["by the scans' codes", [11, 12, 13, 21, 22, 23], {labels: [21, 11, 22, 12, 23, 13]}, [3, 0, 4, 1, 5, 2]],
    ["by codes that count from 0", six, indexed(range(6)), range(6)],
    ["by the order of other codes", six, indexed([202, 201, 301, 302, 401, 402]), [1, 0, 2, 3, 4, 5]]
  ])("places nodes %s", async (_, values, more, expected) => {
    const cohort = await read(...study(slabs(values), more));
    expect(slabsOf(cohort)).toEqual(expected);
    expect(cohort.said).not.toMatch(/warning: .*image/);
  });

  test("that lost a parcel leaves that node out, and moves no other", async () => {
    const files = {"atlas.nii": slabs(range(1, 13).with(4, 0)), "s1.csv": delimited(network(12, 1))};
    const cohort = await read(files, {networks: "{id}.csv", atlas: "atlas.nii"});
    expect(slabsOf(cohort)).toEqual(range(12).with(4, undefined));
    expect(cohort.said).toMatch(/warning: .*no voxel of 1 node.*: 5/);
  });

  test("is refused with other parcels, and doubted when the table only counts its rows", async () => {
    expect(await refusal(...study(slabs(range(1, 9))))).toMatch(/atlas\.nii.*8 parcels.*6 nodes/);
    expect((await read(...study(slabs(range(1, 9)), indexed(six)))).said).toMatch(/warning: .*taken to be its first 6/);
  });

  test("is doubted when the table's coordinates, or its own two transforms, disagree", async () => {
    const table = (x) => ({table: [["x", "y", "z"], ...range(6).map((k) => [x(2 * k + 0.5), 2.5, 2.5])]});
    expect((await read(...study(slabs(six), table(Number)))).said).not.toMatch(/lie far/);
    expect(
      (
        await read(
          ...study(
            slabs(six),
            table((x) => 11 - x)
          )
        )
      ).said
    ).toMatch(/warning: .*lie far/);
    const qform = {quaternion: [0, 0, 0], offset: [0, 0, 0], sides: [1, 1, 1], sign: -1};
    expect((await read(...study(slabs(six, {qform})))).said).toMatch(/warning: .*sform and qform disagree/);
  });

  test("counts in the digest of the inputs", async () => {
    const [a, b] = await Promise.all([six, six.toReversed()].map((values) => read(...study(slabs(values)))));
    expect(a.tablesDigest).not.toBe(b.tablesDigest);
  });

  test.each([
    ["NIfTI-1", slabs(six)],
    ["NIfTI-2", slabs(six, {version: 2, type: "Float32"})],
    ["gzipped", gzipSync(slabs(six))]
  ])("survives damage as %s", (_, image) => {
    const [files, settings] = study(image);
    return expectSurvivesDamage({files, settings});
  });
});
