import type {Files} from "../files.js";

/** A study file, validated, with its defaults filled in. Paths are as written, relative to `folder`. */
export interface Study {
  files: Files;
  file: string;
  folder: string;
  title: string;
  networks: string;
  input: "matrix" | "timeseries" | "edgelist" | "stack" | "vectors";
  variable?: string;
  order?: "lower" | "upper" | "full";
  transform: "none" | "fisher-z" | "log1p";
  diagonal: "zero" | "keep";
  /** Averages a directed network with its transpose, which is otherwise refused. */
  symmetrize: boolean;
  /** What to do when the pattern matches a person several times. */
  runs: "refuse" | "average";
  /** What a time series becomes. */
  measure: "correlation" | "partial";
  participants?: string;
  id: string;
  group?: string;
  compare?: string[];
  /** Without the site and the moderator, which are in the model already. */
  covariates: string[];
  /** Covariates to take as categories, or as slopes, whatever they look like. */
  categorical: string[];
  continuous: string[];
  predictor?: string;
  pair?: string;
  motion?: string;
  site?: string;
  /** The column that says who is related, or otherwise not independent. */
  family?: string;
  /** A column on which the effect of `group`, or else of `predictor`, may depend. */
  moderator?: string;
  /** The moderator's levels to use, reference first. */
  moderator_levels?: string[];
  /** What to do with someone who lacks a value that the design needs. */
  incomplete: "refuse" | "exclude";
  /** More codes for "no value" in the participants table. */
  missing: string[];
  /** Names to show for columns and coded groups, or under a column, for its levels. */
  labels: Record<string, string | Record<string, string>>;
  /** The weighting that findings rest on. */
  weighting: "robust" | "uniform" | "residual";
  /** The test that the headline rests on. */
  primary: "cells" | "connections" | "subnetworks" | "nodes" | "global";
  /** The values of t above which connections form subnetworks. The first is the one reported. */
  threshold: number[];
  variance: "unequal" | "equal";
  /** Resamples for the tests of connections and nodes. Undefined fits them to the study's size. */
  permutations?: number;
  exclude: string[];
  nodes?: string;
  system?: string;
  /** A NIfTI image of the parcels. */
  atlas?: string;
  /** How many systems to find, when nothing names them. */
  communities?: number;
  rank: number | "auto";
  /** Undefined asks for the default sweep, cut to fit the nodes. */
  ranks?: [number, number];
  seed: number;
  /** Label shuffles for the calibration; 0 skips it. */
  shuffles: number;
  /** Marks every page as made from synthetic data. */
  synthetic: boolean;
  /** Parts of the report to leave out. `scans` is the pictures of single scans, and `balance` is Table 1. */
  omit: ("simulation" | "scans" | "balance" | "connections" | "denoised")[];
  /** Patterns of the study's own Markdown pages. */
  pages: string[];
}
