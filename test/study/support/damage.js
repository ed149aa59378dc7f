import fc from "fast-check";
import {expect} from "vitest";
import {InputError} from "../../../src/engine/errors.js";
import {read} from "./studies.js";

// A longer search: NETCOHORT_FUZZ=50 npx vitest run test/study --testTimeout 1000000
const effort = Number(process.env.NETCOHORT_FUZZ ?? 1);

export const seeded = (runs) => ({seed: effort, numRuns: runs * effort, endOnFailure: true});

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

/** However its first file is damaged, a study gives finite numbers, or a message with a file and a remedy. */
export function expectSurvivesDamage({files, settings}, runs = 20) {
  const [name] = Object.keys(files);
  return fc.assert(
    fc.asyncProperty(damage, async (how) => {
      const result = await read({...files, [name]: damaged(files[name], how)}, settings).catch((error) => error);
      if (result instanceof InputError)
        for (const {file, remedy} of result.problems) expect(file && remedy).toBeTruthy();
      else if (result instanceof Error) throw result;
      else expect(result.matrices.flat(2).filter((value) => Math.abs(value) === Infinity)).toEqual([]);
    }),
    seeded(runs)
  );
}
