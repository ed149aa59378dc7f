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
  const rows =
    kind === "omnibus"
      ? rowsOf<"omnibus_tests">(tables.omnibus_tests, where)
      : rowsOf<"subject_tests">(tables.subject_tests, where);
  return rows.map((row) => ({...row, statistic: "f" in row ? row.f : row.t, floor: 1 / (row.permutations + 1)}));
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

/** The edge test needs only `edge_tests`, and the subject test all but that. */
export function compare(tables: Partial<TestTables>, manifest: Pick<Manifest, "rank">, choices: Choices): Comparison {
  const {test, contrast, rank} = choices;
  const run = (weighting: Weighting): CellTest[] => {
    const where = {contrast: contrast.name, weighting, rank};
    if (test === "edges") return edgeTests(tables.edge_tests!, where);
    // The rank enters the subject test only through the residual weights.
    if (weighting === "residual" && rank !== manifest.rank) return rowsOf<"stability">(tables.stability!, where);
    return subjectTests(tables as SubjectTables, contrast, weighting);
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

/** What every kind of test has, for a CSV. */
export function testRows(tests: readonly CellTest[], rule: Rule): object[] {
  return tests.map((test) => {
    const {system_a, system_b, statistic, p, q_bh, q_by} = test;
    return {system_a, system_b, statistic, p, q_bh, q_by, ...rule, rejected: isRejected(test, rule)};
  });
}

/** Both sides as one table. */
export function comparisonRows({test, contrast, weighting, rank, rule, unweighted, weighted}: Comparison): object[] {
  const side = (weighting: Weighting, tests: CellTest[]) =>
    testRows(tests, rule).map((row) => ({test, contrast: contrast.name, weighting, rank, ...row}));
  return [...side("uniform", unweighted), ...side(weighting, weighted)];
}
