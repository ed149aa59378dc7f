import {damaged} from "../problems.js";
import {type Variable, denseArray, entryArray} from "./array.js";
import {latin1, viewOf} from "./binary.js";
import {type ElementType, toNumbers, widthOf} from "./elements.js";
import {type Source, part} from "./source.js";
import {byteRows, textArray} from "./variables.js";

const TYPES: ElementType[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const [TEXT, SPARSE] = [1, 2];
const HEADER = 20;
const MAX_VARIABLES = 10_000;
const MAX_TEXT = 2 ** 22;

/** The file has no magic number. Each variable starts with five integers, the first of which has a digit for each trait. */
function headerOf(bytes: Uint8Array) {
  if (bytes.length < HEADER) return;
  const bigEndian = viewOf(bytes).getUint32(0, true) > 52;
  const [code, rows, columns, complex, nameLength] = Array.from(toNumbers(bytes.subarray(0, HEADER), "u4", bigEndian));
  const traits = code - 1000 * Number(bigEndian);
  const [type, kind] = [TYPES[Math.floor(traits / 10)], traits % 10];
  if (type && kind <= SPARSE && complex <= 1 && nameLength > 0 && nameLength <= 256)
    return {bigEndian, type, kind, rows, columns, complex, nameLength};
}

export function isMat4(bytes: Uint8Array): boolean {
  const header = headerOf(bytes);
  return header !== undefined && bytes[HEADER + header.nameLength - 1] === 0;
}

/** Lists the variables of a MAT-file of version 4, which DSI Studio still writes. */
export async function readMat4(source: Source): Promise<Variable[]> {
  const variables: Variable[] = [];
  for (let at = 0; at < source.size;) {
    const header = headerOf(await source.read(at, HEADER));
    if (!header || variables.length > MAX_VARIABLES) damaged("a variable is broken");
    const {bigEndian, type, kind, rows, columns, complex, nameLength} = header;
    const [name] = latin1(await source.read(at + HEADER, nameLength)).split("\0");
    const data = part(source, at + HEADER + nameLength, rows * columns * widthOf(type) * (1 + complex));
    at += HEADER + nameLength + data.size;
    if (complex) continue;
    const array = denseArray(name, data, {shape: [rows, columns], columnMajor: true, type, bigEndian});
    if (kind === SPARSE) {
      // A row for each entry, and a last one for the size.
      const {values} = columns === 3 && rows > 1 ? await array.read() : {values: undefined};
      const column = (j: number) => values!.subarray(j * rows, (j + 1) * rows - 1);
      if (values)
        variables.push(
          entryArray(name, [values[rows - 1], values[2 * rows - 1]], 1, async () => [column(0), column(1), column(2)])
        );
    } else if (data.size < MAX_TEXT && (kind === TEXT || (type === "u1" && array.shape.length === 1))) {
      // DSI Studio writes names as plain bytes, with one on each line.
      const {values} = await array.read();
      const printable = values.includes(10) && values.every((byte) => byte >= 32 || [0, 10, 13].includes(byte));
      const lines = byteRows(values, printable && array.shape.length === 1 ? 1 : rows).flatMap((row) =>
        row.trimEnd().split("\n")
      );
      variables.push(kind === TEXT || (printable && /[a-z]/i.test(lines[0])) ? textArray(name, lines) : array);
    } else variables.push(array);
  }
  return variables;
}
