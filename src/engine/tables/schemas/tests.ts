import {type TableSchema, adjusted, cell, contrast, group, id, rank, weighting} from "./columns.js";

const permuted = {
  p: ["number", "The p-value that the adjustments use: `p_permutation`, unless a floor raised it (see the method)"],
  ...adjusted,
  p_fwer: ["number", "p adjusted for the family-wise error, by the largest statistic over the cells"],
  p_permutation: ["number", "(b + 1) / (B + 1), where b of B permutations gave as large a statistic"],
  permutations: ["integer", "B, which is smaller where p is plainly large"],
  people: ["integer", "The people behind the test"]
} as const;

export const testSchemas = {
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
  }
} as const satisfies Record<string, TableSchema>;
