import type {Notice} from "../notice.js";
import type {Contrast} from "../stats/subjects/contrast.js";
import type {Study} from "../study/settings.js";
import type {Labels} from "./labels.js";
import type {Silhouette} from "./silhouette.js";

export type {Contrast, Headcount, Resampling} from "../stats/subjects/contrast.js";

/** The keys of the study file that shape the results. They name no file and no person. */
export const settingKeys = [
  "input",
  "order",
  "transform",
  "diagonal",
  "symmetrize",
  "runs",
  "measure",
  "group",
  "covariates",
  "categorical",
  "continuous",
  "predictor",
  "pair",
  "motion",
  "site",
  "family",
  "moderator",
  "moderator_levels",
  "incomplete",
  "weighting",
  "primary",
  "threshold",
  "variance",
  "permutations",
  "system",
  "communities",
  "rank",
  "seed",
  "shuffles",
  "omit"
] as const;

export type Settings = Pick<Study, (typeof settingKeys)[number]> & {
  /** How many ids `exclude` lists. */
  excluded: number;
};

/** `manifest.json`: what was analysed, and how. It holds no time and no path, so that equal inputs give equal bytes. */
export interface Manifest {
  generator: "netcohort";
  format: 1;
  version: string;
  /** In a report, the versions of the libraries behind its pages. */
  libraries?: Record<string, string>;
  title: string;
  synthetic: boolean;
  /** Whether the tables hold participant ids, or neutral labels. */
  identified: boolean;
  settings: Settings;
  /** SHA-256 over the participants table, the atlas table and every scan. */
  inputs: string;
  /** Names to show for coded groups, levels and columns. */
  labels: Labels;
  scans: number;
  /** Fewer than `scans` where `pair` says that people were scanned repeatedly. */
  people: number;
  /** With `family`, and with `site`: how many there are. */
  families?: number;
  sites?: number;
  /** The reference first; empty in a study without groups. `families` comes with `family`. */
  groups: {name: string; scans: number; people: number; families?: number}[];
  /** Of a moderator with categories, the reference first. */
  moderatorLevels?: string[];
  nodes: number;
  /** In the order that pages use. Nodes are ordered by system, then by position. */
  systems: {name: string; nodes: number}[];
  systemsFrom: "atlas" | "names" | "anatomy" | "communities";
  /** The outline of the atlas image, where the study has one. */
  silhouette?: Silhouette;
  /** Cells with at least two edges. */
  cells: number;
  /** The study's rank, with `auto` resolved. */
  rank: number;
  /** The first and last rank of the sweep. */
  ranks: [number, number];
  /** The weighting that findings rest on. */
  weighting: Study["weighting"];
  /** Interactions come before their main effects. */
  contrasts: Contrast[];
  notices: Notice[];
  /** The number of rows in each table that was computed. */
  tables: Record<string, number>;
}
