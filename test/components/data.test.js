import {expect, test, vi} from "vitest";
import {whenNear} from "../../src/components/data.js";

test("a light table loads at once, and a heavy one only when its section is in view", async () => {
  const load = vi.fn(async () => "table");
  const never = () => new Promise(() => {});
  expect((await whenNear(1e5, load, never).next()).value).toBe("table");

  let reach;
  const heavy = whenNear(3e6, load.mockClear(), () => new Promise((resolve) => (reach = resolve)));
  expect((await heavy.next()).value).toBeNull();
  const next = heavy.next();
  await new Promise(setImmediate);
  expect(load).not.toHaveBeenCalled();
  reach();
  expect((await next).value).toBe("table");
});
