import {group} from "d3-array";
import type {RowOf, TableSchema, Tables} from "./schema.js";
import {cell} from "./schemas/columns.js";

export const cellColumnsSchema = {
  about: "`cell_values` with a row for each cell, which the Cells page loads at a sixth of the size.",
  columns: {...cell, values: ["numbers", "Each scan's value, in the order of `subjects`; NaN where it has none"]}
} as const satisfies TableSchema;

export type CellColumn = RowOf<typeof cellColumnsSchema>;

export function cellColumns({cell_values = [], subjects = []}: Partial<Tables>): CellColumn[] {
  const position = new Map(subjects.map(({id}, scan) => [id, scan]));
  const cells = group(
    cell_values,
    (row) => row.system_a,
    (row) => row.system_b
  );
  return [...cells].flatMap(([system_a, partners]) =>
    Array.from(partners, ([system_b, rows]) => {
      const values = new Float64Array(subjects.length).fill(NaN);
      for (const {id, value} of rows) values[position.get(id)!] = value ?? NaN;
      return {system_a, system_b, values};
    })
  );
}
