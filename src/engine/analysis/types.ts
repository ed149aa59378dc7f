import type {Progress} from "../notice.js";
import type {Manifest} from "../tables/manifest.js";
import type {TableName, Tables} from "../tables/schema.js";

export interface AnalysisOptions {
  /** The tables to compute; all by default. */
  only?: readonly TableName[];
  /** Threads; one for each core by default. Results do not depend on it. */
  jobs?: number;
  /** Makes the calling thread one of them, which is faster, for a process that has nothing else to do meanwhile. */
  blocking?: boolean;
  /** Whether to keep each scan's decomposition on disk for later runs; true by default. */
  cache?: boolean;
  /**
   * Lets a long-lived process skip even the hashing of files that have not changed.
   * Pass the same map, empty at first, to each run.
   */
  knownFiles?: Map<string, string>;
  /** How much of the cohort to hold in memory at once; 256 MB by default. Results do not depend on it. */
  windowBytes?: number;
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
