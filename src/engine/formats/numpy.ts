import {damaged, refuse} from "../problems.js";
import {type NumericArray, type Variable, denseArray, entryArray, isNumeric, product, sparseArray} from "./array.js";
import {hasMagic, latin1, viewOf} from "./binary.js";
import {isElementType, toNumbers, widthOf} from "./elements.js";
import {isStringType, numpyStrings, stringWidth} from "./numpy-strings.js";
import {readPickled} from "./pickled.js";
import {type Source, part} from "./source.js";
import {textArrays, unreadable, within} from "./variables.js";
import type {ZipEntry} from "./zip.js";

const MAGIC = "\x93NUMPY";

export async function readNpy(source: Source): Promise<Variable[]> {
  const variables = await readArray(source, true);
  if (variables.length) return variables;
  refuse(
    "The array holds complex numbers, dates or nothing at all.",
    "Save real numbers, as numpy.array(data, dtype=float) makes."
  );
}

export async function readNpz(entries: ZipEntry[]): Promise<Variable[]> {
  const variables: Variable[] = [];
  for (const {name, open} of entries) {
    if (name.endsWith(".npy"))
      for (const one of within(name.slice(0, -4), await readArray(await open(), false))) variables.push(one);
  }
  return (await scipySparse(variables)) ?? variables;
}

async function readArray(source: Source, alone: boolean): Promise<Variable[]> {
  const start = await source.read(0, 12);
  if (!hasMagic(start, 0, MAGIC)) damaged("an array has no NumPy header");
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
  const columnMajor = order === "True";
  if (isElementType(type)) {
    const array = denseArray("", data, {shape, columnMajor, type, bigEndian});
    const end = product(shape) * widthOf(type);
    if (alone && end + 6 < data.size && hasMagic(await data.read(end, 6), 0, MAGIC)) {
      refuse(
        "The file holds several arrays, one after another.",
        "Save one array in each file, or name them with numpy.savez."
      );
    }
    return [array];
  }
  if (type === "O") return readPickled(data, product(shape));
  if (isStringType(type))
    return textArrays(shape, columnMajor, async () =>
      numpyStrings(await data.read(0, data.size), type, bigEndian, product(shape))
    );
  const records = /'descr': *\[(.*)\]/.exec(header)?.[1];
  return records ? readRecords(records, data, product(shape)) : [];
}

/** The fields of a record array, as pandas' to_records makes, each as text. */
async function readRecords(description: string, data: Source, length: number): Promise<Variable[]> {
  const fields = Array.from(description.matchAll(/\('([^']*)', '([<>|=])(\w+)'\)/g), ([, name, endian, type]) => {
    const width = isElementType(type) ? widthOf(type) : isStringType(type) ? stringWidth(type) : NaN;
    return {name, type, width, bigEndian: endian === ">"};
  });
  const stride = fields.reduce((sum, {width}) => sum + width, 0);
  if (!stride || fields.length !== description.split("(").length - 1) {
    return [
      unreadable("", "an array of records", "Save each field as an array of its own, of dtype str or float.", length)
    ];
  }
  let offset = 0;
  return fields.map(({name, type, width, bigEndian}) => {
    const start = (offset += width) - width;
    async function strings() {
      const bytes = await data.read(start, width, length, stride);
      return isElementType(type)
        ? Array.from(toNumbers(bytes, type, bigEndian), String)
        : numpyStrings(bytes, type, bigEndian, length);
    }
    return {name, length, strings};
  });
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
  if (kind === "coo")
    return [
      entryArray("", [height, width], 0, async () => [
        await numbers("row"),
        await numbers("col"),
        await numbers("data")
      ])
    ];
  const read = async () => ({...(await sparseArray("", [width, height], load).read()), flipped: false});
  return [{...sparseArray("", [height, width], load), read}];
}
