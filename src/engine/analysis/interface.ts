import type {Problem} from "../errors.js";
import type {Notice, Progress} from "../notice.js";
import type {Manifest} from "../tables/manifest.js";
import type {TableName, Tables} from "../tables/schema.js";

export interface AnalysisOptions {
  /** The tables to compute; all by default. */
  only?: readonly TableName[];
  /** For a caller that wants only the tables: the manifest of an earlier run of them all will do. */
  anyManifest?: boolean;
  /** Is offered each table as it is made. One that it takes is left out of the results, and so leaves memory. */
  take?(name: TableName, rows: Tables[TableName]): Promise<boolean>;
  /** Threads; one for each core by default. Results do not depend on it. */
  jobs?: number;
  /** Makes the calling thread one of them, which is faster, for a process that has nothing else to do meanwhile. */
  blocking?: boolean;
  /** How much of the cohort to hold in memory at once. Results do not depend on it. */
  windowBytes?: number;
  /** Ends the analysis, which then throws the signal's reason. */
  signal?: AbortSignal;
  progress?: Progress;
}

export interface Results {
  manifest: Manifest;
  /** A table that does not apply to the study is present and empty. */
  tables: Partial<Tables>;
  /** Each id's hash of its scan, which gives neutral labels an order that says nothing of the ids. */
  digests: Map<string, string>;
  /** Node names, for labelling matrices. */
  nodeNames: string[];
  /** How many scans this run had to read and decompose, rather than take from the cache. */
  decomposed: number;
}

export type CheckOptions = Pick<AnalysisOptions, "jobs" | "blocking" | "signal" | "progress">;

/** A study can be analysed if it has no problems. If it has any, it has no facts or notices. */
export interface StudyCheck {
  /** What was understood. */
  facts: [heading: string, text: string][];
  notices: Notice[];
  problems: readonly Problem[];
}
