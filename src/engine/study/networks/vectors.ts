import {range} from "d3-array";
import type {Notice} from "../../notice.js";
import {limitNodes} from "../../limits.js";
import {count, refuse} from "../../problems.js";
import type {Square} from "./matrix.js";
import type {Order, ReadingSettings} from "./scan.js";

export function requireOrder(order?: Order): Order {
  return (
    order ??
    refuse(
      "input: vectors needs an order, unless a header names each edge's two nodes. It is never guessed, because a wrong one gives plausible nonsense.",
      "Add order: lower (nilearn, R's upper.tri, MATLAB's triu), order: upper (numpy.triu_indices, squareform) or order: full (FSLNets)."
    )
  );
}

/** The numbers of nodes that would give a vector this long: without the diagonal, then with it. */
export function vectorNodes(length: number, order?: Order): number[] {
  if (!order) return [...vectorNodes(length, "lower"), ...vectorNodes(length, "full")];
  const n = order === "full" ? Math.sqrt(length) : (1 + Math.sqrt(1 + 8 * length)) / 2;
  return !Number.isInteger(n) || n < 3 ? [] : order === "full" ? [n] : [n, n - 1];
}

export function refuseLength(length: number, order: Order, n?: number): never {
  const lengths =
    n &&
    (order === "full" ? count(n * n) : `${count((n * (n - 1)) / 2)}, or ${count((n * (n + 1)) / 2)} with the diagonal`);
  refuse(
    `A person's vector has ${count(length, "value")}, but with order: ${order} ${n ? `${n} nodes give ${lengths}` : "no number of nodes gives that"}.`,
    "Give each person one row, with nothing but an id before the edges, and check order. The file may also be cut short."
  );
}

/** The entries that would be the diagonal of n nodes, if a vector had one. */
function diagonalOf(vector: Float64Array, n: number, order: Order): number[] {
  const place = {
    lower: (i: number) => (i * (i + 3)) / 2,
    upper: (i: number) => i * n - (i * (i - 1)) / 2,
    full: (i: number) => i * (n + 1)
  };
  return range(n).map((i) => vector[place[order](i)]);
}

/** If those entries all hold one value: what share of the others hold it too. Otherwise 1. */
function diagonalShare(vector: Float64Array, n: number, order: Order): number {
  const diagonal = diagonalOf(vector, n, order);
  const measured = diagonal.filter((value) => !isNaN(value));
  const [first] = measured;
  const same = measured.length ? (value: number) => value === first || Math.abs(value - first) < 1e-6 : isNaN;
  if (!measured.every(same) || (measured.length && measured.length <= n / 2)) return 1;
  const others = vector.filter((value) => same(value) || !isNaN(value)).length - (measured.length || n);
  return (vector.filter(same).length - (measured.length || n)) / others;
}

/** Refuses an order under which a vector's diagonal varies, when under another it is constant beyond chance. */
function checkDiagonal(vector: Float64Array, n: number, order: Order): void {
  const other = order === "lower" ? "upper" : "lower";
  // The first and last entries are on the diagonal in either order.
  if (n < 4 || !(diagonalShare(vector, n, other) ** (n - 2) < 1e-6) || diagonalShare(vector, n, order) < 1) return;
  refuse(
    `The vector has a constant diagonal in the order ${other}, but not in the order ${order}.`,
    `Set order: ${other}.`
  );
}

/** A whole matrix may have as many entries as a triangle, as 35 × 35 has. */
function checkTriangle(vector: Float64Array, order: Order): void {
  const n = Math.sqrt(vector.length);
  if (
    n % 1 ||
    new Set(vector).size < n ||
    !vector.every((value, k) => Object.is(value, vector[(k % n) * n + Math.floor(k / n)]))
  )
    return;
  refuse(
    `The vector is a whole symmetric matrix of ${n} nodes, not a triangle in the order ${order}.`,
    "Set order: full."
  );
}

/** What an atlas table says of a vector's nodes. */
export interface KnownNodes {
  nodes?: number;
  /** Whether it has a row for the background besides, which the vector may have kept as one more node. */
  background?: boolean;
}

/** A node more without a diagonal gives as many entries as a diagonal would, but correlations have a constant one. */
function keepsBackground(vector: Float64Array, order: Order, n: number): boolean {
  const sizes = vectorNodes(vector.length, order);
  if (!sizes.includes(n + 1)) return false;
  if (!sizes.includes(n)) return true;
  const lacksDiagonal = (["lower", "upper"] as const).every((either) => diagonalShare(vector, n, either) === 1);
  return lacksDiagonal && vector.some((value) => value < 0);
}

/** How many nodes a vector has. Unless that is known, a constant diagonal tells whether it includes one. */
export function vectorSize(
  vector: Float64Array,
  order: Order,
  {nodes, background}: KnownNodes,
  notices: Notice[] = []
): number {
  const known = nodes && background && keepsBackground(vector, order, nodes) ? nodes + 1 : nodes;
  const [bare, withDiagonal] = vectorNodes(vector.length, order);
  limitNodes(withDiagonal ?? bare ?? refuseLength(vector.length, order, known));
  if (!known && withDiagonal) checkDiagonal(vector, withDiagonal, order);
  const size = known ?? (withDiagonal && diagonalShare(vector, withDiagonal, order) < 0.5 ? withDiagonal : bare);
  const text = `Each vector was read in the order ${order}, as ${size} nodes ${size === bare && order !== "full" ? "without" : "with"} the diagonal.`;
  const unsure = !known && size === bare && order !== "full";
  const doubt = ` It could also be ${withDiagonal} nodes with the diagonal, which an atlas table would settle.`;
  // Correlations have a constant diagonal. Counts, which are never negative, need not.
  if (
    known &&
    known === withDiagonal &&
    (background || vector.some((value) => value < 0)) &&
    diagonalShare(vector, known, order) === 1
  ) {
    notices.push({
      level: "warning",
      text: `The vectors' diagonal is not constant. If they have none, they are of ${bare} nodes, and ${background ? "keep the background as one" : "the atlas table lacks one"}.`
    });
  }
  notices.push(unsure ? {level: "warning", text: text + doubt} : {level: "info", text});
  return size;
}

export function fromVector(
  vector: Float64Array,
  n: number,
  {order: given, diagonal}: Pick<ReadingSettings, "order" | "diagonal">,
  repairs: string[]
): Square {
  const order = requireOrder(given);
  if (!vectorNodes(vector.length, order).includes(n)) refuseLength(vector.length, order, n);
  if (order === "full") return {size: n, values: vector, repairs};
  const gap = Number(vector.length === (n * (n - 1)) / 2);
  if (!gap) checkDiagonal(vector, n, order);
  checkTriangle(vector, order);
  const values = new Float64Array(n * n);
  for (let a = 0, k = 0; a < n; ++a) {
    if (order === "lower") for (let j = 0; j <= a - gap; ++j) values[a * n + j] = vector[k++];
    else for (let i = a + gap; i < n; ++i) values[i * n + a] = vector[k++];
  }
  if (gap && diagonal === "keep") refuse("The vectors have no diagonal to keep.", "Remove diagonal: keep.");
  if (!gap && order === "lower" && diagonal === "keep") {
    refuse(
      "It is unclear whether the diagonal was divided by √2, as nilearn does.",
      "Remove diagonal: keep, or use a stack of matrices."
    );
  }
  return {size: n, values, lowerOnly: true, repairs};
}
