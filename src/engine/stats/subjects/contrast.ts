/** The contrast of the omnibus test. */
export const ANY_GROUP = "any group";

/**
 * How a test finds what chance would give.
 * - `permutations`: people change places, within their site; or, within people, each person's own scans do.
 * - `flips`: the signs of whole families' (or people's) null residuals are flipped, and the model is refitted.
 * - `scores`: the signs of people's (or families') scores are flipped, with no refit. It serves large cohorts.
 */
export type Resampling = "permutations" | "flips" | "scores";

export interface Headcount {
  people: number;
  scans: number;
  /** With `family`. */
  families?: number;
}

/** One question that the subject test asks of every cell. Its counts are of those whom it compares. */
export interface Contrast extends Headcount {
  /** As in the tables' `contrast` column. */
  name: string;
  /**
   * A `difference` between two groups, an `omnibus` test of several terms, the `slope` of the predictor, the
   * `interaction` of a difference or the slope with the moderator, or the main effect of the `moderator` itself.
   */
  kind: "difference" | "omnibus" | "slope" | "interaction" | "moderator";
  /** The groups that it compares, the reference first. Empty where it compares none. */
  groups: string[];
  /** The predictor's column, where its slope is tested or moderated. */
  predictor?: string;
  /** In an interaction, an omnibus test of interactions, and the moderator's main effect. */
  moderator?: {
    column: string;
    /** The levels that it compares, the reference first. Empty for a moderator of numbers. */
    levels: string[];
  };
  /** In a main effect beside an interaction: the other column of that, which it is averaged over. */
  interactsWith?: string;
  /** Whether a headline rests on it: not a main effect beside its interaction, nor a part of an omnibus test. */
  leads: boolean;
  /** How repeated scans enter: compared `within` each person, or `averaged` for each person. */
  pairing: "none" | "within" | "averaged";
  /** In an interaction within people, what changes between a person's scans. The `effect` is the group or predictor. */
  changing?: "moderator" | "effect" | "both";
  /** The counts for each of `groups` at each of the moderator's `levels`. Null stands in where there are none. */
  sizes: ({group: string | null; level: string | null} & Headcount)[];
  /** With `site`, how many there are. */
  sites?: number;
  /** The other columns that are really in its model. */
  adjustedFor: string[];
  standardError: "HC2" | "CR2" | "pooled";
  resampling: Resampling;
  /** What a resample moves or flips. `scans` change places within a person. */
  resampled: "people" | "people within sites" | "scans" | "families";
  /** The smallest p that resampling these people can give, with the weights that findings rest on; 0 for `scores`. */
  smallestP: number;
}
