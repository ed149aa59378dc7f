import {damaged} from "../problems.js";
import {MAX_PEOPLE} from "../limits.js";
import {type Variable, denseArray, emptyArray, product, sparseArray} from "./array.js";
import {latin1, utf8} from "./binary.js";
import {type ElementType, type Numbers, toNumbers, widthOf} from "./elements.js";
import {type ObjectStore, readObject} from "./matlab-objects.js";
import {type Source, inflated, part} from "./source.js";
import {cellVariables, charRows, within} from "./variables.js";

const TYPES: Record<number, ElementType> = {
  ...{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"},
  ...{16: "u1", 17: "u2", 18: "u4"} // UTF-8, UTF-16 and UTF-32
} as const;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, OBJECT, CHAR, SPARSE, LAST_NUMERIC, OPAQUE] = [1, 2, 3, 4, 5, 15, 17];
const [LOGICAL, COMPLEX] = [0x200, 0x800];
const MAX_DEPTH = 8;
const MAX_ELEMENTS = 5 * MAX_PEOPLE;

interface Element {
  type: number;
  data: Source;
}

/** Lists the variables of a MAT-file of level 5, which MATLAB writes for -v6 and -v7, and SciPy and Octave too. */
export async function readMat5(source: Source): Promise<Variable[]> {
  const bigEndian = latin1(await source.read(126, 2)) === "MI";
  const subsystem = toNumbers(await source.read(116, 8), "u8", bigEndian)[0];
  let cells: Promise<Cursor[]> | undefined;
  const store: ObjectStore = async (index) => {
    const cell =
      (await (cells ??= storeCells(new Cursor(source, bigEndian, subsystem))))[index] ??
      damaged("an object is missing");
    const {data} = await cell.peek(3);
    return data.read(0, data.size);
  };
  const variables: Variable[] = [];
  for (const cursor = new Cursor(source, bigEndian, 128); !cursor.done;) {
    if (cursor.at === subsystem) await cursor.next();
    else for (const variable of await readMatrix(await cursor.variable(), store, 0)) variables.push(variable);
  }
  return variables;
}

/** Objects lie in a variable of bytes. Those are a file of their own, with a struct whose field MCOS wraps a cell array. */
async function storeCells(file: Cursor): Promise<Cursor[]> {
  const {data} = await (await file.variable()).peek(3);
  const struct = await new Cursor(data, file.bigEndian, 8).enter(3);
  for (const field of await fieldNames(struct)) {
    const wrapper = await struct.enter(4);
    if (field !== "MCOS") continue;
    const [array, cells] = [await wrapper.enter(3), []] as [Cursor, Cursor[]];
    while (!array.done && cells.length < MAX_ELEMENTS) cells.push(await array.enter());
    return cells;
  }
  return [];
}

/** Steps through a run of tagged elements. */
class Cursor {
  constructor(
    private source: Source,
    readonly bigEndian: boolean,
    public at = 0
  ) {}

  get done(): boolean {
    return this.at + 8 > this.source.size;
  }

  async next(): Promise<Element> {
    const {at, source} = this;
    const tag = toNumbers(await source.read(at, 8), "u4", this.bigEndian);
    // Up to four bytes of data lie in the tag itself.
    const small = tag[0] >>> 16;
    this.at += small ? 8 : 8 + (tag[0] === COMPRESSED ? tag[1] : 8 * Math.ceil(tag[1] / 8));
    return {type: tag[0] & 0xffff, data: small ? part(source, at + 4, small) : part(source, at + 8, tag[1])};
  }

  /** The element that lies past this many others. The cursor stays where it is. */
  async peek(skipped: number): Promise<Element> {
    const ahead = new Cursor(this.source, this.bigEndian, this.at);
    for (let k = 0; k < skipped; ++k) await ahead.next();
    return ahead.next();
  }

  /** Steps into the next matrix, and past that many of its parts. */
  async enter(skipped = 0): Promise<Cursor> {
    const inner = new Cursor((await this.next()).data, this.bigEndian);
    for (let k = 0; k < skipped; ++k) await inner.next();
    return inner;
  }

  /** Steps into the next variable of a file, which may be compressed. */
  async variable(): Promise<Cursor> {
    let element = await this.next();
    if (element.type === COMPRESSED) {
      const [, length] = Array.from(toNumbers(await inflated(element.data, {}).read(0, 8), "u4", this.bigEndian));
      element = await new Cursor(inflated(element.data, {size: 8 + length}), this.bigEndian).next();
    }
    if (element.type !== MATRIX) damaged("a variable is broken");
    return new Cursor(element.data, this.bigEndian);
  }

  async numbers(element?: Element): Promise<Numbers> {
    const {type, data} = element ?? (await this.next());
    return toNumbers(await data.read(0, data.size), typeOf(type), this.bigEndian);
  }

  async text(): Promise<string> {
    const {data} = await this.next();
    return data.size > 2 ** 20 ? damaged("a name is broken") : latin1(await data.read(0, data.size));
  }
}

function typeOf(code: number): ElementType {
  return TYPES[code] ?? damaged("a variable has an unknown type");
}

async function readMatrix(cursor: Cursor, store: ObjectStore, depth: number): Promise<Variable[]> {
  if (cursor.done) return [emptyArray()];
  const flags = (await cursor.numbers())[0];
  const kind = flags & 0xff;
  if (kind === OPAQUE) {
    const [name, , type] = [await cursor.text(), await cursor.text(), await cursor.text()];
    return within(
      name,
      await readObject(type, async () => cursor.numbers(await (await cursor.enter(3)).next()), store)
    );
  }
  if (!kind || kind === OBJECT || kind > LAST_NUMERIC || flags & COMPLEX || depth > MAX_DEPTH) return [];
  const dimensions = await cursor.numbers();
  if (dimensions.length < 2 || dimensions.length > 32) damaged("a variable has no proper size");
  const shape = Array.from(dimensions);
  const name = await cursor.text();
  if (kind === CELL || kind === STRUCT) return within(name, await readContainer(cursor, store, kind, shape, depth));

  const first = await cursor.next();
  if (kind === CHAR) {
    const strings = async () => {
      if (first.type !== UTF8) return charRows(await cursor.numbers(first), shape[0]);
      const text = utf8(await first.data.read(0, first.data.size));
      return charRows(
        Uint16Array.from({length: text.length}, (_, k) => text.charCodeAt(k)),
        shape[0]
      );
    };
    return [{name, length: shape[0], strings}];
  }
  if (kind === SPARSE) {
    const [starts, values] = [await cursor.next(), await cursor.next()];
    return [
      sparseArray(name, shape, async () => {
        const rows = await cursor.numbers(first);
        // MATLAB tags the bytes of a logical sparse matrix as doubles.
        const entries = flags & LOGICAL ? new Uint8Array(rows.length).fill(1) : await cursor.numbers(values);
        return {rows, starts: await cursor.numbers(starts), values: entries};
      })
    ];
  }
  const type = typeOf(first.type);
  if (product(shape) * widthOf(type) !== first.data.size) damaged("an array does not have the size that it claims");
  return [denseArray(name, first.data, {shape, columnMajor: true, type, bigEndian: cursor.bigEndian})];
}

async function readContainer(
  cursor: Cursor,
  store: ObjectStore,
  kind: number,
  shape: number[],
  depth: number
): Promise<Variable[]> {
  const fields = kind === STRUCT ? await fieldNames(cursor) : [""];
  if (!fields.length || shape.filter((length) => length > 1).length > 2) return [];
  const elements: Variable[][] = [];
  while (elements.length < Math.min(product(shape), MAX_PEOPLE + 1)) {
    const element = [];
    for (const field of fields) element.push(within(field, await readMatrix(await cursor.enter(), store, depth + 1)));
    elements.push(element.flat());
  }
  return cellVariables(shape, async (index) => elements[index]);
}

async function fieldNames(cursor: Cursor): Promise<string[]> {
  const width = (await cursor.numbers())[0];
  const names = await cursor.text();
  const length = width > 0 ? names.length / width : 0;
  return Array.from({length}, (_, k) => names.slice(k * width, (k + 1) * width).split("\0")[0]);
}
