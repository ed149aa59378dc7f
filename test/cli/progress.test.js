import {expect, test} from "vitest";
import {showProgress} from "../../src/cli/progress.js";

/** What a stage of 100 steps writes, when each takes `step` milliseconds. */
function written(isTTY, step) {
  const chunks = [];
  let time = 0;
  const progress = showProgress({isTTY, columns: 40, write: (text) => chunks.push(text)}, () => time);
  for (let done = 0; done <= 100; ++done, time += step) progress("Reading scans", done, 100);
  return chunks;
}

test("a log gets a line when a stage starts, and then one every five seconds", () => {
  expect(written(false, 1)).toEqual(["Reading scans 0/100\n"]);
  expect(written(false, 125)).toEqual(["Reading scans 0/100\n", "Reading scans 40/100\n", "Reading scans 80/100\n"]);
});

test("a terminal gets one line that fits, and it is erased at the end", () => {
  const lines = written(true, 100).map((chunk) => chunk.replace("\r\x1b[K", ""));
  expect(lines[50]).toBe(`${"█".repeat(12)}${"░".repeat(12)} Reading scans `);
  expect(lines.at(-1)).toBe("");
});
