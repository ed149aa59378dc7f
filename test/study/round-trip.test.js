import {range} from "d3-array";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {InputError} from "../../src/errors.js";
import {readCells} from "../../src/study/formats/cells.js";
import {layouts} from "./support/layouts.js";
import {network, read} from "./support/studies.js";

// A longer search: NETCOHORT_FUZZ=50 npx vitest run test/study/round-trip
const effort = Number(process.env.NETCOHORT_FUZZ ?? 1);
const options = (runs) => ({seed: effort, numRuns: runs * effort, endOnFailure: true});

const cohorts = fc
  .tuple(fc.integer({min: 4, max: 12}), fc.integer({min: 2, max: 6}), fc.nat())
  .map(([nodes, people, seed]) => range(people).map((s) => network(nodes, `${seed} ${s}`)));

// Headers and directories lie at the two ends of a file, so those are damaged more often.
const places = fc.oneof(fc.nat(), fc.nat(700), fc.integer({min: -200, max: -1}));
const damage = fc.record({kind: fc.constantFrom("cut", "byte", "word", "drop"), place: places, value: fc.nat(255)});

function damaged(content, {kind, place, value}) {
  const bytes = Buffer.from(content);
  const at = ((place % bytes.length) + bytes.length) % bytes.length;
  if (kind === "cut") return bytes.subarray(0, at);
  if (kind === "drop") return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + (value % 16))]);
  return bytes.fill(value, at, Math.min(bytes.length, at + (kind === "word" ? 4 : 1)));
}

describe.each(Object.entries(layouts))("%s", (_, write) => {
  test("gives back the matrices that were written", () =>
    fc.assert(
      fc.asyncProperty(cohorts, async (matrices) => {
        const {files, settings} = write(matrices);
        expect((await read(files, settings)).matrices).toEqual(matrices);
      }),
      options(8)
    ));

  test("cut or damaged, gives finite numbers or a message with a file and a remedy", () => {
    const {files, settings} = write(range(3).map((s) => network(5, s)));
    const [name] = Object.keys(files);
    return fc.assert(
      fc.asyncProperty(damage, async (how) => {
        const result = await read({...files, [name]: damaged(files[name], how)}, settings).catch((error) => error);
        if (result instanceof InputError)
          for (const {file, remedy} of result.problems) expect(file && remedy).toBeTruthy();
        else if (result instanceof Error) throw result;
        else expect(result.matrices.flat(2).filter((value) => Math.abs(value) === Infinity)).toEqual([]);
      }),
      options(30)
    );
  });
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
    options(300)
  );
});
