import {type TableSchema, contrast, node} from "./columns.js";

export {ALPHA} from "../../stats/connections/constants.js";

/** The scales at which an effect is sought, as `primary` names them. */
export const levelNames = ["cells", "connections", "subnetworks", "nodes", "global"] as const;

export type Level = (typeof levelNames)[number];

/** How much of a contrast `distributions` covers: its strongest connections, and its largest subnetworks at each threshold. */
export const SUMMARISED_CONNECTIONS = 100;
export const SUMMARISED_SUBNETWORKS = 3;

/** Fewer people than this are not summarised. */
export const FEWEST_SUMMARISED = 5;

const effect = {
  estimate: [
    "number?",
    "The difference between groups, or the slope, adjusted for the covariates. Empty in an omnibus test"
  ],
  se: ["number?", "Its standard error, of the same kind as in `subject_tests`"],
  t: ["number", "estimate / se. In an omnibus test, a positive t that is about as rare as Wald's F"],
  p: ["number", "Student's, two-sided"],
  q_bh: [
    "number",
    "p adjusted over the contrast's rows by Benjamini–Hochberg. It finds too much in small, unequal groups"
  ],
  q_resampled: [
    "number",
    "The same with the resamples' pooled tail of |t| in place of Student's, which holds there too"
  ],
  p_fwer: ["number", "p adjusted for the family-wise error, by the largest |t| of each resample"]
} as const;

const subnetwork = {
  contrast,
  threshold: ["number", "The |t| that its connections exceed"],
  direction: ["text", "`higher` or `lower`: the sign of its connections' t. `any` in an omnibus test"],
  subnetwork: ["integer", "Its place, from 1, by edges and then intensity, within the contrast and threshold"],
  edges: ["integer", "Its extent"],
  nodes: ["integer", "The nodes that those edges join"],
  intensity: ["number", "The sum over its edges of |t| − threshold"],
  p_fwer: ["number", "By extent, against the largest subnetwork of either sign in each resample"],
  p_intensity: ["number", "The same by intensity"]
} as const;

export const connectionSchemas = {
  levels: {
    about:
      "What was found for each contrast at each of five scales, and what could have been, under the weighting that findings rest on.",
    columns: {
      contrast,
      level: ["text", "`cells`, `connections`, `subnetworks`, `nodes` or `global` (the mean edge)"],
      scheme: [
        "text",
        "How p was found: `permutations`, `sign flips`, `permutations and sign flips` (the larger p of the two) or `score flips`; or `skipped`"
      ],
      reason: ["text", "Why it was skipped, or had fewer resamples than usual, as a clause. Otherwise empty"],
      resamples: ["integer", "The resamples behind p. A cell may have had more"],
      tested: ["integer", "Cells, connections, subnetworks at the first `threshold`, or nodes; 1 for the mean edge"],
      untested: ["integer", "Those that are constant, or that too few people have"],
      found: [
        "integer",
        "Those whose adjusted p is at most 0.05: `q_bh` for cells, `p` for the mean edge, otherwise `p_fwer`"
      ],
      higher: ["integer", "Those of them with a positive estimate"],
      lower: ["integer", "Those with a negative one"],
      smallest_p: ["number?", "The smallest of those adjusted p-values"],
      found_bh: ["integer?", "Connections or nodes with `q_bh` at most 0.05"],
      found_resampled: ["integer?", "The same by `q_resampled`"],
      found_tfnbs: ["integer?", "Connections with `p_tfnbs` at most 0.05"],
      threshold: ["number?", "For subnetworks, the first `threshold`"],
      edges: ["integer?", "The edges of the largest subnetwork, found or not"],
      nodes: ["integer?", "Its nodes"],
      least_edges: ["integer?", "The fewest edges with which a subnetwork would have been found"],
      detectable: [
        "number?",
        "The smallest effect that would have been found with 80% power in one cell, connection or node of median standard error, or in the mean edge. For subnetworks, in each of twice `least_edges` closely connected edges. Empty where no effect could be found, and in an omnibus test"
      ],
      detectable_standardized: ["number?", "The same on the scale of `standardized` in `subject_tests`"]
    }
  },
  node_tests: {
    about: "The test across people of each node's mean edge.",
    columns: {contrast, node, ...effect}
  },
  connection_tests: {
    about:
      "The test across people of each connection. One that is constant, or that too few people have, has no row, and is counted in `levels`.",
    columns: {
      contrast,
      node_a: ["integer", "One node's position in `nodes`, from 0"],
      node_b: ["integer", "The other's, which is larger"],
      ...effect,
      tfnbs: ["number", "Its threshold-free network-based score, among connections of its sign"],
      p_tfnbs: ["number", "Family-wise, by the largest score of either sign in each resample"],
      subnetwork: ["integer?", "Its subnetwork at the first `threshold`"]
    }
  },
  subnetworks: {
    about:
      "The network-based statistic, at each `threshold` of the study. A subnetwork's p is no evidence for any one of its edges.",
    columns: subnetwork
  },
  subnetwork_sweep: {
    about: "The same over a ladder of thresholds, to show whether a subnetwork lasts. No p is adjusted for the ladder.",
    columns: subnetwork
  },
  distributions: {
    about:
      "Each group's unadjusted values at every node, at the strongest connections and over the largest subnetworks. No row is about one person.",
    columns: {
      contrast,
      level: ["text", "`connections`, `subnetworks` or `nodes`"],
      node_a: ["integer?", "The node, or the connection's first"],
      node_b: ["integer?", "The connection's second node"],
      threshold: ["number?", "The subnetwork's threshold"],
      subnetwork: ["integer?", "The subnetwork, whose value is the mean of its edges"],
      population: [
        "text",
        "As a reader sees it: a group, a third of the people by the predictor, or either at a level of the moderator"
      ],
      scans: ["integer", "Scans that have a value and a weight. Fewer than five people get no row"],
      mean: ["number", "Their mean"],
      p10: ["number", "Their 10th percentile"],
      p25: ["number", "Their lower quartile"],
      median: ["number", "Their median"],
      p75: ["number", "Their upper quartile"],
      p90: ["number", "Their 90th percentile"]
    }
  }
} as const satisfies Record<string, TableSchema>;
