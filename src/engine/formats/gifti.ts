import {range} from "d3-array";
import {tooLarge} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {type NumericArray, parsedArray, product} from "./array.js";
import {fromBase64, fromText, latin1, utf8} from "./binary.js";
import {readNumbers} from "./cells.js";
import {type ElementType, type Numbers, toNumbers, widthOf} from "./elements.js";
import {type Source, inMemory, inflated} from "./source.js";
import {attribute} from "./xml.js";

const TYPES = new Map<string | undefined, ElementType>(
  (["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8"] as const).map((type) => [
    `NIFTI_TYPE_${{i: "INT", u: "UINT", f: "FLOAT"}[type[0]]}${8 * widthOf(type)}`,
    type
  ])
);
const MAX_XML = 2 ** 28;

export const isGifti = (start: Uint8Array): boolean => /^\W*<(\?xml[^]*<)?(!DOCTYPE )?GIFTI\b/.test(latin1(start));

/** The arrays of a GIFTI file, numbered from 1 if there are several. Vectors of one length are a time series' rows. */
export async function readGifti(source: Source): Promise<NumericArray[]> {
  if (source.size > MAX_XML) tooLarge("256 MiB of XML");
  const xml = utf8(await source.read(0, source.size));
  if (!xml.includes("</GIFTI")) damaged("it ends too soon");
  const parts = xml.split(/<DataArray(?=\s)/).slice(1);
  const arrays = parts.map((part, k) => dataArray(parts.length > 1 ? String(k + 1) : "", part, source));
  const [length] = arrays[0]?.shape ?? [];
  if (arrays.length < 2 || arrays.some(({shape}) => shape.join() !== `${length}`)) return arrays;
  return [
    parsedArray("", [arrays.length, length], false, async () => {
      const first = (await arrays[0].read()).values;
      const values = new Float64Array(arrays.length * first.length);
      for (const [t, array] of arrays.entries()) values.set((await array.read()).values, t * length);
      return values;
    })
  ];
}

function dataArray(name: string, xml: string, {files}: Source): NumericArray {
  const trait = (name: string) => attribute(xml.slice(0, xml.indexOf(">")), name);
  const axes = Number(trait("Dimensionality"));
  if (!(axes >= 1 && axes <= 6)) damaged("an array has no proper size");
  const shape = range(axes).map((axis) => Number(trait(`Dim${axis}`)));

  async function parse(): Promise<Numbers> {
    const encoding = trait("Encoding");
    if (encoding === "ExternalFileBinary")
      refuse("The array lies in another file.", "Save the GIFTI file with its data inside.");
    const text = /<Data>([^<]*)<\/Data>/.exec(xml)?.[1] ?? damaged("an array has no data");
    if (encoding === "ASCII") return readNumbers(fromText(text));
    const type = TYPES.get(trait("DataType")) ?? damaged("its data have an unknown type");
    const size = product(shape) * widthOf(type);
    const stored = decode(text);
    const bytes =
      encoding === "GZipBase64Binary" ? await inflated(inMemory(stored, files), {size}).read(0, size) : stored;
    return toNumbers(bytes, type, trait("Endian") === "BigEndian");
  }
  return parsedArray(name, shape, trait("ArrayIndexingOrder") === "ColumnMajorOrder", parse);
}

function decode(base64: string): Uint8Array {
  try {
    return fromBase64(base64);
  } catch {
    damaged("its data are not Base64");
  }
}
