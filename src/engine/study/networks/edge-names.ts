import {greatest, group, max, range, sort} from "d3-array";
import {plainLabel} from "../../formats/labels.js";
import {limitNodes} from "../../limits.js";
import {count, listed, quoted, refuse} from "../../problems.js";
import {numbersOf} from "./labels.js";
import type {Square} from "./matrix.js";
import type {Order} from "./scan.js";

/** What a header says that names each edge by its two nodes, as `L Aud-R Aud` and `1_2` do. */
export interface NamedEdges {
  labels: string[];
  /** For each edge, its column and its two nodes. */
  edges: {column: number; i: number; j: number}[];
  /** The usual order that they follow, if any. */
  order?: Order;
  /** The first few headings, for messages. */
  examples: string[];
}

type Pair = {column: number; a: string; b: string};

/** With three nodes, the orders cannot be told apart, and any three columns might pass for edges. */
const LEAST_NODES = 4;
const MARKS = /[^\p{L}\p{N}]+(?:(?:to|vs|x|and|with|ngd)[^\p{L}\p{N}]+)?/gu;

/** Finds the edges among a table's headings. Undefined if they name none, or name nodes alike. */
export function namedEdges(written: string[]): NamedEdges | undefined {
  const headings = written.map(plainLabel);
  const found = findPairs(headings);
  if (!found) return;
  const {pairs, names} = found;
  const own = new Set(pairs.map(({column}) => headings[column]));
  const others = headings.filter((heading) => !own.has(heading));
  // R and pandas number the repeats of a heading, which two nodes of one name would make.
  if (own.size < pairs.length || others.some((heading) => own.has(heading.replace(/[._]\d+$/, "")))) return;
  const examples = pairs.slice(0, 4).map(({column}) => headings[column]);
  const second = findPairs(others);
  if (second?.names.every((name) => names.includes(name))) {
    refuse(
      `The header names several sets of edges, such as ${quoted(examples[0])} and ${quoted(others[second.pairs[0].column])}.`,
      "Keep the columns of one measure and one session."
    );
  }
  limitNodes(names.length);
  const numbers = numbersOf(names);
  // The first heading may name the first two nodes either way round.
  const sequences = numbers
    ? [sort(range(names.length), (k) => numbers[k]).map((k) => names[k])]
    : [names, [names[1], names[0], ...names.slice(2)]];
  const readings = sequences.map((labels) => {
    const index = new Map(labels.map((label, i) => [label, i]));
    const edges = pairs.map(({column, a, b}) => ({column, i: index.get(a)!, j: index.get(b)!}));
    return {labels, edges, order: orderOf(edges, labels.length), examples};
  });
  const reading = readings.find(({order}) => order) ?? readings[0];
  rejectGaps(reading);
  return reading;
}

/** Tries the headings as they are, then without the words that they might all start or end with, then by their numbers. */
function findPairs(headings: string[]): {pairs: Pair[]; names: string[]} | undefined {
  const splittable = headings.filter((heading) => /[\p{L}\p{N}][^\p{L}\p{N}]+[\p{L}\p{N}]|\d\D+\d/u.test(heading));
  if (splittable.length < 6) return;
  const sample = splittable[splittable.length >> 1];
  const cuts = Array.from(sample.matchAll(/[^\p{L}\p{N}()[\]]+/gu), ({index, 0: mark}) => [index, index + mark.length]);
  const prefixes = ["", ...cuts.slice(0, 4).map(([, end]) => sample.slice(0, end))];
  const suffixes = [
    "",
    ...cuts
      .slice(-2)
      .reverse()
      .map(([start]) => sample.slice(start))
  ];
  let partial;
  for (const attempt of [
    ...suffixes.flatMap((suffix) => prefixes.map((prefix) => () => pairsBetween(headings, prefix, suffix))),
    () => numberedPairs(headings)
  ]) {
    const pairs = attempt();
    const names = [...new Set(pairs.flatMap(({a, b}) => [a, b]))];
    if (names.length < LEAST_NODES) continue;
    const distinct = new Set(pairs.flatMap(({a, b}) => (a === b ? [] : a < b ? `${a}\n${b}` : `${b}\n${a}`))).size;
    const share = distinct / ((names.length * (names.length - 1)) / 2);
    // A whole system's edges are complete in themselves once the system's name is taken for a prefix.
    const most = pairs.length > splittable.length / 2;
    if (share === 1 && most) return {pairs, names};
    if (share === 1 ? pairs.length > (partial?.pairs.length ?? 0) : share > 0.75 && most && !partial)
      partial = {pairs, names};
  }
  return partial;
}

/** Cuts each heading where both sides are common, since a node's name recurs in each of its edges. */
function pairsBetween(headings: string[], prefix: string, suffix: string): Pair[] {
  const cuts = headings.map((heading, column) =>
    heading.startsWith(prefix) && heading.endsWith(suffix)
      ? cutsOf(heading.slice(prefix.length, heading.length - suffix.length), column)
      : []
  );
  const times = tally(cuts.flat());
  const pairs = cuts.flatMap((own) => greatest(own, ({a, b}) => Math.min(times.get(a)!, times.get(b)!)) ?? []);
  const degrees = tally(pairs);
  const least = Math.max(2, (max(pairs, ({a, b}) => Math.min(degrees.get(a)!, degrees.get(b)!)) ?? 0) / 2);
  return pairs.filter(({a, b}) => degrees.get(a)! > least && degrees.get(b)! > least);
}

function tally(pairs: Pair[]): Map<string, number> {
  const times = new Map<string, number>();
  for (const {a, b} of pairs) times.set(a, (times.get(a) ?? 0) + 1).set(b, (times.get(b) ?? 0) + 1);
  return times;
}

function cutsOf(heading: string, column: number): Pair[] {
  if (heading.length > 300) return [];
  const tuple = /^\(('.*'|\d+), ?('.*'|\d+)\)$/.exec(heading);
  if (tuple) return [{column, a: plainLabel(tuple[1]), b: plainLabel(tuple[2])}];
  return Array.from(heading.matchAll(MARKS)).flatMap(({index, 0: mark}) => {
    // Brackets stay with the name that they belong to.
    const a = heading.slice(0, index + /^[)\]']*/.exec(mark)![0].length);
    const b = heading.slice(index + mark.length - /[([]*$/.exec(mark)![0].length);
    return a && b ? {column, a, b} : [];
  });
}

/** Headings that differ only in two numbers, as r1c2 does. */
function numberedPairs(headings: string[]): Pair[] {
  const pairs = headings.flatMap((heading, column) => {
    const [, before, a, between, b, after] = /^(\D*)(\d+)(\D+)(\d+)(\D*)$/.exec(heading) ?? [];
    return a ? {column, a: String(+a), b: String(+b), form: [before, between, after].join("\n")} : [];
  });
  const [, usual = []] =
    greatest(
      group(pairs, ({form}) => form),
      ([, alike]) => alike.length
    ) ?? [];
  return usual.length > headings.length / 2 ? usual : [];
}

function orderOf(edges: NamedEdges["edges"], n: number): Order | undefined {
  const rises = (rank: (i: number, j: number) => number) =>
    edges.every(({i, j}, k) => !k || rank(i, j) > rank(edges[k - 1].i, edges[k - 1].j));
  if (edges.length === n * n) return rises((i, j) => i * n + j) || rises((i, j) => j * n + i) ? "full" : undefined;
  if (edges.length !== (n * (n - 1)) / 2 && edges.length !== (n * (n + 1)) / 2) return;
  if (rises((i, j) => Math.min(i, j) * n + Math.max(i, j))) return "upper";
  if (rises((i, j) => Math.max(i, j) * n + Math.min(i, j))) return "lower";
}

function rejectGaps({labels, edges}: NamedEdges): void {
  const n = labels.length;
  const named = new Set(edges.map(({i, j}) => Math.max(i, j) * n + Math.min(i, j)));
  const gaps = range(n).flatMap((i) =>
    range(i).flatMap((j) => (named.has(i * n + j) ? [] : `${labels[j]} with ${labels[i]}`))
  );
  if (!gaps.length) return;
  refuse(
    `The header names the edges of ${n} nodes, but lacks ${count(gaps.length)}: ${listed(gaps, 3)}.`,
    "Give every pair of nodes a column, with NaN where it is missing."
  );
}

/** Refuses an order that the header belies. */
export function checkOrder({order: shown, examples}: NamedEdges, order?: Order): void {
  if (!order || order === shown) return;
  refuse(
    `The header's edges (${listed(examples)}) are not in the order ${order}.`,
    shown ? `Set order: ${shown}.` : "Remove order, and each edge is placed by its heading."
  );
}

/** Places each of a row's values by its heading. An edge that is named one way holds for both. */
export function fromNamedEdges(row: Float64Array, {labels, edges}: NamedEdges, repairs: string[]): Square {
  const n = labels.length;
  const values = new Float64Array(n * n).fill(NaN);
  for (const {column, i, j} of edges) values[j * n + i] = row[column];
  for (const {column, i, j} of edges) values[i * n + j] = row[column];
  return {size: n, values, labels, repairs};
}
