import {count, damaged, refuse} from "../problems.js";
import {concat} from "./binary.js";
import {isGzip} from "./bytes.js";
import {type ElementType, type Numbers, toNumbers, widthOf} from "./elements.js";
import {type Source, chunksOf, head, inflateChunks} from "./source.js";

/** Three rows of four, which take a voxel's (i, j, k, 1) to millimetres to the right, to the front and up. */
export type Affine = number[][];

export interface Image {
  shape: [number, number, number];
  affine: Affine;
  /** True when the header's two transforms disagree on which side is left. `affine` is then the sform. */
  twoHanded: boolean;
  /** A voxel's value is what is stored × slope + intercept. */
  slope: number;
  intercept: number;
  /** What is stored, a run of voxels at a time, with i fastest. A run is valid until the next is asked for. */
  voxels(): AsyncGenerator<Numbers>;
}

/** NIfTI's codes for the types of real numbers. */
export const NIFTI_TYPES: Record<number, ElementType> = {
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

/** Where each version keeps its fields, and their types. `quaternion` is followed by the qform's offset. */
const NIFTI_1 = {
  size: 348,
  magic: [344, "u1"],
  dim: [40, "i2"],
  datatype: [70, "i2"],
  pixdim: [76, "f4"],
  offset: [108, "f4"],
  scaling: [112, "f4"],
  units: [123, "u1"],
  codes: [252, "i2"],
  quaternion: [256, "f4"],
  sform: [280, "f4"]
} as const;

const NIFTI_2 = {
  size: 540,
  magic: [4, "u1"],
  dim: [16, "i8"],
  datatype: [12, "i2"],
  pixdim: [104, "f8"],
  offset: [168, "i8"],
  scaling: [176, "f8"],
  units: [500, "i4"],
  codes: [344, "i4"],
  quaternion: [352, "f8"],
  sform: [400, "f8"]
} as const;

type Fields = (name: Exclude<keyof typeof NIFTI_1, "size">, length: number) => number[];

/** Millimetres in the header's unit of length, by its code: a metre, or a micron. */
const MILLIMETRES: Record<number, number> = {1: 1000, 3: 0.001};
const MAX_VOXELS = 2 ** 30;
/** What a header may put before its voxels, or a compressed file after them. */
const MAX_SPARE_BYTES = 2 ** 28;

/** Opens a single volume in NIfTI-1 or NIfTI-2, gzipped or not. Its voxels are never all held at once. */
export async function openImage(source: Source): Promise<Image> {
  const compressed = isGzip(await head(source, 2));
  const chunks = () => (compressed ? inflateChunks(source, false) : chunksOf(source));
  const {field, size, bigEndian} = readHeader(await leadingBytes(chunks(), NIFTI_2.size));
  const shape = readShape(field);
  const type =
    NIFTI_TYPES[field("datatype", 1)[0]] ??
    refuse("Its voxels are not plain numbers.", "Save the image with a whole number for each parcel.");
  const [offset] = field("offset", 1);
  if (!Number.isInteger(offset) || offset < size || offset > MAX_SPARE_BYTES) damaged("its header is broken");
  const [slope, intercept] = field("scaling", 2);
  const scaled = slope !== 0 && Number.isFinite(slope);
  const end = offset + shape[0] * shape[1] * shape[2] * widthOf(type);
  return {
    shape,
    ...readOrientation(field),
    slope: scaled ? slope : 1,
    intercept: scaled ? intercept || 0 : 0,
    voxels: () => numbersBetween(chunks(), offset, end, type, bigEndian)
  };
}

async function leadingBytes(chunks: AsyncIterable<Uint8Array>, length: number): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    bytes = concat([bytes, chunk.subarray(0, length - bytes.length)]);
    if (bytes.length === length) break;
  }
  return bytes;
}

function readHeader(bytes: Uint8Array): {field: Fields; size: number; bigEndian: boolean} {
  for (const layout of [NIFTI_1, NIFTI_2]) {
    for (const bigEndian of [false, true]) {
      if (bytes.length < 4 || toNumbers(bytes.subarray(0, 4), "i4", bigEndian)[0] !== layout.size) continue;
      if (bytes.length < layout.size) damaged("it ends within its header");
      const field: Fields = (name, length) => {
        const [at, type] = layout[name];
        return Array.from(toNumbers(bytes.subarray(at, at + length * widthOf(type)), type, bigEndian));
      };
      if (String.fromCharCode(...field("magic", 2)) === "n+") return {field, size: layout.size, bigEndian};
      refuse("This is the header of a .hdr and .img pair.", "Convert the pair to one .nii file, as mrconvert does.");
    }
  }
  refuse("This is not a NIfTI image.", "Give a .nii or .nii.gz file. mri_convert and mrconvert make one.");
}

function readShape(field: Fields): Image["shape"] {
  const [dimensions, ...lengths] = field("dim", 8);
  const used = lengths.slice(0, dimensions);
  if (!(dimensions >= 1 && dimensions <= 7) || used.some((length) => length < 1)) damaged("its header is broken");
  const [i, j = 1, k = 1, ...rest] = used;
  const volumes = rest.reduce((a, b) => a * b, 1);
  if (volumes > 1 && i * j * k === 1) {
    refuse(
      "This is a CIFTI file, which has no coordinates.",
      "Give the atlas as a volume, or put x, y and z in nodes."
    );
  }
  if (volumes > 1) {
    refuse(`The image has ${count(volumes)} volumes.`, "Give one volume, with a whole number for each parcel.");
  }
  if (i * j * k > MAX_VOXELS) {
    refuse(`The image has over ${count(MAX_VOXELS)} voxels.`, "Resample it to larger voxels, by nearest neighbour.");
  }
  return [i, j, k];
}

function readOrientation(field: Fields): Pick<Image, "affine" | "twoHanded"> {
  const [qformCode, sformCode] = field("codes", 2);
  const rows = field("sform", 12);
  const [sform, qform] = [
    sformCode > 0 && [rows.slice(0, 4), rows.slice(4, 8), rows.slice(8)],
    qformCode > 0 && fromQuaternion(field("quaternion", 6), field("pixdim", 4))
  ].map((affine) => (affine && affine.flat().every(isLength) && determinant(affine) !== 0 ? affine : undefined));
  const affine =
    sform ??
    qform ??
    refuse(
      "The image has no usable sform or qform, so nothing says where its voxels lie or which side is left.",
      "Copy the header of the template that it was drawn on, as fslcpgeom does."
    );
  const unit = MILLIMETRES[field("units", 1)[0] & 7] ?? 1;
  return {
    affine: affine.map((row) => row.map((value) => value * unit)),
    twoHanded: qform !== undefined && determinant(affine) > 0 !== determinant(qform) > 0
  };
}

function isLength(value: number): boolean {
  return Math.abs(value) < 1e9;
}

/** The standard's second method: a rotation, the voxel's sides, and a sign that may turn the third axis round. */
function fromQuaternion([b, c, d, ...offset]: number[], [sign, ...sides]: number[]): Affine {
  const a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
  const steps = sides.map((side, axis) => Math.abs(side) * (axis === 2 && sign < 0 ? -1 : 1));
  return [
    [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
    [2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b)],
    [2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c]
  ].map((row, axis) => [...row.map((cosine, along) => cosine * steps[along]), offset[axis]]);
}

function determinant([[a, b, c], [d, e, f], [g, h, i]]: Affine): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** It reads on past `end`, because gzip's checksum comes last. */
async function* numbersBetween(
  chunks: AsyncIterable<Uint8Array>,
  start: number,
  end: number,
  type: ElementType,
  bigEndian: boolean
): AsyncGenerator<Numbers> {
  let at = 0;
  let partial: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = concat([partial, chunk.subarray(Math.max(0, start - at), Math.max(0, end - at))]);
    const whole = bytes.length - (bytes.length % widthOf(type));
    partial = bytes.subarray(whole);
    yield toNumbers(bytes.subarray(0, whole), type, bigEndian);
    if ((at += chunk.length) > end + MAX_SPARE_BYTES) damaged("it holds more data than it claims");
  }
  if (at < end) damaged("it ends before its last voxel");
}
