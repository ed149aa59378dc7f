import {type TableSchema, node, population, rank, weighting} from "./columns.js";

export const averageSchemas = {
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
      recommended: [
        "integer",
        "1 for the estimator to use in this population: the simplest good one of those that clearly beat `mean`, or else `mean`"
      ]
    }
  }
} as const satisfies Record<string, TableSchema>;
