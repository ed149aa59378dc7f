import type {Manifest} from "../../engine/tables/manifest.js";
import {isInteraction} from "../cells/phrases.js";
import {cellValues} from "../cells/values.js";
import {rowsOf} from "../data.js";
import {cellColumnsFile, isHeavy, loadCellColumns, loadTables} from "../load.js";
import {type Findings, findingsOf, findingsTables} from "./results.js";

/** Each scan's values come too where an interaction is to be drawn, if they are light. */
export async function loadFindings(
  manifest: Manifest,
  withValues = manifest.contrasts.some(isInteraction) && !isHeavy(cellColumnsFile)
): Promise<Findings> {
  const findings = findingsOf(manifest, await loadTables(...findingsTables));
  if (!withValues) return findings;
  const [columns, {subjects}] = await Promise.all([loadCellColumns(), loadTables("subjects")]);
  return {...findings, valuesOf: (cell) => cellValues(columns, rowsOf<"subjects">(subjects), cell)};
}
