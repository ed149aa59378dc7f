import {readFileSync, readdirSync} from "node:fs";
import {fileURLToPath} from "node:url";
import {expect, test} from "vitest";
import {grid} from "../support/matrices.js";
import {expectSurvivesDamage} from "./support/damage.js";
import {read} from "./support/studies.js";

const folder = fileURLToPath(new URL("../fixtures/written/", import.meta.url));
const stack = [1, 2, 3].map((s) => grid(5, 5, (i, j) => (i === j ? 0 : ((((i + 1) * (j + 1) * s) % 13) - 4) / 16)));
const names = ["Précuneus", "Insula", "V1", "Area 46", "Putamen"];
const STACKED = /labelled|by-id|struct|cells|plain/;
const LABELLED = /labelled|struct\.|cells|plain|pandas/;

const cases = readdirSync(folder)
  .filter((file) => file !== "make.py")
  .map((file) => ({
    file,
    files: {[file]: readFileSync(folder + file)},
    settings: {networks: file, input: STACKED.test(file) ? "stack" : "matrix"}
  }));

test.each(cases)("$file gives the networks, ids and labels that Python wrote", async ({file, files, settings}) => {
  const {matrices, people, nodes} = await read(files, settings);
  expect(matrices).toEqual(STACKED.test(file) ? stack : [stack[0]]);
  if (STACKED.test(file)) expect(people.map(({id}) => id)).toEqual(["p7", "p3", "p5"]);
  if (LABELLED.test(file)) expect(nodes.map(({name}) => name)).toEqual(names);
});

test.each(cases)("$file, cut or damaged, is read or refused", (study) => expectSurvivesDamage(study));
