import {count, damaged, refuse} from "../problems.js";
import {type NumericArray, denseArray, product} from "./array.js";
import {utf8, viewOf} from "./binary.js";
import {type ElementType, toNumbers} from "./elements.js";
import {NIFTI_TYPES} from "./nifti-image.js";
import {type Source, part} from "./source.js";
import {xmlText} from "./xml.js";

const HEADER = 540;
const CIFTI_EXTENSION = 32;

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
  const [axes, ...lengths] = await fields(16, "i8", 64);
  const shape = lengths.slice(4, 6);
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
  const layers = product(lengths.slice(0, axes).filter((_, axis) => axis !== 4 && axis !== 5));
  if (layers > 1) {
    refuse(
      `The file holds ${count(layers)} matrices, as a pconnseries of windows does, and not one.`,
      "Save one matrix for each person: their mean, or the one that you mean to analyse."
    );
  }
  if ([rowLabels, columnLabels].some((labels, k) => labels && labels.length !== shape[k])) {
    damaged("its parcels are not as many as its data");
  }

  const type = NIFTI_TYPES[code] ?? damaged("its data have an unknown type");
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
  const names = Array.from(map?.matchAll(/<Parcel\s+Name\s*=\s*(["'])(.*?)\1/g) ?? [], ([, , name]) => xmlText(name));
  return names.length ? names : undefined;
}
