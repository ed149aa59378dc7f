import {type TableSchema, adjusted, cell, contrast, group, id, rank, weighting} from "./columns.js";

const permuted = {
  p: [
    "number",
    "The p-value that the adjustments use: `p_permutation`, unless a floor raised it, or in a large cohort that of the score test (see the method)"
  ],
  ...adjusted,
  p_fwer: ["number", "p adjusted for the family-wise error, by the largest statistic over the cells"],
  p_permutation: ["number", "(b + 1) / (B + 1), where b of B resamples gave as large a statistic"],
  permutations: ["integer", "B, which is smaller where p is plainly large"],
  people: ["integer", "The people behind the test"]
} as const;

const effect = {
  estimate: ["number", "The difference, slope or interaction, adjusted for the covariates"],
  se: ["number", "Its standard error: HC2, or CR2 with `family`, or the pooled one with `variance: equal`"],
  t: ["number", "estimate / se"],
  df: ["number", "Satterthwaite's degrees of freedom, for the interval"],
  ci_low: ["number", "The 95% confidence interval, not adjusted for the number of tests"],
  ci_high: ["number", "Its upper end"],
  standardized: [
    "number",
    "The estimate in residual standard deviations; for a slope, per standard deviation of the predictor or moderator. In a test within people, both are those within people; in one of change scores, the residuals are the changes'"
  ]
} as const;

const omnibus = {
  f: ["number", "Wald's statistic, with the covariance of `subject_tests`, over `df`"],
  df: ["integer", "The number of terms tested: for groups, their number less 1"]
} as const;

const scale = [
  "text",
  "`difference`: each scan's cell less its own mean edge. `ratio`: its cell over its mean edge"
] as const;

const measure = ["text", "`mean`: a scan's mean edge"] as const;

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
      ...effect,
      ...permuted
    }
  },
  omnibus_tests: {
    about: "With three groups or more, or three levels of a moderator: whether any of them differ.",
    columns: {
      contrast: ["text", "`any group`, or an interaction such as `any group × age`"],
      weighting,
      ...cell,
      ...omnibus,
      ...permuted
    }
  },
  global_values: {
    about: "Each scan's whole network in one number: the data of `global_tests`.",
    columns: {id, group, measure, value: ["number", "The scan's value"]}
  },
  global_tests: {
    about:
      "The subject test of the whole network, under the weighting that findings rest on. An omnibus test has `f`, and no estimate.",
    columns: {
      contrast,
      measure,
      estimate: ["number?", effect.estimate[1]],
      se: ["number?", effect.se[1]],
      t: ["number?", effect.t[1]],
      f: ["number?", omnibus.f[1]],
      df: ["number", "As in `subject_tests` or `omnibus_tests`"],
      ci_low: ["number?", effect.ci_low[1]],
      ci_high: ["number?", effect.ci_high[1]],
      standardized: ["number?", "As in `subject_tests`"],
      p: ["number", "Two-sided, as in `subject_tests`"],
      p_permutation: permuted.p_permutation,
      permutations: permuted.permutations,
      people: permuted.people
    }
  },
  relative_tests: {
    about:
      "The subject test of each cell relative to the scan's own mean edge. A cell stands out from a global difference only if both scales agree. There is no `ratio` where mean edges come near 0.",
    columns: {contrast, weighting, scale, ...cell, ...effect, ...permuted}
  },
  relative_omnibus_tests: {
    about: "The same for the omnibus tests.",
    columns: {contrast, weighting, scale, ...cell, ...omnibus, ...permuted}
  },
  site_effects: {
    about:
      "With `site`, each contrast refitted to one site's people alone, under the weighting that findings rest on. A site that cannot estimate it has no row.",
    columns: {
      contrast,
      site: ["text", "A value of the `site` column"],
      ...cell,
      estimate: effect.estimate,
      se: effect.se,
      df: effect.df,
      ci_low: effect.ci_low,
      ci_high: effect.ci_high,
      people: ["integer", "The site's people behind the estimate"]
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
