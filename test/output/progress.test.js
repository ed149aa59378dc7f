import {expect, test} from "vitest";
import {showProgress} from "../../src/host/node/progress.js";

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

test("a run has one bar across its stages, with the time left, and each hint is given once", () => {
  const lines = [];
  const write = (text) => lines.push(text.replace("\r\x1b[K", ""));
  const progress = showProgress({isTTY: true, columns: 80, write});
  const hint = {key: "shuffles", text: "Lower `shuffles`."};
  progress("Reading scans", 0, 10, {share: 0.25, secondsLeft: 130, hint});
  progress("Reading scans", 10, 10, {share: 0.5, secondsLeft: 90, hint});
  progress("Denoising", 0, 1, {share: 0.75, secondsLeft: 21, hint});
  progress("Done", 1, 1, {share: 1, secondsLeft: 0});
  expect(lines).toEqual([
    "Hint: Lower `shuffles`.\n",
    `${"█".repeat(6)}${"░".repeat(18)} about 2 min left · Reading scans 0/10`,
    `${"█".repeat(18)}${"░".repeat(6)} about 20 s left · Denoising`,
    ""
  ]);
});
