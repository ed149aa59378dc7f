import type {Notice} from "../engine/notice.js";
import {cellMoments, cellValues, partition} from "../engine/stats/cells.js";
import {type EdgeTest, edgeTests} from "../engine/stats/edge-test.js";
import {adjust} from "../engine/stats/fdr.js";
import type {Contrast} from "../engine/stats/subjects/contrast.js";
import {contrastOf} from "../engine/stats/subjects/question.js";
import {meanEdge} from "../engine/stats/subjects/relative.js";
import {
  effectColumns,
  globalColumns,
  intervalColumns,
  omnibusColumns,
  pColumns
} from "../engine/stats/subjects/report.js";
import {siteEffects} from "../engine/stats/subjects/sites.js";
import {testRelativeValues, testValues} from "../engine/stats/subjects/test.js";
import {weightedAverage} from "../engine/stats/weights.js";
import type {Row, TableName} from "../engine/tables/schema.js";
import {type SubjectDesign, readDesign} from "./design.js";
import {type Matrix, checkLength, encode, packAll} from "./input.js";

export type {SubjectDesign} from "./design.js";

interface CellName {
  system_a: string;
  system_b: string;
}

type Rows<T extends TableName> = Omit<Row<T>, "weighting">[];

/** Rows like those of the tables of the same meaning. */
export interface SubjectTests {
  effects: Rows<"subject_tests">;
  omnibus: Rows<"omnibus_tests">;
  /** The test of the mean edge. */
  global: Rows<"global_tests">;
  /** Each effect against the network's own mean edge. */
  relative: Rows<"relative_tests">;
  sites: Rows<"site_effects">;
  /** What was asked, of whom, and how it was resampled. */
  contrasts: Contrast[];
  /** What the models leave out. */
  notices: Notice[];
}

/**
 * The test whose sample is people, in each cell (a pair of `systems`, which names one for each node).
 * Throws an InputError for a design that cannot be estimated.
 */
export function testSubjects(
  networks: readonly Matrix[],
  systems: readonly string[],
  design: SubjectDesign
): SubjectTests {
  const packed = packAll(networks);
  const {asked, weights, seed} = readDesign(design, packed.length);
  const {parts, names} = cellsOf(systems, networks[0].length);
  const average = weightedAverage(
    packed,
    packed.map(() => 1)
  );
  const usual = packed.map((network) => (network.includes(NaN) ? average : undefined));
  const byScan = packed.map((network, k) => cellValues(network, parts, usual[k]));
  const values = names.map((_, cell) => Float64Array.from(byScan, (own) => own[cell]));
  const means = Float64Array.from(packed, (network, k) => meanEdge(network, usual[k]));

  const [contrasts, notices] = [asked.map(contrastOf), asked.flatMap(({notices}) => notices)];
  const results: SubjectTests = {effects: [], omnibus: [], global: [], relative: [], sites: [], contrasts, notices};
  for (const question of asked) {
    const {name: contrast, kind, model} = question;
    const input = {seed, contrast, model, values, weights};
    for (const test of testValues({...input, values: [means]})) results.global.push(globalColumns(question, test));
    for (const test of testValues(input)) {
      const heading = {contrast, ...names[test.cell]};
      if (kind === "omnibus") results.omnibus.push({...heading, ...omnibusColumns(question, test), ...pColumns(test)});
      else results.effects.push({...heading, ...effectColumns(question, test), ...pColumns(test)});
    }
    if (kind === "omnibus") continue;
    for (const [scale, tests] of testRelativeValues({...input, means})) {
      for (const test of tests)
        results.relative.push({
          contrast,
          scale,
          ...names[test.cell],
          ...effectColumns(question, test),
          ...pColumns(test)
        });
    }
    for (const {site, cell, effect} of design.site ? siteEffects(model, design.site, values, weights) : [])
      results.sites.push({contrast, site, ...names[cell], ...intervalColumns(effect), people: effect.people});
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
