import {MAX_PEOPLE} from "../limits.js";
import {damaged} from "../problems.js";
import {type NumericArray, type Variable, entryArray, parsedArray, product} from "./array.js";
import {latin1} from "./binary.js";
import {readNumbers} from "./cells.js";
import {decodeText} from "./encoding.js";
import {LineReader} from "./line-reader.js";
import type {Source} from "./source.js";
import {cellVariables, textArray, within} from "./variables.js";

const MAX_DEPTH = 16;

export const isOctaveText = (start: Uint8Array): boolean => /^([#%].*\s+)?# name: .*\s+# type: /.test(latin1(start));

/** Lists the variables of the text that Octave's `save` writes by default. */
export async function readOctaveText(source: Source): Promise<Variable[]> {
  const lines = new LineReader(await source.read(0, source.size));
  const variables = [];
  while (seekName(lines)) variables.push(await readVariable(lines, 0));
  return variables.flat();
}

function seekName(lines: LineReader): boolean {
  for (lines.toComment(); !lines.done; lines.toComment()) {
    const {at} = lines;
    if (lines.next().startsWith("# name: ")) return ((lines.at = at), true);
  }
  return false;
}

/** The comments that give a variable's type and size. A string's rows and a container's elements follow them. */
function readTraits(lines: LineReader): Map<string, string> {
  const traits = new Map<string, string>();
  while (lines.atComment && !traits.has("elements")) {
    const {at} = lines;
    const [, key = "", value = ""] = /^# ([^:]*)(?:: *(.*))?$/.exec(lines.next()) ?? [];
    if (traits.has(key)) return ((lines.at = at), traits);
    traits.set(key, key === "ndims" ? lines.next() : value);
    if (key === "ndims" && traits.get("type")?.endsWith("string")) break;
  }
  return traits;
}

async function readVariable(lines: LineReader, depth: number): Promise<Variable[]> {
  if (depth > MAX_DEPTH || !seekName(lines)) damaged("a variable is broken");
  const traits = readTraits(lines);
  const [name, type] = [traits.get("name")!, traits.get("type")?.replace(/^global /, "") ?? ""];
  const number = (key: string) => Number(traits.get(key));
  const shape =
    traits.get("ndims")?.trim().split(/\s+/).map(Number) ??
    (traits.has("rows") ? [number("rows"), number("columns")] : []);
  const members = async (length: number) => {
    const all = [];
    while (all.length < length) all.push(await readVariable(lines, depth + 1));
    return all;
  };

  async function contents(): Promise<Variable[]> {
    if (type.endsWith("string"))
      return traits.has("elements")
        ? [textArray("", readRows(lines, number("elements")))]
        : (lines.take(product(shape)), []);
    if (type === "cell") {
      const elements = await members(product(shape));
      return cellVariables(shape, async (index) => elements[index]);
    }
    // The fields of a struct array are each a cell array.
    if (type.endsWith("struct")) return (await members(number("length"))).flat();
    const block = lines.toComment();
    if (type === "function handle" || type === "class") {
      const {at} = lines;
      const captured = traits.get("length") ?? (lines.done ? undefined : /^# length: (\d+)/.exec(lines.next())?.[1]);
      if (captured) await members(+captured);
      else lines.at = at;
    }
    return numericArray(type, shape, traits.has("ndims"), block);
  }
  return within(name === "<cell-element>" ? "" : name, await contents());
}

function readRows(lines: LineReader, rows: number): string[] {
  const strings = [];
  while (strings.length < rows) {
    lines.toComment();
    strings.push(decodeText(lines.take(Number(/^# length: (\d+)/.exec(lines.next())?.[1]))));
  }
  return strings;
}

/** A matrix is written row after row, unless its size is given as `ndims`. */
function numericArray(type: string, shape: number[], columnMajor: boolean, block: Uint8Array): NumericArray[] {
  if (/complex|diagonal|permutation/.test(type)) return [];
  if (type.endsWith("range")) return rangeArray(...(Array.from(readNumbers(block)) as [number, number, number]));
  if (!type.startsWith("sparse"))
    return /(matrix|scalar|bool)$/.test(type) ? [parsedArray("", shape, columnMajor, () => readNumbers(block))] : [];
  return [
    entryArray("", shape, 1, async () => {
      const numbers = readNumbers(block);
      if (numbers.length % 3) damaged("a sparse matrix is broken");
      const column = (j: number) => numbers.filter((_, k) => k % 3 === j);
      return [column(0), column(1), column(2)];
    })
  ];
}

/** Octave stores 1:20 as its three numbers. */
export function rangeArray(base: number, limit: number, step: number): NumericArray[] {
  const length = Math.floor((limit - base) / step + 1e-9) + 1;
  return length > 0 && length <= MAX_PEOPLE
    ? [parsedArray("", [length], true, () => Float64Array.from({length}, (_, k) => base + k * step))]
    : [];
}
