/** Something that netcohort did or saw, and that the reader should know. */
export interface Notice {
  /** A `repair` changed how a file was read; a `warning` may change the conclusions. */
  level: "info" | "repair" | "warning";
  /** Whole sentences that can be published: no participant id, file name or path. */
  text: string;
  /** Whom it concerns. A published report swaps in neutral labels, and drops the ids of people not in the cohort. */
  people?: string[];
  /** File names and the like, which a published report leaves out. */
  detail?: string;
  /** What the analyst might do about it. It is shown after `text`, but never reaches a methods text. */
  advice?: string;
  /** Whether it limits the findings, so that a methods text must carry `text`. */
  caveat?: boolean;
  /** The one contrast that it concerns, as in the tables. */
  contrast?: string;
  /** The key of the study file that it concerns. */
  key?: string;
  /** How many scans it tells of leaving out. */
  leftOut?: number;
}

/** Told how far a long stage has come. An analysis also tells how far its whole `run` has, and ends with a share of 1. */
export type Progress = (stage: string, done: number, total: number, run?: RunProgress) => void;

export interface RunProgress {
  /** From 0 to 1. It never falls. */
  share: number;
  /** A rough estimate. */
  secondsLeft: number;
  /** How to shorten the longest of the work that is left, if that is long. */
  hint?: Hint;
}

export interface Hint {
  /** The key of the study file that would do it. */
  key: string;
  /** Whole sentences, with keys in backticks. */
  text: string;
}
