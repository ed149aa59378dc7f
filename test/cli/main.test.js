import {expect, test} from "vitest";
import {netcohort} from "../support/reports.js";

test("asking for help succeeds", async () => {
  const {status, stdout} = await netcohort(["build", "--help"]);
  expect(status).toBe(0);
  expect(stdout).toContain("--single-file");
});

test.each([
  [["biuld"], "Did you mean build"],
  [["build", "study"], "--out"],
  [["build", "study", "--out", "x", "--jobs", "0"], "whole number from 1"],
  [["build", "no-such-study", "--out", "x"], "no-such-study"],
  [["preview", "no-such-study"], "no-such-study"],
  [["verify", "no-such-report", "study"], "no such report"]
])("%j is a mistake in the input, told without a stack trace", async (args, words) => {
  const {status, stdout, stderr} = await netcohort(args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});
