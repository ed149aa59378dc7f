import {expect, test} from "vitest";
import {summarize} from "../../scripts/summary.js";

const file = (status, ...tests) => ({status, assertionResults: tests.map((status) => ({status}))});

test("the summary counts passed, failed and skipped tests", () => {
  expect(summarize([file("passed", "passed", "passed")], 0)).toBe("2 passed, 0 failed");
  expect(summarize([file("failed", "passed", "failed", "skipped", "todo")], 1)).toBe("1 passed, 1 failed, 2 skipped");
});

test("a run that fails outside its tests is not summarised as clean", () => {
  expect(summarize([file("failed"), file("failed", "skipped")], 1)).toBe("0 passed, 2 failed, 1 skipped");
  expect(summarize([file("passed", "passed")], 1)).toBe("1 passed, 1 failed");
});
