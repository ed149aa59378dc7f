/** The classical tests of a paper's Table 1. */

import {cumsum, group, mean, range, rollup, sum, variance} from "d3-array";
import {chiSquareP, fisherP, studentP} from "./distributions.js";
import {seededRandom} from "./random.js";

export interface Association {
  p: number;
  /** The test's name, as a table's note would give it. */
  test: string;
}

/** Beyond this many people, shuffling is slow and the χ² distribution is close enough. */
const MOST_SHUFFLED = 2000;

/** Whether samples have equal means, whatever their variances (Welch 1951). The statistic is divided by `inflation`. */
export function welch(samples: number[][], inflation = 1): Association | undefined {
  const k = samples.length;
  if (k < 2 || samples.some(({length}) => length < 2)) return;
  const spread = variance(samples.flat())!;
  if (!spread) return;
  // A sample without spread has a mean that is all but exact.
  const weights = samples.map((sample) => sample.length / Math.max(variance(sample)!, spread * 1e-12));
  const means = samples.map((sample) => mean(sample)!);
  const total = sum(weights);
  const center = sum(means, (m, g) => weights[g] * m) / total;
  const doubt = sum(samples, ({length}, g) => (1 - weights[g] / total) ** 2 / (length - 1)) / (k * k - 1);
  const f = sum(means, (m, g) => weights[g] * (m - center) ** 2) / (k - 1) / (1 + 2 * (k - 2) * doubt);
  return {p: fisherP(f / inflation, k - 1, 1 / (3 * doubt)), test: k > 2 ? "Welch's ANOVA" : "Welch's t test"};
}

/** Whether changes within people have a mean of 0. */
export function pairedT(changes: number[]): Association | undefined {
  if (changes.length < 2 || !changes.some(Boolean)) return;
  const t = mean(changes)! / Math.sqrt(variance(changes)! / changes.length);
  return {p: studentP(t, changes.length - 1), test: "paired t test"};
}

/** Whether two classifications of the same people are independent. Sparse tables are tested exactly, or by shuffling. */
export function independence(first: string[], second: string[], inflation = 1): Association | undefined {
  const [rows, columns] = [first, second].map(classify);
  if (rows.sizes.length < 2 || columns.sizes.length < 2) return;
  const n = first.length;
  const expected = rows.sizes.flatMap((a) => columns.sizes.map((b) => (a * b) / n));
  const counts = new Float64Array(expected.length);
  const statistic = () => {
    counts.fill(0);
    for (let i = 0; i < n; ++i) ++counts[rows.codes[i] * columns.sizes.length + columns.codes[i]];
    return expected.reduce((total, e, cell) => total + (counts[cell] - e) ** 2 / e, 0);
  };
  const observed = statistic();

  // Cochran's rule says when the χ² distribution will do.
  const sparse = expected.some((e) => e < 1) || expected.filter((e) => e < 5).length > expected.length / 5;
  if (sparse && inflation === 1 && expected.length === 4)
    return {p: fisherExact(counts[0], rows.sizes[0], columns.sizes[0], n), test: "Fisher's exact test"};
  if (!sparse || inflation > 1 || n > MOST_SHUFFLED) {
    const df = (rows.sizes.length - 1) * (columns.sizes.length - 1);
    return {p: chiSquareP(observed / inflation, df), test: "χ² test"};
  }
  const random = seededRandom(0, "independence");
  const {codes} = rows;
  const shuffles = n > 200 ? 1999 : 9999;
  let extreme = 1;
  for (let shuffle = 0; shuffle < shuffles; ++shuffle) {
    for (let i = n - 1; i > 0; --i) {
      const j = Math.floor(random() * (i + 1));
      [codes[i], codes[j]] = [codes[j], codes[i]];
    }
    if (statistic() >= observed * (1 - 1e-9)) ++extreme;
  }
  return {p: extreme / (shuffles + 1), test: "χ² permutation test"};
}

function classify(labels: string[]): {codes: Int32Array; sizes: number[]} {
  const members = [...group(range(labels.length), (i) => labels[i]).values()];
  const codes = new Int32Array(labels.length);
  members.forEach((own, code) => own.forEach((i) => (codes[i] = code)));
  return {codes, sizes: members.map(({length}) => length)};
}

/** The chance of a 2 × 2 table with these margins that is no likelier than the one with `corner` in its first cell. */
function fisherExact(corner: number, row: number, column: number, n: number): number {
  const logs = cumsum(range(n + 1), (k) => Math.log(k || 1));
  const choose = (from: number, k: number) => logs[from] - logs[k] - logs[from - k];
  const chance = (k: number) => Math.exp(choose(row, k) + choose(n - row, column - k) - choose(n, column));
  const chances = range(Math.max(0, row + column - n), Math.min(row, column) + 1).map(chance);
  return Math.min(1, sum(chances.filter((other) => other <= chance(corner) * (1 + 1e-7))));
}

/** Whether people move between each two levels as often one way as the other (Bowker 1948; of two levels, McNemar). */
export function symmetry(moves: [from: string, to: string][]): Association | undefined {
  const tallies = rollup(
    moves.filter(([from, to]) => from !== to),
    (alike) => sum(alike, ([from, to]) => (from < to ? 1 : -1)) ** 2 / alike.length,
    (move) => JSON.stringify(move.toSorted())
  );
  if (!tallies.size) return;
  const test = tallies.size > 1 ? "Bowker's test" : "McNemar's test";
  return {p: chiSquareP(sum(tallies.values()), tallies.size), test};
}

/**
 * Whether `y` goes with `x`: Pearson's r for numbers, and for categories the correlation ratio, which is never negative.
 * `spent` is the degrees of freedom that centring `y` has used.
 */
export function correlation(
  x: number[] | string[],
  y: number[],
  spent = 1,
  inflation = 1
): (Association & {r: number}) | undefined {
  const ys = centered(y);
  const total = sum(ys, (value) => value * value);
  const levels = typeof x[0] === "string" ? [...group(ys, (_, i) => x[i]).values()] : undefined;
  const xs = levels ? [] : centered(x as number[]);
  const r = levels
    ? Math.sqrt(sum(levels, (own) => sum(own) ** 2 / own.length) / total)
    : sum(xs, (value, i) => value * ys[i]) / Math.sqrt(total * sum(xs, (value) => value * value));
  const terms = levels ? levels.length - 1 : 1;
  const df = y.length - terms - spent;
  if (!Number.isFinite(r) || terms < 1 || df < 1) return;
  const f = (r * r * df) / (Math.max(0, 1 - r * r) * terms);
  return {r, p: fisherP(f / inflation, terms, df), test: levels ? "one-way ANOVA" : "Pearson's correlation"};
}

/**
 * How much relatives who are alike in both `x` and `y` inflate the variance of their association: Kish's design
 * effect, by which Rao and Scott's first-order correction divides a statistic. It is never taken to be below 1.
 */
export function designEffect(x: number[] | string[], y: number[] | string[], families: unknown[]): number {
  const members = [...group(range(families.length), (i) => families[i]).values()];
  const pairs = sum(members, ({length}) => length * (length - 1));
  if (!pairs) return 1;
  const likeness = (values: number[] | string[]) => {
    const columns =
      typeof values[0] === "number"
        ? [values as number[]]
        : [...new Set<unknown>(values)].map((level) => values.map((value) => +(value === level)));
    let [own, shared] = [0, 0];
    for (const column of columns.map(centered)) {
      own += sum(column, (value) => value * value);
      shared += sum(members, (family) => sum(family, (i) => column[i]) ** 2);
    }
    return (shared - own) / pairs / (own / values.length) || 0;
  };
  return Math.max(1, 1 + (pairs / families.length) * likeness(x) * likeness(y));
}

function centered(values: number[]): number[] {
  const center = mean(values)!;
  return values.map((value) => value - center);
}
