import type {Notice} from "../notice.js";
import type {Labels} from "../tables/labels.js";
import type {Silhouette} from "../tables/silhouette.js";
import type {AtlasNode} from "./atlas/node.js";
import type {ReadingPlan, ScanSource} from "./networks/scan.js";
import type {Trait} from "./people/traits.js";
import type {Study} from "./settings.js";

/** One row of the participants table that has a scan. With `pair`, several rows are one individual. */
export interface Person {
  id: string;
  /** One of the cohort's `groups`; null when the study has none. */
  group: string | null;
  /** A column is all numbers, or all strings (categorical). No value is missing. */
  covariates: Record<string, number | string>;
  predictor?: number;
  pair?: string;
  site?: string;
  family?: string;
  /** A number for a slope, or one of the cohort's `moderatorLevels`. */
  moderator?: number | string;
  /** NaN where the table has no value. */
  motion?: number;
}

/** A study whose tables are read and whose scans are found, but not yet read. */
export interface Cohort {
  study: Study;
  people: Person[];
  /** One for each person. */
  sources: ScanSource[];
  /** The reference first; empty when the study has no groups. */
  groups: string[];
  /** Of a moderator with categories, the reference first. */
  moderatorLevels?: string[];
  /** The columns that describe these people, whether or not the design has them. */
  traits: Trait[];
  labels: Labels;
  nodes: AtlasNode[];
  systemsFrom: "atlas" | "names" | "anatomy" | "communities";
  /** Of the atlas image. */
  silhouette?: Silhouette;
  plan: ReadingPlan;
  /** SHA-256 of the participants and atlas tables, and the atlas image. */
  tablesDigest: string;
  notices: Notice[];
}

/** The cohort that remains once its scans have been read. */
export interface UsableCohort {
  /** Without absent people and dropped nodes, and with notices of both and of every repair. `plan` is unchanged. */
  cohort: Cohort;
  /** Positions in the cohort as it was opened. */
  keptPeople: number[];
  keptNodes: number[];
}
