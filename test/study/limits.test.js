import {closeSync, openSync, truncateSync, writeSync} from "node:fs";
import {join} from "node:path";
import {deflateSync} from "node:zlib";
import {range} from "d3-array";
import {afterEach, describe, expect, test, vi} from "vitest";
import {diskFiles} from "../../src/host/node/files.js";
import {packedLength} from "../../src/engine/linalg/packed.js";
import {openCohort} from "../../src/engine/study/enrol.js";
import {callHdf5} from "../../src/engine/formats/hdf5.js";
import {openScan} from "../../src/engine/study/networks/open-scan.js";
import {readStudy} from "../../src/engine/study/study-file.js";
import {delimited, folderOf, network, readFolder, refusal} from "./support/studies.js";
import {MAT_HEADER, arrayOf, matElement, matVariable, npy, npyHeader, pconn, xlsx, zip} from "./support/writers.js";

const small = arrayOf(network(4, 1));
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const patched = (bytes, at, ...values) => (words(...values).copy(bytes, at), bytes);

/** Watches the arrays that files are read into, and returns a function that gives their largest request. */
function watchAllocations() {
  let most = 0;
  const construct = (type, args) => {
    if (typeof args[0] === "number") most = Math.max(most, args[0]);
    return new type(...args);
  };
  vi.stubGlobal("Uint8Array", new Proxy(Uint8Array, {construct}));
  return () => most;
}

/** A study of one file that is zeros after its header, and so takes no room on the disk. */
function hollow(header, size, settings, files) {
  const folder = folderOf({big: header, ...files}, {networks: "big", ...settings});
  truncateSync(join(folder, "big"), header.length + size);
  return folder;
}

afterEach(() => vi.unstubAllGlobals());

describe("a claim is refused before anything is allocated for it", () => {
  const npz = zip({"fc.npy": npy(small)});
  const cifti = pconn(small, [..."abcd"]);
  const swollen = deflateSync(words(14, 2 ** 29));
  const empty = [5, 5, 9].map((type) => matElement(type, Buffer.alloc(8)));

  test.each([
    ["an npy header", Buffer.concat([npyHeader("<f8", [9000, 9000]), Buffer.alloc(99)]), /claims more data/],
    ["an npy header in an archive", zip({"fc.npy": npyHeader("<f8", [9000, 9000])}), /claims more data/],
    ["a zip directory", patched(npz, npz.indexOf("PK\x01\x02") + 24, 2 ** 29), /claims more data/],
    ["a MATLAB element", Buffer.concat([MAT_HEADER, words(14, 2 ** 29)]), /claims more data/],
    [
      "a compressed MATLAB element",
      Buffer.concat([MAT_HEADER, words(15, swollen.length), swollen]),
      /claims more data/
    ],
    ["a MATLAB array", Buffer.concat([MAT_HEADER, matVariable("a", 6, [9000, 9000], empty[2])]), /size that it claims/],
    ["a MATLAB cell array", Buffer.concat([MAT_HEADER, matVariable("a", 1, [2 ** 30, 1])]), /claims more data/],
    ["a sparse matrix", Buffer.concat([MAT_HEADER, matVariable("a", 5, [1e6, 1e6], ...empty)]), /100 million numbers/],
    ["a CIFTI extension", patched(cifti, 544, 2 ** 27), /claims more data/],
    ["a sheet's last cell", xlsx([[1]], '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'), /50 million cells/]
  ])("in %s", async (_, content, cause) => {
    const largest = watchAllocations();
    expect(await refusal({file: content}, {networks: "file"})).toMatch(cause);
    expect(largest()).toBeLessThan(2 ** 20);
  });

  test.each([
    ["nodes", [2, 10_001, 10_001], "stack", /10,001 nodes, and the limit is 10,000/],
    ["people", [200_001, 4, 4], "stack", /200,001 people, and the limit is 200,000/],
    ["bytes", [40_000, 40_000], "matrix", /more than 1 GiB/]
  ])("past the limit of %s", async (_, shape, input, cause) => {
    const folder = hollow(
      npyHeader("|u1", shape),
      shape.reduce((a, b) => a * b),
      {input}
    );
    const largest = watchAllocations();
    await expect(readFolder(folder)).rejects.toThrow(cause);
    expect(largest()).toBeLessThan(2 ** 20);
  });
});

test("edge lists with too many nodes are refused", async () => {
  const edges = delimited(range(10_001).map((i) => [i, i + 1, 1]));
  expect(await refusal({edges}, {networks: "edges", input: "edgelist"})).toMatch(/the limit is 10,000/);
});

test("100,000 people and 5,000 nodes are within the limits", async () => {
  const people = delimited([["id", "dx"], ...range(100_000).map((k) => [`sub-${k}`, k % 2])]);
  const many = hollow(
    npyHeader("|u1", [100_000, 4, 4]),
    16e5,
    {input: "stack", participants: "people", group: "dx"},
    {people}
  );
  expect((await openCohort(await readStudy(diskFiles, many))).people).toHaveLength(100_000);
  const large = hollow(npyHeader("|u1", [2, 5000, 5000]), 5e7, {input: "stack"});
  expect((await openCohort(await readStudy(diskFiles, large))).nodes).toHaveLength(5000);
});

test.each([
  ["first", [5000, 200, 200], (edge) => 4999 * 40_000 + edge, 2 ** 20],
  ["last", [200, 200, 5000], (edge) => edge * 5000 + 4999, 2 ** 27]
])("a stack of 1.6 GB with people %s is read in parts", async (_, shape, position, most) => {
  const folder = hollow(npyHeader("<f8", shape), 16e8, {input: "stack"});
  const file = openSync(join(folder, "big"), "r+");
  for (const edge of [1, 200]) writeSync(file, Float64Array.of(0.5), 0, 8, 128 + 8 * position(edge));
  closeSync(file);

  const largest = watchAllocations();
  const {sources, plan} = await openCohort(await readStudy(diskFiles, folder));
  const packed = new Float64Array(packedLength(200));
  await (await openScan(diskFiles, sources[4999], plan)).decode(packed);
  expect([...packed.subarray(0, 4)]).toEqual([0, 0.5, 0, 0]);
  expect(largest()).toBeLessThanOrEqual(most);
});

test("a call to the HDF5 library that never returns is stopped", async () =>
  expect(
    callHdf5(
      await diskFiles.mountHdf5("none"),
      () => {
        for (;;);
      },
      0.05
    )
  ).rejects.toThrow(/damaged.*still not read/));
