/**
 * Every table's columns. The Arrow files, the TSV files, the pages' types and docs/tables.md all follow from this.
 */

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

const id = ["id", "The scan's participant id"] as const;
const group = ["text", "Its group, or `pooled` in a study without groups"] as const;
const population = ["text", "A group, or `pooled`"] as const;
const weighting = ["text", "`uniform`, `residual` (the paper's) or `robust`"] as const;
const rank = ["integer", "The rank d"] as const;
const contrast = ["text", "`patient - control`, or the name of the `predictor` column"] as const;
const node = ["integer", "The node's position in `nodes`, from 0"] as const;
const cell = {system_a: ["text", "One system of the cell"], system_b: ["text", "The other system"]} as const;
const adjusted = {
  q_bh: ["number", "p adjusted over the cells by Benjamini–Hochberg"],
  q_by: ["number", "p adjusted over the cells by Benjamini–Yekutieli"]
} as const;
const permuted = {
  p: ["number", "The p-value that the adjustments use: `p_permutation`, unless a floor raised it (see the method)"],
  ...adjusted,
  p_fwer: ["number", "p adjusted for the family-wise error, by the largest statistic over the cells"],
  p_permutation: ["number", "(b + 1) / (B + 1), where b of B permutations gave as large a statistic"],
  permutations: ["integer", "B, which is smaller where p is plainly large"],
  people: ["integer", "The people behind the test"]
} as const;
const curve = {
  communities: ["integer", "The number of communities K"],
  comparison: ["text", "`weighting` (weighted against unweighted) or `restart` (unweighted against itself)"],
  mean: ["number", "The share of nodes whose community differs, over 20 runs of K-means"],
  se: ["number", "Its standard error"]
} as const;

export const schemas = {
  subjects: {
    about: "Each scan, and whether to distrust it. Distances are to the edgewise median network.",
    columns: {
      id,
      group,
      flag: ["text", "Empty, or the reasons in words, joined by `; `"],
      duplicate_of: ["id?", "The scan that this one duplicates"],
      missing_nodes: ["integer", "Nodes that it lacks"],
      missing_edges: ["integer", "Edges that it lacks among the nodes that it has"],
      distance: ["number", "Its mean squared distance, over the cohort's median of these"],
      correlation: ["number", "Its correlation with the median network"],
      spread: ["number", "The standard deviation of its edges, over the cohort's median of these"],
      trust: ["number", "Its robust weight before rescaling: 1 for an ordinary scan, 0 for one that is set aside"],
      motion: ["number?", "The `motion` column"],
      predictor: ["number?", "The `predictor` column"],
      pair: ["id?", "The `pair` column"]
    }
  },
  nodes: {
    about: "The nodes that were analysed, in the order of every matrix.",
    columns: {
      node,
      name: ["text", "Its name"],
      system: ["text", "Its system"],
      x: ["number?", "Left to right"],
      y: ["number?", "Back to front"],
      z: ["number?", "Bottom to top"],
      missing: ["integer", "Scans that lack it"]
    }
  },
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
  },
  networks: {
    about:
      "Each population's estimates at the study's rank. A report leaves out the `-lowrank` ones, which follow from `eigenvectors`.",
    columns: {
      population,
      estimator: [
        "text",
        "`mean`, `weighted`, `robust`, each of these with `-lowrank`, or (up to 1,500 nodes) `denoised`"
      ],
      values: ["numbers", "The lower triangle, row after row, diagonal included"]
    }
  },
  spectra: {
    about: "The leading eigenvalues of each average, with the weights of the study's rank.",
    columns: {
      population,
      weighting,
      index: ["integer", "1 for the eigenvalue of largest magnitude"],
      eigenvalue: ["number", "With its sign"]
    }
  },
  embeddings: {
    about: "The spectral embedding U|S|^½ of each average at the study's rank.",
    columns: {population, weighting, rank, node, dimension: ["integer", "From 1"], value: ["number", "The coordinate"]}
  },
  eigenvectors: {
    about: "The eigenpairs behind the truncation and the embedding at every rank.",
    columns: {
      population,
      weighting,
      rank: [
        "integer?",
        "The rank of the weights; empty where they do not depend on it, and the first d rows serve rank d"
      ],
      dimension: ["integer", "From 1"],
      eigenvalue: ["number", "With its sign"],
      vector: ["numbers", "The unit eigenvector, one entry for each node"]
    }
  },
  held_out: {
    about: "How well each estimator predicts people that it has not seen. Empty for a population of fewer than 4.",
    columns: {
      population,
      estimator: ["text", "As in `networks`"],
      rank: ["integer?", "For truncations: every rank of the sweep, or the study's rank for `weighted-lowrank`"],
      error: [
        "number",
        "Mean squared error off the diagonal against the held-out average, less that average's sampling variance"
      ],
      relative: ["number?", "`error` over that of `mean`; empty where the latter is not positive"],
      se: ["number?", "The standard error of `relative`, from the spread over folds"],
      recommended: ["integer", "1 for the estimator to use in this population, otherwise 0"]
    }
  },
  edge_tests: {
    about:
      "The paper's Welch test between two groups' truncated averages. Its sample is edges, so it supports no claim about people.",
    columns: {
      contrast,
      weighting,
      rank,
      ...cell,
      edges: ["integer", "Pairs of nodes in the cell"],
      difference: ["number", "The difference of the cell's means"],
      t: ["number", "Welch's t"],
      df: ["number", "Its degrees of freedom"],
      p: ["number", "Two-sided"],
      ...adjusted
    }
  },
  cell_values: {
    about: "Each scan's mean edge in each cell: the data of the subject tests.",
    columns: {id, group, ...cell, value: ["number?", "Empty where the scan has no edge in the cell"]}
  },
  subject_tests: {
    about: "The test whose sample is people, at the study's rank. Claims rest on this one.",
    columns: {
      contrast,
      weighting,
      ...cell,
      estimate: ["number", "The difference between groups, or the slope, adjusted for the covariates"],
      se: ["number", "Its HC2 standard error"],
      t: ["number", "estimate / se"],
      df: ["number", "Satterthwaite's degrees of freedom, for the interval"],
      ci_low: ["number", "The 95% confidence interval, not adjusted for the number of cells"],
      ci_high: ["number", "Its upper end"],
      standardized: [
        "number",
        "The estimate in residual standard deviations; for a slope, per standard deviation of the predictor. In a test within people, both are those within people"
      ],
      ...permuted
    }
  },
  omnibus_tests: {
    about: "With three groups or more: whether any of them differ.",
    columns: {
      contrast: ["text", "`any group`"],
      weighting,
      ...cell,
      f: ["number", "Wald's statistic with the HC2 covariance, over `df`"],
      df: ["integer", "The number of groups less 1"],
      ...permuted
    }
  },
  stability: {
    about: "The subject test under each weighting, and for `residual` at every rank.",
    columns: {
      contrast,
      weighting,
      rank,
      ...cell,
      statistic: ["number", "t, or the omnibus F"],
      p: ["number", "As in `subject_tests`"],
      ...adjusted
    }
  },
  influence: {
    about:
      "The range of the subject test's adjusted p as each person is left out in turn. The verdict at a level holds when the whole range lies on one side of it.",
    columns: {
      contrast,
      weighting,
      ...cell,
      q_bh_min: ["number", "The smallest `q_bh`, the full sample's included"],
      q_bh_max: ["number", "The largest"],
      q_by_min: ["number", "The smallest `q_by`"],
      q_by_max: ["number", "The largest"],
      strongest_without: ["id?", "The person without whom the statistic is largest"],
      weakest_without: ["id?", "The person without whom it is smallest"],
      people_tried: ["integer", "Everyone, or in a cohort of over 200 those who move some cell most"]
    }
  },
  calibration: {
    about:
      "How often each test rejects something under BH when the study's own labels are shuffled, so that there is nothing to find.",
    columns: {
      contrast,
      test: ["text", "`edges` or `subjects`"],
      weighting,
      level: ["number", "0.01 or 0.05"],
      shuffles: ["integer", "The number of shuffles"],
      any_rejection: ["number", "The share of shuffles with a rejection, from 0 to 1"],
      median_rejections: ["number", "The median number of cells rejected"]
    }
  },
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
  },
  qcfc: {
    about: "With `motion`, one row on the correlation of each edge with it across scans (QC-FC).",
    columns: {
      scans: ["integer", "Scans with a motion value, one for each person"],
      edges: ["integer", "Edges that vary"],
      median_absolute: ["number", "The median of |r|"],
      chance_absolute: ["number", "That median if no edge went with motion"],
      share_significant: ["number", "The share of edges with p < 0.05, unadjusted"],
      distance_rho: ["number?", "Spearman's correlation of r with the edge's length"]
    }
  },
  qcfc_bins: {
    about: "The histogram of those correlations, by edge length where the atlas has coordinates.",
    columns: {
      distance_low: ["number?", "The bin's shortest length"],
      distance_high: ["number?", "Its longest"],
      r_low: ["number", "The bin's lowest correlation"],
      r_high: ["number", "Its highest"],
      edges: ["integer", "Edges in the bin"]
    }
  },
  scans: {
    about:
      "A small picture of each scan, and of each population's robust average. Nodes are in system order, and are merged in equal runs.",
    columns: {
      id: ["id?", "Empty in a population's row"],
      group: population,
      low: ["number", "The value of pixel 0"],
      high: ["number", "The value of pixel 254; 255 is missing"],
      pixels: ["bytes", "The lower triangle, row after row, diagonal included"]
    }
  }
} as const satisfies Record<string, TableSchema>;

export type TableName = keyof typeof schemas;

export const tableNames = Object.keys(schemas) as TableName[];

interface Values {
  text: string;
  "text?": string | null;
  id: string;
  "id?": string | null;
  integer: number;
  "integer?": number | null;
  number: number;
  "number?": number | null;
  numbers: Float64Array | Float32Array;
  bytes: Uint8Array;
}

export type RowOf<S extends TableSchema> = {-readonly [C in keyof S["columns"]]: Values[S["columns"][C][0]]};

export type Row<T extends TableName> = RowOf<(typeof schemas)[T]>;

export type Tables = {[T in TableName]: Row<T>[]};

export type Weighting = "uniform" | "residual" | "robust";

export const weightings: readonly Weighting[] = ["uniform", "residual", "robust"];

/** Larger networks have no `denoised` estimate: it takes dozens of whole decompositions, which would last for hours. */
export const MOST_DENOISED_NODES = 1500;

/** The population that holds everyone. */
export const POOLED = "pooled";

/** The contrast of the omnibus test. */
export const ANY_GROUP = "any group";
