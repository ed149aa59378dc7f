import {type TableSchema, population} from "./columns.js";

export const peopleSchemas = {
  balance: {
    about:
      "Who was studied: the design's columns, and those that look like age, sex, site or motion, by group. It counts people, and takes the mean over a person's scans. It is empty under `omit: [balance]`.",
    columns: {
      column: ["text", "A column of the participants table"],
      level: [
        "text?",
        "One of its categories. Those that fewer than 3 people have are merged as `(rare)`. Empty for a measure, and for a column of ids."
      ],
      population,
      people: ["integer", "People at that level, or else people with a value"],
      missing: ["integer", "People with no value in the column"],
      mean: ["number?", "Of a measure that at least 3 people have"],
      sd: ["number?", "Its standard deviation"],
      share: ["number?", "The level's share of the people with a value"],
      standardized: [
        "number?",
        "The group's mean or share less the reference's, over the root of their mean variance. For `pooled`, the one furthest from 0."
      ],
      p: ["number?", "Whether the groups differ in the column, unadjusted; the same on all of its rows"],
      test: ["text?", "The test behind `p`"],
      predictor_r: ["number?", "The column's correlation with `predictor` within groups; of categories, η"],
      predictor_p: ["number?", "Whether the column goes with `predictor`"],
      adjusted: ["integer", "1 if a model of the study has the column, and otherwise 0"]
    }
  }
} as const satisfies Record<string, TableSchema>;
