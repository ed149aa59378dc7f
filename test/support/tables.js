import {readFileSync} from "node:fs";
import {tsvParse} from "d3-dsv";
import {expect} from "vitest";

const TEXT = new Set(["id", "group", "population", "contrast", "system_a", "system_b"]);

export const readTsv = (path) =>
  tsvParse(readFileSync(path, "utf8"), (row) => {
    for (const [name, value] of Object.entries(row))
      if (!TEXT.has(name) && value !== "" && !isNaN(value)) row[name] = +value;
    return row;
  });

/** The columns that tell a row from the others. A cell's two systems may come in either order. */
export function keyOf(row) {
  const {id, population, contrast, weighting, rank, communities, comparison, system_a, system_b} = row;
  return [id, population, contrast, weighting, rank, communities, comparison, [system_a, system_b].sort()].join("|");
}

/** Every expected row has one match, whose columns agree to these relative tolerances. */
export function expectRowsClose(actual, expected, tolerances) {
  const byKey = new Map(actual.map((row) => [keyOf(row), row]));
  expect(byKey.size).toBe(actual.length);
  expect(expected.length).toBeGreaterThan(0);
  const faults = expected.flatMap((row) =>
    Object.entries(tolerances).flatMap(([name, tolerance]) => {
      const value = byKey.get(keyOf(row))?.[name];
      return Math.abs(value - row[name]) <= tolerance * Math.abs(row[name])
        ? []
        : `${keyOf(row)} ${name}: ${value}, not ${row[name]}`;
    })
  );
  expect(faults.slice(0, 10)).toEqual([]);
}
