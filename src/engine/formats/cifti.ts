import {damaged, refuse} from "../problems.js";
import {type NumericArray, denseArray} from "./array.js";
import {utf8, viewOf} from "./binary.js";
import {type ElementType, toNumbers} from "./elements.js";
import {type Source, part} from "./source.js";

const HEADER = 540;
const CIFTI_EXTENSION = 32;
const TYPES: Record<number, ElementType> = {
  2: "u1",
  4: "i2",
  8: "i4",
  16: "f4",
  64: "f8",
  256: "i1",
  512: "u2",
  768: "u4",
  1024: "i8",
  1280: "u8"
};
const ENTITIES: Record<string, string> = {amp: "&", lt: "<", gt: ">", quot: '"', apos: "'"};

export function notParcellated(): never {
  refuse(
    "This is an image or a dense CIFTI file, not a pconn or a ptseries.",
    "Parcellate it first, as wb_command -cifti-parcellate does."
  );
}

/** Reads a parcellated CIFTI-2 file: a NIfTI-2 header, XML that names the parcels, and a matrix. */
export async function readCifti(source: Source): Promise<NumericArray[]> {
  const header = await source.read(0, HEADER);
  const bigEndian = viewOf(header).getInt32(0, true) !== HEADER;
  const fields = async (at: number, type: ElementType, length: number) =>
    Array.from(toNumbers(await source.read(at, length), type, bigEndian));
  const [code] = await fields(12, "i2", 2);
  const shape = await fields(56, "i8", 16);
  const [offset] = await fields(168, "i8", 8);
  const [slope, intercept] = await fields(176, "f8", 16);

  let xml = "";
  for (let at = HEADER + 4; at + 8 <= offset && !xml;) {
    const [length, extension] = await fields(at, "i4", 8);
    if (length < 8) damaged("its header is broken");
    if (extension === CIFTI_EXTENSION) xml = utf8(await source.read(at + 8, Math.min(length - 8, 2 ** 28)));
    at += length;
  }
  const [rowLabels, columnLabels] = [0, 1].map((dimension) => parcelsOf(xml, dimension));
  if ((!rowLabels && !columnLabels) || xml.includes("CIFTI_INDEX_TYPE_BRAIN_MODELS")) notParcellated();
  if ([rowLabels, columnLabels].some((labels, k) => labels && labels.length !== shape[k])) {
    damaged("its parcels are not as many as its data");
  }

  const type = TYPES[code] ?? damaged("its data have an unknown type");
  const array = denseArray("", part(source, offset, source.size - offset), {shape, columnMajor: true, type, bigEndian});
  const read = async () => {
    const grid = await array.read();
    const values =
      slope && (slope !== 1 || intercept) ? grid.values.map((value) => value * slope + intercept) : grid.values;
    return {...grid, values, rowLabels: columnLabels, columnLabels: rowLabels};
  };
  return [{...array, read}];
}

function parcelsOf(xml: string, dimension: number): string[] | undefined {
  const map = xml
    .split("<MatrixIndicesMap")
    .slice(1)
    .find((map) => /AppliesToMatrixDimension\s*=\s*["']([\d, ]+)/.exec(map)?.[1].includes(String(dimension)));
  const names = Array.from(map?.matchAll(/<Parcel\s+Name\s*=\s*(["'])(.*?)\1/g) ?? [], ([, , name]) =>
    name.replace(
      /&(\w+);|&#(x?\w+);/g,
      (all, entity, code) => ENTITIES[entity] ?? (code ? String.fromCharCode(+`0${code}`) : all)
    )
  );
  return names.length ? names : undefined;
}
