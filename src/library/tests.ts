import {cellMoments, cellValues, partition} from "../engine/stats/cells.js";
import {type EdgeTest, edgeTests} from "../engine/stats/edge-test.js";
import {adjust} from "../engine/stats/fdr.js";
import {seededState} from "../engine/stats/random.js";
import {questions} from "../engine/stats/subjects/design.js";
import {observe} from "../engine/stats/subjects/model.js";
import {
  type EffectColumns,
  type PColumns,
  effectColumns,
  pColumns,
  signedStatistic
} from "../engine/stats/subjects/report.js";
import {subjectTest} from "../engine/stats/subjects/test.js";
import {weightedAverage} from "../engine/stats/weights.js";
import {type Matrix, checkLength, checkNonNegative, encode, packAll} from "./input.js";

interface CellName {
  system_a: string;
  system_b: string;
}

export interface SubjectDesign {
  /** Each network's group. */
  groups?: readonly string[];
  /** The group that the others are compared with; by default the first network's. */
  reference?: string;
  /** Columns of one value for each network. A column of strings is categorical. */
  covariates?: Record<string, readonly number[] | readonly string[]>;
  /** A continuous effect of interest; its contrast is named `predictor`. */
  predictor?: readonly number[];
  /** Who each network belongs to, where people were scanned repeatedly. */
  pair?: readonly string[];
  /** Equal by default. They must not depend on the groups or the predictor. */
  weights?: ArrayLike<number>;
  seed?: number;
}

/** Rows like those of the `subject_tests` and `omnibus_tests` tables. */
export interface SubjectTests {
  effects: ({contrast: string} & CellName & EffectColumns & PColumns)[];
  omnibus: (CellName & {f: number; df: number} & PColumns)[];
}

/**
 * The permutation test whose sample is people, in each cell (a pair of `systems`, which names one for each node).
 * Throws an InputError for a design that cannot be estimated.
 */
export function testSubjects(
  networks: readonly Matrix[],
  systems: readonly string[],
  design: SubjectDesign
): SubjectTests {
  const {
    groups,
    reference = groups?.[0],
    covariates = {},
    predictor,
    pair,
    weights = networks.map(() => 1),
    seed = 1
  } = design;
  const packed = packAll(networks);
  checkNonNegative("weights", weights, packed.length);
  for (const [name, column] of Object.entries({groups, predictor, pair}).concat(Object.entries(covariates))) {
    if (!column) continue;
    checkLength(name, column, packed.length);
    if (column.some((value) => typeof value !== typeof column[0] || Number.isNaN(value)))
      throw new RangeError(`${name} has a missing value`);
  }
  if (groups && !groups.includes(reference!)) throw new RangeError(`no network is in the reference group ${reference}`);

  const {parts, names} = cellsOf(systems, networks[0].length);
  const average = weightedAverage(
    packed,
    packed.map(() => 1)
  );
  const byScan = packed.map((network) => cellValues(network, parts, network.some(Number.isNaN) ? average : undefined));
  const values = names.map((_, cell) => byScan.map((own) => own[cell]));
  const asked = questions({
    people: packed.map((_, k) => ({
      group: groups?.[k] ?? null,
      covariates: Object.fromEntries(Object.entries(covariates).map(([name, column]) => [name, column[k]])),
      predictor: predictor?.[k],
      pair: pair?.[k]
    })),
    groups: groups ? [...new Set([reference!, ...groups])] : [],
    names: {group: "groups", predictor: predictor && "predictor", pair: "pair"}
  });
  if (asked.length === 0) throw new RangeError("give two groups or more, or a predictor");

  const results: SubjectTests = {effects: [], omnibus: []};
  for (const question of asked) {
    const {name: contrast, kind, model} = question;
    for (const test of subjectTest(model, observe(model, values, weights), seededState(seed, "permutations", contrast))
      .cells) {
      if (kind === "omnibus")
        results.omnibus.push({
          ...names[test.cell],
          f: signedStatistic(question, test),
          df: model.tested,
          ...pColumns(test)
        });
      else results.effects.push({contrast, ...names[test.cell], ...effectColumns(question, test), ...pColumns(test)});
    }
  }
  return results;
}

/**
 * The paper's Welch test between two groups' truncated averages, in each cell. Its sample is edges, not people: it
 * rejects freely between groups that do not differ, and supports no claim about them. Use `testSubjects` for that.
 */
export function testEdges(
  reference: Matrix,
  other: Matrix,
  systems: readonly string[]
): (CellName & {edges: number} & EdgeTest)[] {
  const {parts, names} = cellsOf(systems, reference.length);
  const packed = packAll([reference, other]);
  if (packed.some((average) => average.some(Number.isNaN))) throw new RangeError("an average has a missing entry");
  const [a, b] = packed.map((average) => cellMoments(average, parts));
  return edgeTests(a, b, parts.cells).map((test, cell) => ({...names[cell], edges: parts.cells[cell].edges, ...test}));
}

/** Benjamini–Hochberg and Benjamini–Yekutieli adjusted p-values, in the order given. */
export function adjustPValues(p: ArrayLike<number>): {bh: number[]; by: number[]} {
  if (!Array.from(p).every((value) => value >= 0 && value <= 1))
    throw new RangeError("p-values must lie between 0 and 1");
  const {bh, by} = adjust(p);
  return {bh: Array.from(bh), by: Array.from(by)};
}

function cellsOf(systems: readonly string[], nodes: number) {
  checkLength("systems", systems, nodes);
  const {codes, names} = encode(systems);
  const parts = partition(codes);
  return {parts, names: parts.cells.map(({a, b}): CellName => ({system_a: names[a], system_b: names[b]}))};
}
