/** What pages draw first, cut from the tables that are too large to wait for. Only a report has these. */

import {group} from "d3-array";
import {POOLED, type RowOf, type TableSchema, type Tables} from "./schema.js";
import {averageSchemas} from "./schemas/averages.js";
import {rank} from "./schemas/columns.js";

export const openingSchemas = {
  residual_weights: {
    about: "The paper's weights, from `weights`, with a row for each rank.",
    columns: {rank, values: ["numbers", "Each scan's weight among everyone, in the order of `subjects`"]}
  },
  group_networks: {
    about: "From `networks`: each group's network, by the estimator that `held_out` recommends for everyone.",
    columns: averageSchemas.networks.columns
  }
} as const satisfies Record<string, TableSchema>;

export type OpeningTables = {[T in keyof typeof openingSchemas]: RowOf<(typeof openingSchemas)[T]>[]};

export function residualWeights({weights = [], subjects = []}: Partial<Tables>): OpeningTables["residual_weights"] {
  const position = new Map(subjects.map(({id}, scan) => [id, scan]));
  const residual = weights.filter(({weighting}) => weighting === "residual");
  return Array.from(
    group(residual, ({rank}) => rank),
    ([rank, rows]) => {
      const values = new Float64Array(subjects.length);
      for (const {id, pooled_weight} of rows) values[position.get(id)!] = pooled_weight;
      return {rank, values};
    }
  );
}

/** With too few scans to score the estimators, the robust average stands in: no bad scan can spoil it. */
export function groupNetworks({networks = [], held_out = []}: Partial<Tables>): OpeningTables["group_networks"] {
  const best = held_out.find(({population, recommended}) => population === POOLED && recommended);
  const rows = networks.filter(({estimator}) => estimator === (best?.estimator ?? "robust"));
  return rows.length > 1 ? rows.filter(({population}) => population !== POOLED) : rows;
}
