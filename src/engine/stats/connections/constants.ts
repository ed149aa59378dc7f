// What the tests and their pages must agree on.

/** What counts as found: a corrected p of at most this. */
export const ALPHA = 0.05;

/** Any larger |t| counts as this, so that an edge that is fitted exactly ties with its like among the resamples. */
export const LARGEST_T = 1000;

/** Every |t| of this many resamples is counted, which reaches well past Bonferroni's level. */
export const COUNTED = 1000;
