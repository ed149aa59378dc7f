import {expect, test} from "vitest";
import {orderOf} from "../../src/components/table.js";

test("ties keep their order, and rows without a value come last either way", () => {
  const keys = [2, null, 10, NaN, 2, -1];
  expect(orderOf(keys, true)).toEqual([5, 0, 4, 2, 1, 3]);
  expect(orderOf(keys, false)).toEqual([2, 0, 4, 5, 1, 3]);
});
