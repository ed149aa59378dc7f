import {damaged} from "../problems.js";
import {type Variable, charRows, denseArray, isFilled, listVariables, product, sparseArray, within} from "./array.js";
import {latin1, utf8} from "./binary.js";
import {type ElementType, type Numbers, toNumbers, widthOf} from "./elements.js";
import {type Source, inflated, part} from "./source.js";

const TYPES: Record<number, ElementType> = {
  ...{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"},
  ...{16: "u1", 17: "u2", 18: "u4"} // UTF-8, UTF-16 and UTF-32
} as const;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL, STRUCT, OBJECT, CHAR, SPARSE, LAST_NUMERIC] = [1, 2, 3, 4, 5, 15];
const [LOGICAL, COMPLEX] = [0x200, 0x800];
const MAX_DEPTH = 8;

interface Element {
  type: number;
  data: Source;
}

/** Lists the variables of a MAT-file of level 5, which MATLAB writes for -v6 and -v7, and SciPy and Octave too. */
export async function readMat5(source: Source): Promise<Variable[]> {
  const bigEndian = latin1(await source.read(126, 2)) === "MI";
  const variables: Variable[] = [];
  for (const cursor = new Cursor(source, bigEndian, 128); !cursor.done;) {
    let element = await cursor.next();
    if (element.type === COMPRESSED) {
      const [, length] = Array.from(toNumbers(await inflated(element.data, {}).read(0, 8), "u4", bigEndian));
      element = await new Cursor(inflated(element.data, {size: 8 + length}), bigEndian).next();
    }
    if (element.type !== MATRIX) damaged("a variable is broken");
    variables.push(...(await readMatrix(new Cursor(element.data, bigEndian), 0)));
  }
  return variables;
}

/** Steps through a run of tagged elements. */
class Cursor {
  constructor(
    private source: Source,
    readonly bigEndian: boolean,
    private at = 0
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

async function readMatrix(cursor: Cursor, depth: number): Promise<Variable[]> {
  if (cursor.done) return [sparseArray("", [0, 0], async () => ({starts: [], rows: [], values: []}))];
  const flags = (await cursor.numbers())[0];
  const kind = flags & 0xff;
  if (!kind || kind === OBJECT || kind > LAST_NUMERIC || flags & COMPLEX || depth > MAX_DEPTH) return [];
  const dimensions = await cursor.numbers();
  if (dimensions.length < 2 || dimensions.length > 32) damaged("a variable has no proper size");
  const shape = Array.from(dimensions);
  const name = await cursor.text();
  if (kind === CELL || kind === STRUCT) return within(name, await readContainer(cursor, kind, shape, depth));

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
    return [{name, strings}];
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

async function readContainer(cursor: Cursor, kind: number, shape: number[], depth: number): Promise<Variable[]> {
  let fields = [""];
  if (kind === STRUCT) {
    const width = (await cursor.numbers())[0];
    const names = await cursor.text();
    if (!(width > 0)) return [];
    fields = Array.from(
      {length: names.length / width},
      (_, k) => names.slice(k * width, (k + 1) * width).split("\0")[0]
    );
  }
  if (!fields.length || shape.filter((length) => length > 1).length > 1) return [];
  const elements: Variable[][] = [];
  while (elements.length < product(shape)) {
    const element = [];
    for (const field of fields) {
      const {data} = await cursor.next();
      element.push(...within(field, await readMatrix(new Cursor(data, cursor.bigEndian), depth + 1)));
    }
    elements.push(element);
  }
  if (elements.length < 2) return elements[0] ?? [];
  return listVariables(elements.length, elements.find(isFilled) ?? elements[0], async (index) => elements[index]);
}
