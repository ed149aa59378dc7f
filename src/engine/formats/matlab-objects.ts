import {attempt, damaged} from "../problems.js";
import {type Variable, product} from "./array.js";
import {viewOf} from "./binary.js";
import {type Numbers, toNumbers} from "./elements.js";
import {requireWithin} from "./source.js";
import {textArrays, unreadable} from "./variables.js";

/** The bytes in one cell of the array in which a MAT-file keeps all its objects. The first cell is their index. */
export type ObjectStore = (cell: number) => Promise<Uint8Array>;

const REFERENCE = 0xdd000000;

/**
 * An object of a MAT-file. Only the class `string` is read, by the layout that the mat-io project describes: MathWorks
 * has published none. One that departs from it is unreadable.
 */
export async function readObject(
  type: string,
  reference: () => Promise<Numbers>,
  store: ObjectStore
): Promise<Variable[]> {
  if (type !== "string") {
    const remedy = "Save its ids or names with cellstr, and its numbers as a plain array.";
    return [
      {...unreadable("", `a MATLAB ${/^[\w.]{1,40}$/.test(type) ? `${type} ` : ""}object`, remedy), opaque: true}
    ];
  }
  const variables = await attempt([], async () => stringsIn(await store(cellOf(await reference(), await store(0)))));
  return variables ?? [unreadable("", "a MATLAB string array in an unknown layout", "Save it as cellstr(strings).")];
}

/** Follows a reference through the index's table of objects, and its table of their properties, to a cell. */
function cellOf(reference: Numbers, index: Uint8Array): number {
  const word = (at: number) => (requireWithin(index.length, at, 4), viewOf(index).getUint32(at, true));
  const [mark, axes, rows, columns, object] = Array.from({length: 5}, (_, k) => reference[k]);
  if (mark !== REFERENCE || axes !== 2 || rows * columns !== 1 || word(0) < 2 || word(0) > 4) broken();
  const [properties, objects] = [word(12), word(16)];
  const block = word(objects + 24 * object + 12);
  let at = properties;
  // A block is a count and three words for each property, padded to eight bytes.
  for (let k = 0; k < block; ++k) at += 8 * Math.ceil((4 + 12 * word(at)) / 8);
  return word(at) === 1 && word(at + 8) === 1 ? word(at + 12) + 2 : broken();
}

/** The cell holds a version, the array's shape and each string's length, and then their characters in UTF-16. */
function stringsIn(bytes: Uint8Array): Variable[] {
  const words = toNumbers(bytes, "u8", false);
  if (words[0] !== 1 || !(words[1] <= 32)) broken();
  const shape = Array.from({length: words[1]}, (_, k) => words[2 + k]);
  const first = 2 + shape.length;
  let at = 8 * (first + product(shape));
  requireWithin(bytes.length, 0, at);
  const decoder = new TextDecoder("utf-16le");
  const strings = Array.from({length: product(shape)}, (_, k) => {
    const size = words[first + k] >= 2 ** 63 ? 0 : 2 * words[first + k]; // All bits set is <missing>.
    requireWithin(bytes.length, at, size);
    return decoder.decode(bytes.subarray(at, (at += size)));
  });
  return textArrays(shape, true, async () => strings);
}

function broken(): never {
  damaged("an object is broken");
}
