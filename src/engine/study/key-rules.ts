import {columnKey} from "./sheets/table.js";
import type {Study} from "./settings.js";

export type Key = Exclude<keyof Study, "files" | "file" | "folder">;

export interface Conflict {
  key: Key;
  cause: string;
  remedy: string;
}

/** Keys that mean nothing without one of some others. */
const NEEDS: Partial<Record<Key, Key[]>> = {
  group: ["participants"],
  covariates: ["participants"],
  predictor: ["participants"],
  pair: ["participants"],
  motion: ["participants"],
  site: ["participants"],
  family: ["participants"],
  missing: ["participants"],
  compare: ["group"],
  moderator: ["group", "predictor"],
  moderator_levels: ["moderator"],
  categorical: ["covariates", "moderator", "site"],
  continuous: ["covariates", "moderator"]
};

export function needsParticipants(key: string): boolean {
  return NEEDS[key as Key]?.[0] === "participants";
}

/** Parts that one column cannot play together. */
const EXCLUSIVE: [Key, Key[]][] = [
  ["moderator", ["group", "predictor", "pair", "family"]],
  ["site", ["group", "predictor", "pair", "family", "motion"]],
  ["family", ["group", "predictor"]],
  ["pair", ["group", "predictor"]]
];

/** Where keys contradict one another. `given` has those that the file sets, and `study` those that are valid. */
export function findConflicts(study: Partial<Study>, given: Set<string>): Conflict[] {
  const conflicts: Conflict[] = [];
  const report = (key: Key, cause: string, remedy: string) => conflicts.push({key, cause, remedy});
  const lacks = (key: Key) => NEEDS[key]?.every((other) => !given.has(other));
  for (const key of (Object.keys(study) as Key[]).filter(lacks)) {
    const needed = NEEDS[key]!.slice(0, 2).join(" or ");
    report(key, `${key} needs the key ${needed}.`, `Add ${needed}, or remove ${key}.`);
  }
  for (const [key, others] of EXCLUSIVE) {
    for (const other of others.filter((other) => isSame(study[key], study[other]))) {
      const cause = `${key} and ${other} both name the column "${study[key]}", which cannot be both.`;
      report(key, cause, `Name another column in one of them.`);
    }
  }

  const {covariates = [], categorical = [], continuous = [], site, moderator, moderator_levels: levels} = study;
  for (const key of (["categorical", "continuous"] as const).filter((key) => !lacks(key))) {
    for (const name of study[key] ?? []) {
      if (![...covariates, site, moderator].some((other) => isSame(name, other)))
        report(key, `${key} names "${name}", which is not a covariate or the moderator.`, "Add it to covariates too.");
    }
  }
  const categories = [...categorical, site, levels && moderator];
  for (const name of continuous.filter((name) => categories.some((other) => isSame(name, other)))) {
    const cause = `continuous names "${name}", which categorical, site or moderator_levels takes as categories.`;
    report("continuous", cause, "Keep one of the two.");
  }
  if (levels && levels.length < 2)
    report("moderator_levels", "moderator_levels needs two levels or more.", "List them, with the reference first.");

  const {input, primary = "cells"} = study;
  const knowsInput = input !== undefined || !given.has("input");
  if (study.order && knowsInput && input !== "vectors")
    report("order", "order applies only to vectors.", "Add input: vectors, or remove order.");
  if (study.measure === "partial" && knowsInput && input !== "timeseries")
    report("measure", "measure: partial needs time series.", "Add input: timeseries, or remove measure.");
  if (primary !== "cells" && !given.has("group") && !given.has("predictor"))
    report("primary", `primary: ${primary} needs something to test.`, "Add group or predictor, or remove primary.");
  if (primary !== "cells" && primary !== "global" && study.omit?.includes("connections"))
    report("primary", `primary: ${primary} rests on the tests that omit leaves out.`, "Take connections out of omit.");
  if (study.communities && study.system)
    report("communities", "communities asks for systems to be found, but system names them.", "Remove one of the two.");
  return conflicts;
}

/** A study with each column under one name and in the model once, since a table's columns are found in any spelling. */
export function withDistinctColumns(study: Study): Study {
  const {covariates, site, moderator} = study;
  const spell = (name: string) => [moderator, site, ...covariates].find((other) => isSame(name, other)) ?? name;
  return {
    ...study,
    ...(site !== undefined && {site: spell(site)}),
    ...(study.motion !== undefined && {motion: spell(study.motion)}),
    covariates: [...new Set(covariates.map(spell))].filter((name) => !isSame(name, site) && !isSame(name, moderator)),
    categorical: study.categorical.map(spell),
    continuous: study.continuous.map(spell)
  };
}

function isSame(one: unknown, other: unknown): boolean {
  return typeof one === "string" && typeof other === "string" && columnKey(one) === columnKey(other);
}
