import {attempt, damaged} from "../problems.js";
import {type Variable, denseArray, emptyArray, product} from "./array.js";
import {fromLatin1, latin1} from "./binary.js";
import {isElementType, toNumbers} from "./elements.js";
import {decodeText} from "./encoding.js";
import {isStringType, numpyStrings} from "./numpy-strings.js";
import {Call, type Pickled, parsePickle} from "./pickle.js";
import {type Source, inMemory} from "./source.js";
import {cellVariables, textArrays, unreadable, within} from "./variables.js";

const MAX_DEPTH = 4;
/** A pickle may refer to one object many times over, so those that are visited are counted. */
const MAX_VISITS = 2_000_000;

const unknownObjects = (length?: number) =>
  unreadable(
    "",
    "an array of Python objects other than text and numbers",
    "Save it as numpy.array(items, dtype=str).",
    length
  );

/** An array of dtype object, as pandas gives for ids and names: its text, numbers, and any arrays or dicts of those. */
export async function readPickled(source: Source, length: number): Promise<Variable[]> {
  const bytes = await source.read(0, source.size);
  let visits = 0;

  async function describe(value: Pickled, depth: number): Promise<Variable[]> {
    if (depth > MAX_DEPTH) return [unknownObjects()];
    const text = textOf(value);
    if (text !== undefined) return text ? textArrays([], true, async () => [text]) : [emptyArray()];
    if (Array.isArray(value)) return describeItems([value.length], value, depth);
    if (value instanceof Map) {
      const variables = [];
      visit(value.size);
      for (const [key, item] of value) variables.push(within(textOf(key) ?? "", await describe(item, depth + 1)));
      return variables.flat();
    }
    const state = value instanceof Call && /^numpy\..*_reconstruct$/.test(value.name) && value.state;
    const [, shape, dtype, fortran, data] = Array.isArray(state) ? state : [];
    if (!Array.isArray(shape) || shape.length > 32 || !shape.every((side) => typeof side === "number"))
      return [{...unknownObjects(), opaque: true}];
    if (Array.isArray(data)) return describeItems(shape, data, depth);
    const [{type, bigEndian}, stored, columnMajor] = [typeOf(dtype), bytesOf(data), fortran === true];
    if (stored && isElementType(type))
      return [denseArray("", inMemory(stored, source.files), {shape, columnMajor, type, bigEndian})];
    return stored && isStringType(type)
      ? textArrays(shape, columnMajor, async () => numpyStrings(stored, type, bigEndian, product(shape)))
      : [];
  }

  /** Items are pickled row after row, whatever the array's order in memory. */
  async function describeItems(shape: number[], items: Pickled[], depth: number): Promise<Variable[]> {
    if (items.length !== product(shape)) damaged("its pickled objects are broken");
    visit(items.length);
    const texts = items.map(textOf);
    if (texts.every((text) => text !== undefined)) return textArrays(shape, false, async () => texts);
    const elements: Variable[][] = [];
    for (const item of items) elements.push(await describe(item, depth + 1));
    const [rows = 1, columns = 1] = shape.filter((side) => side !== 1);
    const variables = await cellVariables(shape, async (k) => elements[(k % rows) * columns + Math.floor(k / rows)]);
    return variables.length ? variables : [unknownObjects(items.length)];
  }

  function visit(items: number): void {
    if ((visits += items) > MAX_VISITS) damaged("its pickled objects are too many");
  }

  return (await attempt([], () => describe(parsePickle(bytes), 0))) ?? [unknownObjects(length)];
}

/** A string, a number, a path or one of NumPy's scalars, as text. None and NaN are empty. */
function textOf(value: Pickled): string | undefined {
  if (value === null || Number.isNaN(value)) return "";
  if (typeof value !== "object") return String(value);
  if (value instanceof Uint8Array) return decodeText(value);
  if (!(value instanceof Call)) return;
  const {name, args} = value;
  if (/^pathlib\..*Path$/.test(name) && args.every((part) => typeof part === "string"))
    return args.join("/").replace(/^\/\//, "/");
  const [{type, bigEndian}, stored] = [typeOf(args[0]), bytesOf(args[1])];
  if (!/^numpy\..*\.scalar$/.test(name) || !stored) return bytesOf(value) && decodeText(bytesOf(value)!);
  if (isElementType(type)) return String(toNumbers(stored, type, bigEndian)[0]);
  if (isStringType(type)) return numpyStrings(stored, type, bigEndian, 1)[0];
}

function typeOf(dtype?: Pickled): {type: string; bigEndian: boolean} {
  const plain = (text?: Pickled) => (text instanceof Uint8Array ? latin1(text) : typeof text === "string" ? text : "");
  if (!(dtype instanceof Call)) return {type: "", bigEndian: false};
  return {type: plain(dtype.args[0]), bigEndian: Array.isArray(dtype.state) && plain(dtype.state[1]) === ">"};
}

/** Protocol 2 has no bytes, and writes them as text to be encoded. */
function bytesOf(value?: Pickled): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (value instanceof Call && value.name === "_codecs.encode" && typeof value.args[0] === "string")
    return fromLatin1(value.args[0]);
}
