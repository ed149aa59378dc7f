import {expect, test} from "vitest";
import {safeFileName} from "../../src/engine/tables/file-names.js";

test.each([
  ["patient", "patient"],
  ["../../etc/passwd", "etc-passwd"],
  ["<script>${x}", "script-x"],
  ["=SUM(A1)", "SUM-A1"],
  ["..", "unnamed"],
  ["CON", "CON_"],
  ["Kontrollgruppe Ä", "Kontrollgruppe-Ä"],
  ["x".repeat(300), "x".repeat(60)]
])("%s gives a name that is safe on any disk", (text, name) => {
  expect(safeFileName(text)).toBe(name);
});

test("names stay apart on a disk that ignores letter case", () => {
  const taken = new Set();
  const names = ["a b", "a/b", "A B", "a-b-2"].map((text) => safeFileName(text, taken));
  expect(names).toEqual(["a-b", "a-b-2", "A-B-3", "a-b-2-2"]);
});
