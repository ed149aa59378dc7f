/**
 * `id` is text that names a person, which a published report replaces. `numbers` and `bytes` hold an array in each row.
 * A trailing `?` allows null.
 */
export type ColumnType =
  "text" | "text?" | "id" | "id?" | "integer" | "integer?" | "number" | "number?" | "numbers" | "bytes";

export interface TableSchema {
  about: string;
  columns: Record<string, readonly [type: ColumnType, meaning: string]>;
}

export const id = ["id", "The scan's participant id"] as const;
export const group = ["text", "Its group, or `pooled` in a study without groups"] as const;
export const population = ["text", "A group, or `pooled`"] as const;
export const weighting = ["text", "`uniform`, `residual` (the paper's) or `robust`"] as const;
export const rank = ["integer", "The rank d"] as const;
export const contrast = ["text", "`patient - control`, or the name of the `predictor` column"] as const;
export const node = ["integer", "The node's position in `nodes`, from 0"] as const;
export const cell = {system_a: ["text", "One system of the cell"], system_b: ["text", "The other system"]} as const;
export const adjusted = {
  q_bh: ["number", "p adjusted over the cells by Benjamini–Hochberg"],
  q_by: ["number", "p adjusted over the cells by Benjamini–Yekutieli"]
} as const;
