import {range} from "d3-array";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {analyzeStudy} from "../../src/host/node/index.js";
import {readCells} from "../../src/engine/formats/cells.js";
import {expectSurvivesDamage, seeded} from "./support/damage.js";
import {layouts} from "./support/layouts.js";
import {each, folderOf, network, read} from "./support/studies.js";

const cohorts = fc
  .tuple(fc.integer({min: 4, max: 12}), fc.integer({min: 2, max: 6}), fc.nat())
  .map(([nodes, people, seed]) => range(people).map((s) => network(nodes, `${seed} ${s}`)));

describe.each(Object.entries(layouts))("%s", (_, write) => {
  test("gives back the matrices that were written", () =>
    fc.assert(
      fc.asyncProperty(cohorts, async (matrices) => {
        const {files, settings} = write(matrices);
        expect((await read(files, settings)).matrices).toEqual(matrices);
      }),
      seeded(8)
    ));

  test("cut or damaged, is read or refused", () => expectSurvivesDamage(write(range(3).map((s) => network(5, s)))));
});

test("worker threads read every format of a single matrix", async () => {
  const forms = Object.values(layouts)
    .map((write) => write([network(6, 1)]))
    .filter(({settings}) => settings.input === "matrix");
  const files = each(
    forms,
    (k) => `${k}.dat`,
    ({files}) => files["s1.dat"]
  );
  const folder = folderOf(files, {networks: "{id}.dat", rank: 2});
  const {tables} = await analyzeStudy(folder, {only: ["weights"], cache: false, jobs: 2});
  const variances = tables.weights.filter(({weighting, rank}) => weighting === "residual" && rank === 2);
  expect(variances).toHaveLength(forms.length);
  expect(new Set(variances.map(({variance}) => variance)).size).toBe(1);
});

test("a number is read exactly as JavaScript reads it, however it is printed", () => {
  const print = fc.constantFrom(
    String,
    (x) => x.toExponential(18),
    (x) => x.toFixed(6),
    (x) => x.toPrecision(9)
  );
  const numbers = fc.oneof(
    fc.double({noNaN: true, min: -1e60, max: 1e60}),
    fc.integer().map((k) => k / 7e8)
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(numbers, print), {minLength: 2}), (items) => {
      const texts = items.map(([number, print]) => print(number));
      const {values} = readCells(Buffer.from(texts.join()), ",");
      texts.forEach((text, k) => expect(values[k]).toBe(Number(text)));
    }),
    seeded(300)
  );
});
