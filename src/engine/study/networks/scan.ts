import type {Study} from "../settings.js";

/** Where one person's network lies. Plain data, so that it can cross to a worker thread. */
export interface ScanSource {
  /** The absolute path of the file, which may hold other people too. */
  path: string;
  /** Which member of that file, when it holds several. */
  member?: number;
  /** Where that member's line starts and ends, in a text file. */
  span?: [number, number];
  /** Whose member it is, for messages. */
  id?: string;
  /** All of this person's runs, when there are several to average. The other fields are then the first run's. */
  runs?: ScanSource[];
}

/** Everything but a scan's own bytes that decides how it is read: plain JSON, without paths or people. */
export interface ReadingPlan extends ReadingSettings {
  nodeCount: number;
  /** The ways in which a file may label the nodes, each in the cohort's order. */
  labelings: Labeling[];
  /** Whether an atlas table fixes the nodes; otherwise the first scans do. */
  atlas: boolean;
  /** Whether that table numbers its rows out of order, which casts doubt on a match by position. */
  unsorted?: boolean;
  /** A node that the files have besides these, and that is left out. */
  background?: {position: number; label: string};
  /** What an edge list's first two columns hold: numbers that start from 0 or 1, or labels. */
  ends?: 0 | 1 | "labels";
  /** Which axis of a stacked array runs over people. */
  peopleAxis?: number;
  /** The nodes of a file of vectors, as the file has them. `header` is a digest, if each edge is placed by its heading. */
  vectors?: {size: number; labels?: string[]; header?: string};
  /** How a text file of vectors is laid out: of a line's `cells`, `skip` stand before the `length` that hold edges. */
  line?: {delimiter: string; cells: number; skip: number; length: number; header?: [number, number][]};
}

export type ReadingSettings = Pick<Study, "input" | "variable" | "order" | "transform" | "diagonal" | "symmetrize"> &
  Partial<Pick<Study, "measure">>;

export type Order = NonNullable<Study["order"]>;

export interface Labeling {
  /** `scan` labels are those of the first scan, which the atlas table does not have. */
  kind: "name" | "code" | "scan";
  labels: string[];
}

/** What reading one scan showed. Plain JSON without paths or ids, because it is cached by content. */
export interface ScanSummary {
  /** True when the file has a place for this person but no data. */
  absent: boolean;
  /** The nodes that this scan lacks, ascending. */
  missingNodes: number[];
  /** Missing pairs i < j among the nodes that it has. */
  missingEdges: number;
  /** The range of the edges, after the transform. */
  min: number;
  max: number;
  /** Publishable sentences, each the same for every scan that needed that repair. */
  repairs: string[];
  /** Like `repairs`, for what was read as it stands but looks wrong. */
  warnings?: string[];
  /** Of a time series: how many its correlations rest on. */
  timePoints?: number;
  matchedBy?: "name" | "code" | "position";
  /** What the file's diagonal and range say that it holds, if anything. */
  scale?: "r" | "z";
}

/** A scan whose bytes are at hand. Hashing and decoding are apart so that a cache can skip the second. */
export interface Scan {
  /** SHA-256 of every byte that this person's network depends on. */
  digest(): string;
  /**
   * Writes the prepared network into `packed` (see linalg/packed.ts): in the atlas's order, symmetric, transformed,
   * with NaN for what is missing. A missing node is NaN on the diagonal too. Throws an InputError.
   */
  decode(packed: Float64Array): Promise<ScanSummary>;
}
