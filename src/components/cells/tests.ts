import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import type {Row, Weighting} from "../../engine/tables/schema.js";
import {type Loaded, rowsOf} from "../data.js";
import {type Weighted, weightedOf} from "../study.js";
import {type CellTest, type Rule, byCell, cellKey, floorOf, isRejected} from "./cell.js";

export type SubjectTest = CellTest & (Row<"subject_tests"> | Row<"omnibus_tests">);

export type EdgeTest = CellTest & Row<"edge_tests">;

export interface SubjectTables {
  subject_tests: Loaded<"subject_tests">;
  omnibus_tests: Loaded<"omnibus_tests">;
}

/** The subject test of one contrast, at the study's rank. */
export function subjectTests(tables: SubjectTables, contrast: Contrast, weighting: Weighting): SubjectTest[] {
  const {name, kind} = contrast;
  const where = {contrast: name, weighting};
  const rows =
    kind === "omnibus"
      ? rowsOf<"omnibus_tests">(tables.omnibus_tests, where)
      : rowsOf<"subject_tests">(tables.subject_tests, where);
  return rows.map((row) => ({...row, statistic: "f" in row ? row.f : row.t, floor: floorOf(row, contrast)}));
}

export function edgeTests(table: Loaded<"edge_tests">, where: Partial<Row<"edge_tests">>): EdgeTest[] {
  return rowsOf<"edge_tests">(table, where).map((row) => ({...row, statistic: row.t}));
}

export interface Choices {
  test: "subjects" | "edges";
  contrast: Contrast;
  weighting: Weighting;
  rank: number;
  rule: Rule;
}

/** One test of every cell, without weights and with them. */
export interface Comparison extends Choices {
  /** The weights of the weighted side, which are the robust ones if the reader chose none. */
  weighting: Weighted;
  unweighted: CellTest[];
  weighted: CellTest[];
  /** The weighting that the reader chose, and its side. */
  basis: Weighting;
  chosen: CellTest[];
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
    const own = subjectTests(tables as SubjectTables, contrast, weighting);
    if (weighting !== "residual" || rank === manifest.rank) return own;
    // At other ranks, p is read from the same resamples, and so has the same floor.
    const floors = byCell(own);
    return rowsOf<"stability">(tables.stability!, where).map((row) => ({
      ...row,
      floor: floors.get(cellKey(row))?.floor
    }));
  };
  const [basis, weighting] = [choices.weighting, weightedOf(choices)];
  const [unweighted, weighted] = [run("uniform"), run(weighting)];
  return {...choices, weighting, unweighted, weighted, basis, chosen: basis === "uniform" ? unweighted : weighted};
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
