import {limitValues} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {type NumericArray, type Variable, denseArray, isNumeric, product, sparseArray} from "./array.js";
import {hasMagic, latin1, viewOf} from "./binary.js";
import {isElementType, toNumbers} from "./elements.js";
import {type Source, part} from "./source.js";
import {listZip} from "./zip.js";

export async function readNpy(source: Source): Promise<Variable[]> {
  const variable = await readArray("", source);
  if (variable) return [variable];
  refuse(
    "The array holds Python objects, records or complex numbers.",
    "Save real numbers, as numpy.array(data, dtype=float) makes."
  );
}

export async function readNpz(source: Source): Promise<Variable[]> {
  const variables: Variable[] = [];
  for (const {name, open} of await listZip(source)) {
    const variable = name.endsWith(".npy") && (await readArray(name.slice(0, -4), await open()));
    if (variable) variables.push(variable);
  }
  return (await scipySparse(variables)) ?? variables;
}

async function readArray(name: string, source: Source): Promise<Variable | undefined> {
  const start = await source.read(0, 12);
  if (!hasMagic(start, 0, "\x93NUMPY")) damaged("an array has no NumPy header");
  const [offset, length] =
    start[6] === 1 ? [10, viewOf(start).getUint16(8, true)] : [12, viewOf(start).getUint32(8, true)];
  if (length > 2 ** 20) damaged("its NumPy header is broken");
  const header = latin1(await source.read(offset, length));
  const order = /'fortran_order': *(True|False)/.exec(header)?.[1];
  const lengths = /'shape': *\(([\dL, ]*)\)/.exec(header)?.[1];
  if (!order || lengths === undefined || !header.includes("'descr'")) damaged("its NumPy header is broken");
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [];
  const [, endian, type = ""] = /'descr': *'([<>|=])(\w+)'/.exec(header) ?? [];
  const data = part(source, offset + length, source.size - offset - length);
  const bigEndian = endian === ">";
  if (isElementType(type)) return denseArray(name, data, {shape, columnMajor: order === "True", type, bigEndian});
  if (!/^[US][1-9]\d*$/.test(type)) return;
  return {
    name,
    async strings() {
      const width = +type.slice(1) * (type[0] === "U" ? 4 : 1);
      const bytes = await data.read(0, product(shape) * width);
      return Array.from({length: product(shape)}, (_, k) => {
        const item = bytes.subarray(k * width, (k + 1) * width);
        const points = Array.from(type[0] === "U" ? toNumbers(item, "u4", bigEndian) : item);
        return points.map((point) => (point && point <= 0x10ffff ? String.fromCodePoint(point) : "")).join("");
      });
    }
  };
}

/** The matrix in an archive from scipy.sparse.save_npz. */
async function scipySparse(variables: Variable[]): Promise<NumericArray[] | undefined> {
  const find = (name: string) => variables.find((variable) => variable.name === name);
  const format = find("format");
  if (!format || isNumeric(format) || !find("shape") || !find("data")) return;
  const numbers = async (name: string) => {
    const variable = find(name);
    return variable && isNumeric(variable) ? (await variable.read()).values : damaged("a sparse matrix is broken");
  };
  const [kind] = await format.strings();
  const [height, width] = await numbers("shape");
  if (kind !== "csr" && kind !== "csc" && kind !== "coo") {
    refuse("The sparse matrix is not in CSR, CSC or COO format.", "Save the result of its tocsr().");
  }
  const load = async () => ({
    starts: await numbers("indptr"),
    rows: await numbers("indices"),
    values: await numbers("data")
  });
  if (kind === "csc") return [sparseArray("", [height, width], load)];
  const read = async () => {
    if (kind === "csr") return {...(await sparseArray("", [width, height], load).read()), flipped: false};
    limitValues(height * width);
    const [rows, columns, entries] = [await numbers("row"), await numbers("col"), await numbers("data")];
    const values = new Float64Array(height * width);
    entries.forEach((value, k) => (values[rows[k] * width + columns[k]] += value));
    return {rows: height, columns: width, values, repairs: []};
  };
  return [{...sparseArray("", [height, width], load), read}];
}
