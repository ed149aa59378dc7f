import type {Notice} from "../notice.js";
import type {Study} from "../study/settings.js";

/** One question that the subject test asks of every cell. */
export interface Contrast {
  /** As in the tables' `contrast` column. */
  name: string;
  kind: "difference" | "omnibus" | "slope";
  /** For a difference: the reference, then the other group. For the omnibus test: every group. */
  groups: string[];
  /** How repeated scans enter: compared `within` each person, or `averaged` for each person. */
  pairing: "none" | "within" | "averaged";
  /** The smallest p that permuting these people can give, with the weights that findings rest on. */
  smallestP: number;
}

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
  scans: number;
  /** The reference first; empty in a study without groups. */
  groups: {name: string; scans: number}[];
  nodes: number;
  /** In the order that pages use. Nodes are ordered by system, then by position. */
  systems: {name: string; nodes: number}[];
  systemsFrom: "atlas" | "names" | "communities";
  /** Cells with at least two edges. */
  cells: number;
  /** The study's rank, with `auto` resolved. */
  rank: number;
  /** The first and last rank of the sweep. */
  ranks: [number, number];
  /** The weighting that findings rest on: the paper's, or `robust` when a scan is distrusted or they are lopsided. */
  weighting: "residual" | "robust";
  contrasts: Contrast[];
  notices: Notice[];
  /** The number of rows in each table that was computed. */
  tables: Record<string, number>;
}
