import {createHash} from "node:crypto";
import {readFileSync} from "node:fs";
import {describe, expect, test} from "vitest";
import {diskFiles} from "../../src/host/node/files.js";
import {upright} from "../../src/engine/formats/grid.js";
import {readGrid} from "../../src/engine/study/networks/read.js";
import {readAtlas} from "../../src/engine/study/atlas/table.js";
import {hasShared, shared} from "../support/shared.js";
import {read} from "./support/studies.js";

const expected = JSON.parse(readFileSync(new URL("../fixtures/samples/expected.json", import.meta.url)));

const short = (data) => createHash("sha256").update(data).digest("hex").slice(0, 16);
const words = (items) => short(items.join("\n"));
const numbers = (values) => short(Float32Array.from(values, (value) => value + 0));
const sample = (path) => shared("samples", path);

describe.skipIf(!hasShared)("real files have the values that Python's readers give", () => {
  test.each(expected.networks)("$networks", async ({networks, settings, shape, values, names}) => {
    const {matrices, nodes} = await read({}, {networks: sample(networks), ...settings});
    expect([matrices.length, nodes.length]).toEqual(shape);
    expect(numbers(matrices.flat(2))).toBe(values);
    if (names) expect(words(nodes.map(({name}) => name))).toBe(names);
  });

  test.each(expected.series)("the time series in $file", async ({file, settings, shape, values}) => {
    const grid = upright(
      await readGrid(
        {files: diskFiles, path: sample(file), bytes: readFileSync(sample(file))},
        {input: "timeseries", ...settings}
      )
    );
    expect([grid.rows, grid.columns]).toEqual(shape);
    expect(numbers(grid.values)).toBe(values);
  });

  test.each(expected.atlases)("$file", async ({file, rows, ...digests}) => {
    const {table, names, systems, positions} = await readAtlas(diskFiles, sample(file));
    expect(table.rows).toHaveLength(rows);
    expect({
      names: names && words(names),
      systems: systems && words(systems),
      positions: positions && numbers(positions.flat())
    }).toMatchObject(digests);
  });

  test.each(["designMatrix.txt", "designMatrix.mat"])("NBS's %s", async (file) => {
    const settings = {networks: sample("nbs/matrices.mat"), input: "stack", participants: sample(`nbs/${file}`)};
    const {people} = await read({}, {...settings, group: "column1"});
    expect(words(people.map(({group}) => group))).toBe(expected.design);
  });
});
