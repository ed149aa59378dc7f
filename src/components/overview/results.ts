import {sort} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import type {Level} from "../../engine/tables/schemas/connections.js";
import {type Cell, FINDINGS_RULE, byEvidence, cellKey, isRejected} from "../cells/cell.js";
import {isInteraction} from "../cells/phrases.js";
import {type Whole, type WholeTables, wholeOf} from "../cells/standing.js";
import {type SubjectTables, type SubjectTest, subjectTests} from "../cells/tests.js";
import type {Value} from "../cells/values.js";
import {type Loaded, rowsOf} from "../data.js";

/** What was found for one contrast, under the weighting and the rule that findings rest on. */
export interface Result {
  contrast: Contrast;
  tests: SubjectTest[];
  /** The rejected cells, strongest evidence first. */
  found: SubjectTest[];
  whole?: Whole;
  levels: Partial<Record<Level, Row<"levels">>>;
}

export interface Findings {
  manifest: Manifest;
  /** Those that lead come first. */
  results: Result[];
  /** Every scan's value in a cell, where these were loaded. */
  valuesOf?(cell: Cell): Value[];
}

export const findingsTables = [
  "subject_tests",
  "omnibus_tests",
  "global_tests",
  "relative_tests",
  "relative_omnibus_tests",
  "levels"
] as const;

export function findingsOf(
  manifest: Manifest,
  tables: SubjectTables & WholeTables & {levels: Loaded<"levels">}
): Findings {
  const results = sort(manifest.contrasts, ({leads}) => !leads).map((contrast): Result => {
    const tests = subjectTests(tables, contrast, manifest.weighting);
    const levels = rowsOf<"levels">(tables.levels, {contrast: contrast.name});
    return {
      contrast,
      tests,
      found: byEvidence(tests.filter((test) => isRejected(test, FINDINGS_RULE))),
      whole: wholeOf(tables, contrast, manifest.weighting),
      levels: Object.fromEntries(levels.map((row) => [row.level, row]))
    };
  });
  return {manifest, results};
}

/** Beside a main effect, the keys of the cells in which some interaction is rejected. */
export function moderatedCells({results}: Findings, {interactsWith}: Contrast): Set<string> {
  const interactions = interactsWith === undefined ? [] : results.filter(({contrast}) => isInteraction(contrast));
  return new Set(interactions.flatMap(({found}) => found.map(cellKey)));
}
