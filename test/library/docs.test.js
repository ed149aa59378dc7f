import {execFileSync} from "node:child_process";
import {readFileSync} from "node:fs";
import {expect, test} from "vitest";
import * as library from "../../src/index.js";

const read = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8");

test("the manual's example runs, and does what its comments say", () => {
  const [, code] = /```js\n(.*?)```/s.exec(read("library"));
  const {weights, effects} = JSON.parse(execFileSync(process.execPath, ["--input-type=module"], {input: code}));
  expect(weights[0] / weights[1]).toBeCloseTo(0.05, 1);
  expect(effects.map(({contrast}) => contrast)).toEqual(Array(3).fill("patient - control"));
});

test("the manual names every export", () => {
  const manual = read("library") + read("simulation");
  expect(Object.keys(library).filter((name) => !manual.includes(name))).toEqual([]);
});
