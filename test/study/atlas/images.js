import {range} from "d3-array";

const TYPES = {
  Uint8: [2, 1],
  Int16: [4, 2],
  Int32: [8, 4],
  Float32: [16, 4],
  Float64: [64, 8],
  Uint16: [512, 2],
  BigInt64: [1024, 8]
};

export const voxelTypes = Object.keys(TYPES);

export const IDENTITY = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0]
];

/** A NIfTI file, laid out from nifti1.h and nifti2.h. `qform` is {quaternion, offset, sides, sign}. */
export function nifti(shape, valueAt, options = {}) {
  const {version = 1, type = "Int16", bigEndian = false, sform, qform, scaling = [0, 0], units = 2} = options;
  const [code, width] = TYPES[type];
  const [size, start] = version === 1 ? [348, 352] : [540, 544];
  const voxels = shape.reduce((a, b) => a * b);
  const view = new DataView(new ArrayBuffer(start + voxels * width));
  const put = (at, kind, values) =>
    values.forEach((value, k) => {
      const step = +kind.match(/\d+/) / 8;
      view[`set${kind}`](at + k * step, kind === "BigInt64" ? BigInt(value) : value, !bigEndian);
    });
  const field = (first, second, values) => put(...(version === 1 ? first : second), values);
  put(0, "Int32", [size]);
  field([344, "Uint8"], [4, "Uint8"], [...Buffer.from(version === 1 ? "n+1\0" : "n+2\0\r\n\x1a\n")]);
  field([40, "Int16"], [16, "BigInt64"], [shape.length, ...shape]);
  field([70, "Int16"], [12, "Int16"], [code, 8 * width]);
  field([76, "Float32"], [104, "Float64"], [qform?.sign ?? 1, ...(qform?.sides ?? [1, 1, 1])]);
  field([108, "Float32"], [168, "BigInt64"], [start]);
  field([112, "Float32"], [176, "Float64"], scaling);
  field([123, "Uint8"], [500, "Int32"], [units]);
  field([252, "Int16"], [344, "Int32"], [qform ? 1 : 0, sform ? 4 : 0]);
  if (qform) field([256, "Float32"], [352, "Float64"], [...qform.quaternion, ...qform.offset]);
  if (sform) field([280, "Float32"], [400, "Float64"], sform.flat());
  const [ni, nj] = shape;
  const values = range(voxels).map((v) => valueAt(v % ni, Math.floor(v / ni) % nj, Math.floor(v / ni / nj)));
  put(start, type, values);
  return Buffer.from(view.buffer);
}

/** Slabs two voxels thick along x, so that the k-th value's centroid is (2k + 0.5, 2.5, 2.5). */
export const slabs = (values, options) =>
  nifti([2 * values.length, 6, 6], (i) => values[i >> 1], {sform: IDENTITY, ...options});
