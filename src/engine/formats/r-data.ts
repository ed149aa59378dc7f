import {range} from "d3-array";
import {limitValues, tooLarge} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {
  type Contents,
  type NumericArray,
  type Sheet,
  type Variable,
  denseArray,
  emptyArray,
  parsedArray,
  product,
  sparseArray,
  withLabels
} from "./array.js";
import {latin1} from "./binary.js";
import {toNumbers} from "./elements.js";
import {plainLabel} from "./labels.js";
import {ALTREP, INTEGER, LIST, LOGICAL, NIL, REAL, type RObject, RParser, S4} from "./r-objects.js";
import {type Source, head} from "./source.js";
import {cellVariables, isFilled, kindOf, textArrays, within} from "./variables.js";

const MARK = /^(RD[XAB][23]\r?\n)?(X\n\0\0\0|[AB]\r?\n(?:[23]\r?\n\d{6}\r?\n|[\x02\x03]\0\0\0))/; // eslint-disable-line no-control-regex
const NA = -(2 ** 31);
const MAX_DEPTH = 8;
const MAX_CELLS = 10_000_000;
/** The columns of a wider data frame are edges, not lists of ids or names. */
const FEW_COLUMNS = 200;

export const isRData = (start: Uint8Array): boolean => MARK.test(latin1(start, 0, 32));

/** The one object of an .rds file, or the named ones of an .RData file, once it is decompressed. */
export async function readRData(source: Source): Promise<Contents> {
  const [, workspace = "", format] = MARK.exec(latin1(await head(source, 32)))!;
  if (format[0] !== "X")
    refuse("This R file is not in R's usual binary format.", "Save it again without ascii = TRUE.");
  const root = await new RParser(source, workspace.length + 2).read();
  const sheets: Sheet[] = [];

  async function describe(object: RObject, path: string[]): Promise<Variable[]> {
    if (path.length > MAX_DEPTH) return [];
    if (object.type === NIL) return [emptyArray()];
    if (object.type === S4) return describeMatrixClass(object);
    if (object.type !== LIST) return describeVector(object);
    if (!(await attributeText(object, "class")).includes("data.frame")) return describeList(object, path);
    const frame = await readFrame(object);
    sheets.push({name: path.filter(Boolean).join("."), top: [frame.headings], rows: frame.rows});
    return frame.variables;
  }

  /** A list is like a struct if it has names, and like a cell array if it has none. */
  async function describeList(list: RObject, path: string[]): Promise<Variable[]> {
    const names = await attributeText(list, "names");
    const elements: Variable[][] = [];
    for (const [k, item] of list.items!.entries())
      elements.push(await describe(item, [...path, names[k] || String(k + 1)]));
    const alike = new Set(elements.filter(isFilled).map(kindOf)).size === 1;
    if (names.some(Boolean) || !(alike || list.attributes.has("dim")))
      return elements.flatMap((element, k) => within(names[k] || String(k + 1), element));
    return cellVariables(await shapeOf(list), async (index) => elements[index]);
  }

  const variables = [];
  if (!workspace) variables.push(await describe(root, []));
  else
    for (const [k, name] of (root.tags ?? []).entries())
      variables.push(within(name, await describe(root.items![k], [name])));
  return {variables: variables.flat(), sheets};
}

/** A vector that R stores in short form: as a range, as numbers yet to be made text, or inside a wrapper. */
function shortForm({type, items = []}: RObject): {form?: string; state?: RObject} {
  return type === ALTREP ? {form: items[0].items?.[0]?.strings?.[0], state: items[1]} : {};
}

function unwrapped(object: RObject): RObject {
  const {form, state} = shortForm(object);
  const inner = form?.startsWith("wrap_") ? state?.items?.[0] : undefined;
  return inner ? {...unwrapped(inner), attributes: object.attributes} : object;
}

async function numbersOf(stored?: RObject): Promise<Float64Array> {
  const object = stored && unwrapped(stored);
  const {form, state} = object ? shortForm(object) : {};
  if (form?.startsWith("compact_") && state?.type === REAL) {
    const [length, start, step] = await numbersOf(state);
    if (!(length >= 0 && length <= MAX_CELLS)) tooLarge("10 million cells");
    return Float64Array.from({length}, (_, k) => start + k * step);
  }
  if (!object?.data || ![LOGICAL, INTEGER, REAL].includes(object.type)) return new Float64Array(0);
  limitValues(object.data.size / 8);
  return withNaN(
    new Float64Array(toNumbers(await object.data.read(0, object.data.size), object.type === REAL ? "f8" : "i4", true))
  );
}

function withNaN(values: Float64Array): Float64Array {
  return values.includes(NA) ? values.map((value) => (value === NA ? NaN : value)) : values;
}

function isText(object: RObject): boolean {
  return (
    Boolean(unwrapped(object).strings) ||
    object.attributes.has("levels") ||
    shortForm(unwrapped(object)).form === "deferred_string"
  );
}

/** Any vector as text, with a factor's labels for its codes and "" for NA. */
async function stringsOf(stored?: RObject): Promise<string[]> {
  const object = stored && unwrapped(stored);
  if (!object || object.strings) return object?.strings ?? [];
  const {form, state} = shortForm(object);
  const numbers = await numbersOf(form === "deferred_string" ? state?.items?.[0] : object);
  const levels =
    object.type === LOGICAL
      ? ["FALSE", "TRUE"]
      : object.attributes.has("levels") && ["", ...(await attributeText(object, "levels"))];
  return Array.from(numbers, (value) => (isNaN(value) ? "" : levels ? (levels[value] ?? "") : String(value)));
}

function attributeText({attributes}: RObject, name: string): Promise<string[]> {
  return stringsOf(attributes.get(name));
}

async function lengthOf(stored: RObject): Promise<number> {
  const object = unwrapped(stored);
  if (object.type === ALTREP) return (await stringsOf(object)).length;
  return (object.strings ?? object.items)?.length ?? (object.data?.size ?? 0) / (object.type === REAL ? 8 : 4);
}

async function shapeOf(object: RObject): Promise<number[]> {
  const length = await lengthOf(object);
  const shape = object.attributes.has("dim") ? Array.from(await numbersOf(object.attributes.get("dim"))) : [length];
  return product(shape) === length && shape.length <= 32 && shape.every((side) => side >= 0)
    ? shape
    : damaged("an array does not have the size that it claims");
}

async function labelled(
  array: NumericArray,
  shape: number[],
  names: (RObject | undefined)[] = []
): Promise<NumericArray> {
  const labels = [];
  for (const [axis, length] of shape.entries()) {
    const own = (await stringsOf(names[axis])).map(plainLabel);
    if (length !== 1) labels.push(own.length ? own : undefined);
  }
  return labels.some(Boolean) ? withLabels(array, labels) : array;
}

async function describeVector(stored: RObject): Promise<Variable[]> {
  const object = unwrapped(stored);
  const {type, data, attributes} = object;
  if (isText(object)) return textArrays(await shapeOf(object), true, () => stringsOf(object));
  if (![LOGICAL, INTEGER, REAL].includes(type) && !shortForm(object).form?.startsWith("compact_")) return [];
  const shape = await shapeOf(object);
  const dense = data
    ? denseArray("", data, {shape, columnMajor: true, type: type === REAL ? "f8" : "i4", bigEndian: true})
    : parsedArray("", shape, true, () => numbersOf(object));
  async function read(axis?: number, index?: number) {
    const grid = await dense.read(axis, index);
    return {...grid, values: withNaN(grid.values)};
  }
  return [
    await labelled(
      type === REAL ? dense : {...dense, read},
      shape,
      attributes.get("dimnames")?.items ?? [attributes.get("names")]
    )
  ];
}

/** The general and symmetric matrices of the Matrix package, in compressed columns or dense. */
async function describeMatrixClass(object: RObject): Promise<Variable[]> {
  const slot = (name: string) => object.attributes.get(name);
  const [name = ""] = await attributeText(object, "class");
  const shape = Array.from(await numbersOf(slot("Dim")));
  if (shape.length !== 2 || !/^d(gC|sC|ge)Matrix$/.test(name)) return [];
  const load = async () => ({
    starts: await numbersOf(slot("p")),
    rows: await numbersOf(slot("i")),
    values: await numbersOf(slot("x"))
  });
  const array =
    name === "dgeMatrix" ? parsedArray("", shape, true, () => numbersOf(slot("x"))) : sparseArray("", shape, load);
  return [await labelled(array, shape, slot("Dimnames")?.items)];
}

/** A data frame as a table of text, as the matrix of its numeric columns, and as a list for each column. */
async function readFrame(frame: RObject) {
  const names = await attributeText(frame, "names");
  const rowNames = frame.attributes.get("row.names");
  const all = frame.items!.map((column, j) => ({name: names[j] ?? "", column}));
  if (rowNames && isText(rowNames)) all.unshift({name: "", column: rowNames});
  // A column that is a list or a matrix has no cell for each row.
  const columns = all.filter(({column}) => column.type !== LIST && !column.attributes.has("dim"));
  const length = columns.length ? await lengthOf(columns[0].column) : 0;
  const headings = columns.map(({name}) => name);

  async function eachColumn<T extends {length: number}>(
    some: typeof columns,
    read: (column: RObject) => Promise<T>
  ): Promise<T[]> {
    if (length * some.length > MAX_CELLS)
      refuse("The data frame has more than 10 million cells.", "Save it as a matrix, or with write.csv.");
    const values = [];
    for (const {column} of some) values.push(await read(column));
    return values.every((one) => one.length === length) ? values : damaged("a data frame's columns differ in length");
  }
  async function rows(): Promise<string[][]> {
    const cells = await eachColumn(columns, stringsOf);
    return [headings, ...range(length).map((i) => cells.map((column) => column[i]))];
  }
  const numeric = columns.filter(({column}) => !isText(column));
  const matrix = parsedArray("", [length, numeric.length], true, async () => {
    const parts = await eachColumn(numeric, numbersOf);
    return Float64Array.from({length: length * parts.length}, (_, k) => parts[Math.floor(k / length)][k % length]);
  });
  const text = columns.find(({column}) => isText(column))?.column;
  const variables: Variable[] = columns
    .slice(0, FEW_COLUMNS)
    .map(({name, column}) => ({name: name || "rownames", length, strings: () => stringsOf(column)}));
  if (matrix.shape.length === 2 && length)
    variables.push(withLabels(matrix, [text && (await stringsOf(text)), numeric.map(({name}) => plainLabel(name))]));
  return {headings, rows, variables};
}
