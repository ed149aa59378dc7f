import {type TableSchema, group, id, population, rank} from "./columns.js";

export const weightSchemas = {
  weights: {
    about: "Each scan's noise and weight at every rank. Robust weights are the same at every rank.",
    columns: {
      id,
      group,
      weighting: ["text", "`residual` (the paper's) or `robust`"],
      rank,
      variance: ["number", "The mean squared residual from the scan's own rank-d truncation"],
      weight: ["number", "Its weight; these sum to 1 in a group"],
      pooled_weight: ["number", "Its weight among everyone"]
    }
  },
  weight_summary: {
    about: "How evenly the weight is spread, and what it goes with.",
    columns: {
      population,
      weighting: ["text", "`residual` or `robust`"],
      rank,
      scans: ["integer", "Scans in the population"],
      effective_size: ["number", "1 / Σ w²"],
      half_weight_scans: ["integer", "The fewest scans that hold more than half of the weight"],
      motion_rho: ["number?", "Spearman's correlation of weight with `motion`"],
      group_p: ["number?", "In `pooled` rows, the Kruskal–Wallis p for a difference in weight between groups"]
    }
  }
} as const satisfies Record<string, TableSchema>;
