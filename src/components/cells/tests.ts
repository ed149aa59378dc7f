import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row, Weighting} from "../../engine/tables/schema.js";
import {type Loaded, rowsOf} from "../data.js";
import type {Weighted} from "../study.js";
import {type CellTest, type Rule, byCell, cellKey, isRejected} from "./cell.js";

export type SubjectTest = CellTest & (Row<"subject_tests"> | Row<"omnibus_tests">);

export type EdgeTest = CellTest & Row<"edge_tests">;

export interface SubjectTables {
  subject_tests: Loaded<"subject_tests">;
  omnibus_tests: Loaded<"omnibus_tests">;
}

/** The subject test of one contrast, at the study's rank. */
export function subjectTests(tables: SubjectTables, {name, kind}: Contrast, weighting: Weighting): SubjectTest[] {
  const where = {contrast: name, weighting};
  return kind === "omnibus"
    ? rowsOf<"omnibus_tests">(tables.omnibus_tests, where).map((row) => ({...row, statistic: row.f}))
    : rowsOf<"subject_tests">(tables.subject_tests, where).map((row) => ({...row, statistic: row.t}));
}

export function edgeTests(table: Loaded<"edge_tests">, where: Partial<Row<"edge_tests">>): EdgeTest[] {
  return rowsOf<"edge_tests">(table, where).map((row) => ({...row, statistic: row.t}));
}

export interface Choices {
  test: "subjects" | "edges";
  contrast: Contrast;
  weighting: Weighted;
  rank: number;
  rule: Rule;
}

/** One test of every cell, without weights and with them. */
export interface Comparison extends Choices {
  unweighted: CellTest[];
  weighted: CellTest[];
}

export interface TestTables extends SubjectTables {
  stability: Loaded<"stability">;
  /** Needed only for the edge test. */
  edge_tests?: Loaded<"edge_tests">;
}

export function compare(tables: TestTables, manifest: Pick<Manifest, "rank">, choices: Choices): Comparison {
  const {test, contrast, rank} = choices;
  const run = (weighting: Weighting): CellTest[] => {
    const where = {contrast: contrast.name, weighting, rank};
    if (test === "edges") return edgeTests(tables.edge_tests!, where);
    // The rank enters the subject test only through the residual weights.
    if (weighting === "residual" && rank !== manifest.rank) return rowsOf<"stability">(tables.stability, where);
    return subjectTests(tables, contrast, weighting);
  };
  return {...choices, unweighted: run("uniform"), weighted: run(choices.weighting)};
}

export type Agreement = "both" | "weighted" | "unweighted";

/** For each cell that either side rejects, which side does. */
export function agreement({unweighted, weighted, rule}: Comparison): Map<string, Agreement> {
  const sides = new Map<string, Agreement>();
  for (const [key, test] of byCell(unweighted)) if (isRejected(test, rule)) sides.set(key, "unweighted");
  for (const test of weighted) {
    if (isRejected(test, rule)) sides.set(cellKey(test), sides.has(cellKey(test)) ? "both" : "weighted");
  }
  return sides;
}

/** Both sides as one table, for a CSV. */
export function comparisonRows({test, contrast, weighting, rank, rule, unweighted, weighted}: Comparison): object[] {
  const side = (weighting: Weighting, tests: CellTest[]) =>
    tests.map((row) => {
      const {system_a, system_b, statistic, p, q_bh, q_by} = row;
      const view = {test, contrast: contrast.name, weighting, rank};
      return {...view, system_a, system_b, statistic, p, q_bh, q_by, ...rule, rejected: isRejected(row, rule)};
    });
  return [...side("uniform", unweighted), ...side(weighting, weighted)];
}
