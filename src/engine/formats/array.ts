import {limitValues} from "../limits.js";
import {damaged} from "../problems.js";
import {type ElementType, type Numbers, toNumbers, widthOf} from "./elements.js";
import type {Grid} from "./grid.js";
import {type Source, requireWithin} from "./source.js";

export type Allocate = (length: number) => Float64Array;

/** An array of numbers in a binary file, not yet read. */
export interface NumericArray {
  name: string;
  /** Without its axes of length 1. */
  shape: number[];
  /** True for a cell or struct array, whose first axis runs over separate matrices. */
  listed?: boolean;
  /** The rows and columns of such an array that has both. The first axis runs down one column after another. */
  cells?: [number, number];
  /** All that one of its elements holds, such as a matrix's own labels. */
  beside?(index: number): Promise<Variable[]>;
  /** The names along each axis, where the array itself has them. */
  labels?: (string[] | undefined)[];
  /**
   * Reads an array of up to two axes whole, or else what lies at one index of an axis. If the values need copying,
   * `allocate` may be asked for the room.
   */
  read(axis?: number, index?: number, allocate?: Allocate): Promise<Grid>;
}

export interface TextArray {
  name: string;
  /** Undefined when it is not known. */
  length?: number;
  /** True for an object that is not read, and that may or may not hold text. */
  opaque?: boolean;
  /** Throws if the list is in a form that is not read. */
  strings(): Promise<string[]>;
}

export type Variable = NumericArray | TextArray;

/** A sheet of a workbook, or a data frame. */
export interface Sheet {
  name: string;
  /** Its first rows, by which to choose among sheets. */
  top: string[][];
  /** Its cells as text. Throws if some cannot be known. */
  rows(): Promise<string[][]>;
}

/** What a file holds that is more than delimited text. */
export interface Contents {
  variables: Variable[];
  sheets?: Sheet[];
}

export interface Archive extends Contents {
  close(): void;
}

export interface Storage {
  shape: number[];
  columnMajor: boolean;
  /** Bytes for each number. */
  width: number;
  /** For each axis, how many indices are stored together. */
  grain?: number[];
  /** The numbers from one index of an axis up to another, in the order in which they are stored. */
  fetch(axis: number, from: number, to: number): Promise<Numbers>;
}

/** How much of a stack is held at once when people's numbers are interleaved. */
const BLOCK_BYTES = 2 ** 27;

const zeros: Allocate = (length) => new Float64Array(length);

export const isNumeric = (variable: Variable): variable is NumericArray => "shape" in variable;

export const product = (lengths: number[]): number => lengths.reduce((a, b) => a * b, 1);

export function storedArray(name: string, storage: Storage): NumericArray {
  const {shape, columnMajor, width, grain} = storage;
  const axes = [...shape.keys()].filter((axis) => shape[axis] !== 1);
  let block: {axis: number; from: number; to: number; numbers: Numbers} | undefined;

  async function slice(axis: number, index: number, allocate: Allocate): Promise<Numbers> {
    const {outer, inner} = around(storage, axis);
    limitValues(outer * inner);
    if (!block || block.axis !== axis || index < block.from || index >= block.to) {
      const fit = Math.max(1, Math.floor(BLOCK_BYTES / (outer * inner * width)));
      const together = outer > 1 ? fit : Math.min(fit, grain?.[axis] ?? 1);
      const from = index - (index % together);
      const to = Math.min(shape[axis], from + together);
      block = undefined; // Lets the old block go before the new one is allocated.
      block = {axis, from, to, numbers: await storage.fetch(axis, from, to)};
    }
    const {from, to, numbers} = block;
    if (to - from === 1) return numbers;
    return pick(allocate(outer * inner), numbers, inner, (index - from) * inner, (to - from) * inner);
  }

  return {
    name,
    shape: axes.map((axis) => shape[axis]),
    async read(axis, index = 0, allocate = zeros) {
      const [a = 1, b = 1] = axes.filter((_, k) => k !== axis).map((kept) => shape[kept]);
      limitValues(axis === undefined ? product(shape) : a * b);
      const numbers = await (axis === undefined ? storage.fetch(0, 0, shape[0]) : slice(axes[axis], index, allocate));
      if (numbers.length !== a * b) damaged("an array does not have the size that it claims");
      const values = numbers instanceof Float64Array ? numbers : allocate(a * b);
      if (values !== numbers) values.set(numbers);
      return {rows: columnMajor ? b : a, columns: columnMajor ? a : b, values, flipped: columnMajor, repairs: []};
    }
  };
}

/** How many runs of numbers one index of an axis has in storage, and how long each is. */
function around(
  {shape, columnMajor}: Pick<Storage, "shape" | "columnMajor">,
  axis: number
): {outer: number; inner: number} {
  const [before, after] = [product(shape.slice(0, axis)), product(shape.slice(axis + 1))];
  return columnMajor ? {outer: after, inner: before} : {outer: before, inner: after};
}

/** Fills `values` with runs of `inner` numbers, which lie `stride` apart. */
function pick(values: Float64Array, numbers: Numbers, inner: number, start: number, stride: number): Float64Array {
  for (let k = 0, run = start; k < values.length; run += stride)
    for (let j = 0; j < inner; ++j) values[k++] = numbers[run + j];
  return values;
}

/** An array whose numbers lie one after another from the start of a source. */
export function denseArray(
  name: string,
  source: Source,
  layout: {shape: number[]; columnMajor: boolean; type: ElementType; bigEndian: boolean}
): NumericArray {
  const {type, bigEndian, columnMajor} = layout;
  const shape = checkedShape(layout.shape);
  const width = widthOf(type);
  requireWithin(source.size, 0, product(shape) * width);
  async function fetch(axis: number, from: number, to: number): Promise<Numbers> {
    const {outer, inner} = around({shape, columnMajor}, axis);
    const step = inner * width;
    const bytes =
      to - from === shape[axis]
        ? source.read(0, product(shape) * width)
        : source.read(from * step, (to - from) * step, outer, shape[axis] * step);
    return toNumbers(await bytes, type, bigEndian);
  }
  return storedArray(name, {shape, columnMajor, width, fetch});
}

/** A matrix in compressed columns: `starts` divides `rows` and `values` among the columns. */
export function sparseArray(
  name: string,
  [height, width]: number[],
  load: () => Promise<{starts: Numbers; rows: Numbers; values: Numbers}>
): NumericArray {
  if (!(height >= 0 && width >= 0)) damaged("an array has a negative size");
  return {
    name,
    shape: [height, width].filter((length) => length !== 1),
    async read() {
      limitValues(height * width);
      const {starts, rows, values: entries} = await load();
      const values = new Float64Array(height * width);
      const stored = Math.min(rows.length, entries.length);
      for (let j = 0; j < width; ++j) {
        if (!(starts[j] >= 0 && starts[j] <= starts[j + 1] && starts[j + 1] <= stored))
          damaged("a sparse matrix is broken");
        for (let k = starts[j]; k < starts[j + 1]; ++k) {
          if (!(rows[k] >= 0 && rows[k] < height)) damaged("a sparse matrix is broken");
          values[j * height + rows[k]] += entries[k];
        }
      }
      return {rows: width, columns: height, values, flipped: true, repairs: []};
    }
  };
}

export function emptyArray(): NumericArray {
  return parsedArray("", [0, 0], true, () => []);
}

/** An array that must be parsed whole, which is done when it is first read. */
export function parsedArray(
  name: string,
  lengths: number[],
  columnMajor: boolean,
  parse: () => Numbers | Promise<Numbers>
): NumericArray {
  const shape = checkedShape(lengths);
  let parsed: Numbers | undefined;
  async function fetch(axis: number, from: number, to: number): Promise<Numbers> {
    limitValues(product(shape));
    parsed ??= await parse();
    if (parsed.length !== product(shape)) damaged("an array does not have the size that it claims");
    const {outer, inner} = around({shape, columnMajor}, axis);
    const run = (to - from) * inner;
    return pick(zeros(outer * run), parsed, run, from * inner, shape[axis] * inner);
  }
  return storedArray(name, {shape, columnMajor, width: 8, fetch});
}

function checkedShape(lengths: number[]): number[] {
  if (!lengths.every((length) => Number.isInteger(length) && length >= 0)) damaged("an array has no proper size");
  return lengths.length ? lengths : [1];
}

/** A matrix from its entries: each is a row and a column, counted from `base`, and a value. */
export function entryArray(
  name: string,
  [height, width]: number[],
  base: number,
  load: () => Promise<[Numbers, Numbers, Numbers]>
): NumericArray {
  return parsedArray(name, [height, width], false, async () => {
    const [rows, columns, entries] = await load();
    const values = new Float64Array(height * width);
    for (let k = 0; k < entries.length; ++k) {
      const [i, j] = [rows[k] - base, columns[k] - base];
      if (!(i >= 0 && i < height && j >= 0 && j < width)) damaged("a sparse matrix is broken");
      values[i * width + j] += entries[k];
    }
    return values;
  });
}

/** An array with names along its axes, which its grids then carry. */
export function withLabels(array: NumericArray, labels: (string[] | undefined)[]): NumericArray {
  if (labels.some((names, axis) => names && names.length !== array.shape[axis]))
    damaged("its labels are not as many as its data");
  return {
    ...array,
    labels,
    async read(axis, index, allocate) {
      const grid = await array.read(axis, index, allocate);
      const [down, across] = labels.filter((_, k) => k !== axis);
      return {...grid, rowLabels: grid.flipped ? across : down, columnLabels: grid.flipped ? down : across};
    }
  };
}
