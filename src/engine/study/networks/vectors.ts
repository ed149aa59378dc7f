import {count, listed, refuse} from "../../problems.js";
import type {ReadingSettings} from "./scan.js";
import type {Square} from "./matrix.js";

type Order = ReadingSettings["order"];

/** The numbers of nodes that would give a vector this long: without the diagonal, then with it. */
export function vectorNodes(length: number, order: Order): number[] {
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

/** Refuses an order that a header belies, if it names each edge by the numbers of its nodes, as in 1_2. */
export function checkOrder(names: string[], order: Order): void {
  const pairs = names.map((name) => name.match(/\d+/g)?.map(Number) ?? []);
  if (order === "full" || pairs.some(({length}) => length !== 2)) return;
  if (!vectorNodes(names.length, order).includes(new Set(pairs.flat()).size)) return;
  const follows = (outer: typeof Math.min, inner: typeof Math.min) =>
    pairs.every(
      (pair, k) => !k || (outer(...pair) - outer(...pairs[k - 1]) || inner(...pair) - inner(...pairs[k - 1])) > 0
    );
  const shown = follows(Math.min, Math.max) ? "upper" : follows(Math.max, Math.min) ? "lower" : undefined;
  if (shown === order || names.length < 6) return;
  refuse(
    `The header's edges (${listed(names, 4)}) are not in the order ${order}.`,
    shown ? `Set order: ${shown}.` : "Sort the columns by the numbers of their nodes, and set order: upper."
  );
}

/** Whether the places that the diagonal of n nodes would take all hold one value, while the others do not. */
export function showsDiagonal(vector: Float64Array, n: number, order: Order): boolean {
  const {values} = fromVector(vector, n, {order, diagonal: "zero"}, []);
  const diagonal = Array.from({length: n}, (_, i) => values[i * n + i]).filter((value) => !isNaN(value));
  const same = (value: number) => value === diagonal[0] || Math.abs(value - diagonal[0]) < 1e-6;
  if (!diagonal.length) return vector.filter(isNaN).length < vector.length / 2;
  return diagonal.every(same) && vector.filter(same).length < n + vector.length / 2;
}

export function fromVector(
  vector: Float64Array,
  n: number,
  {order, diagonal}: Pick<ReadingSettings, "order" | "diagonal">,
  repairs: string[]
): Square {
  if (!vectorNodes(vector.length, order).includes(n)) refuseLength(vector.length, order, n);
  if (order === "full") return {size: n, values: vector, repairs};
  const gap = Number(vector.length === (n * (n - 1)) / 2);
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
