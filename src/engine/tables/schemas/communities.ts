import {type TableSchema, node, population, rank, weighting} from "./columns.js";

const curve = {
  communities: ["integer", "The number of communities K"],
  comparison: ["text", "`weighting` (weighted against unweighted) or `restart` (unweighted against itself)"],
  mean: ["number", "The share of nodes whose community differs, over 20 runs of K-means"],
  se: ["number", "Its standard error"]
} as const;

export const communitySchemas = {
  discrepancy: {
    about: "The paper's discrepancy curves, with its weights and K = d, and their restart floor.",
    columns: {population, rank, ...curve}
  },
  discrepancy_sweep: {
    about: "The same for both weightings, along K = d and along every K at the study's rank.",
    columns: {population, weighting: ["text", "`residual` or `robust`"], rank, ...curve}
  },
  communities: {
    about:
      "The best of many K-means starts at the study's rank, with K = d. Labels are matched to the population's unweighted ones.",
    columns: {population, weighting, rank, communities: curve.communities, node, community: ["integer", "From 1"]}
  }
} as const satisfies Record<string, TableSchema>;
