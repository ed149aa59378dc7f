// Writers of each binary format, from its specification. An array is {shape, at(...indices)}.
import {mkdtempSync, readFileSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {deflateSync} from "node:zlib";
import {zipSync} from "fflate";
import h5wasm from "h5wasm/node";

await h5wasm.ready;

/** Nested lists as an array. */
export function arrayOf(nested) {
  const shape = [];
  for (let level = nested; Array.isArray(level); level = level[0]) shape.push(level.length);
  return {shape, at: (...indices) => indices.reduce((level, index) => level[index], nested)};
}

/** A list of matrices with people along the last axis. */
export function peopleLast(matrices) {
  return {shape: [matrices[0].length, matrices[0].length, matrices.length], at: (i, j, s) => matrices[s][i][j]};
}

function flatten({shape, at}, columnMajor) {
  const axes = columnMajor ? [...shape.keys()] : [...shape.keys()].reverse();
  return Array.from({length: shape.reduce((a, b) => a * b, 1)}, (_, k) => {
    const indices = [];
    for (const axis of axes) [indices[axis], k] = [k % shape[axis], Math.floor(k / shape[axis])];
    return at(...indices);
  });
}

const bytesOf = (typed) => Buffer.from(typed.buffer);

export function npyHeader(descr, shape, fortran = false) {
  const fields = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape},), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${fields.padEnd(117)}\n`, "latin1");
}

export function npy(array, {descr = "<f8", fortran = false} = {}) {
  const data = bytesOf((descr.endsWith("4") ? Float32Array : Float64Array).from(flatten(array, fortran)));
  if (descr[0] === ">") data[descr.endsWith("4") ? "swap32" : "swap64"]();
  return Buffer.concat([npyHeader(descr, array.shape, fortran), data]);
}

export function zip(entries, level = 6) {
  const members = Object.entries(entries).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(members), {level, mtime: new Date(2020, 0)}));
}

export function matElement(type, data) {
  return Buffer.concat([bytesOf(Uint32Array.of(type, data.length)), data, Buffer.alloc(-data.length & 7)]);
}

/** One variable of a MAT-file: of class 6 for doubles, 4 for text or 1 for cells. */
export function matVariable(name, kind, shape, ...content) {
  const head = [matElement(6, bytesOf(Uint32Array.of(kind, 0))), matElement(5, bytesOf(Int32Array.from(shape)))];
  return matElement(14, Buffer.concat([...head, matElement(1, Buffer.from(name)), ...content]));
}

function matValue(name, value) {
  if (typeof value === "string")
    return matVariable(name, 4, [1, value.length], matElement(4, Buffer.from(value, "utf16le")));
  if (Array.isArray(value)) return matVariable(name, 1, [1, value.length], ...value.map((cell) => matValue("", cell)));
  return matVariable(name, 6, value.shape, matElement(9, bytesOf(Float64Array.from(flatten(value, true)))));
}

export const MAT_HEADER = Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\0\x01IM`);

/** Each variable is an array, or a list of arrays or strings for a cell array. */
export function mat5(variables, compress = false) {
  const elements = Object.entries(variables).map(([name, value]) => {
    if (!compress) return matValue(name, value);
    const packed = deflateSync(matValue(name, value));
    return Buffer.concat([bytesOf(Uint32Array.of(15, packed.length)), packed]);
  });
  return Buffer.concat([MAT_HEADER, ...elements]);
}

export function mat73(array) {
  const folder = mkdtempSync(join(tmpdir(), "netcohort-hdf5-"));
  const file = new h5wasm.File(join(folder, "file"), "w");
  const shape = array.shape.toReversed();
  file.create_dataset({
    name: "fc",
    data: Float64Array.from(flatten(array, true)),
    shape,
    chunks: shape,
    compression: 3
  });
  file.close();
  const bytes = readFileSync(join(folder, "file"));
  rmSync(folder, {recursive: true});
  return Buffer.concat([Buffer.from("MATLAB 7.3 MAT-file".padEnd(512)), bytes]);
}

export function pconn(array, names) {
  const parcels = names.map((name) => `<Parcel Name="${name}"/>`).join("");
  const xml = `<CIFTI Version="2"><Matrix><MatrixIndicesMap AppliesToMatrixDimension="0,1" IndicesMapToDataType="CIFTI_INDEX_TYPE_PARCELS">${parcels}</MatrixIndicesMap></Matrix></CIFTI>`;
  const extension = 16 * Math.ceil((xml.length + 8) / 16);
  const head = Buffer.alloc(544 + extension);
  head.writeInt32LE(540);
  head.write("n+2\0\r\n\x1a\n", 4, "latin1");
  head.writeInt16LE(16, 12);
  [6, 1, 1, 1, 1, ...array.shape, 1].forEach((length, k) => head.writeBigInt64LE(BigInt(length), 16 + 8 * k));
  head.writeBigInt64LE(BigInt(head.length), 168);
  head[540] = 1;
  head.writeInt32LE(extension, 544);
  head.writeInt32LE(32, 548);
  head.write(xml, 552);
  return Buffer.concat([head, bytesOf(Float32Array.from(flatten(array, true)))]);
}

/** A workbook of one sheet, of up to 26 columns. */
export function xlsx(rows, extra = "", merged = []) {
  const cell = (value, i, j) => {
    const place = `r="${String.fromCharCode(65 + j)}${i + 1}"`;
    return typeof value === "number"
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const data = rows.map((row, i) => `<row r="${i + 1}">${row.map((value, j) => cell(value, i, j)).join("")}</row>`);
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return zip({
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="rId1" Type="${relation}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${data.join("")}${extra}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells></worksheet>`
  });
}

/** A MAT-file of version 4, of doubles. */
export function mat4(name, array, bigEndian) {
  const head = bytesOf(Uint32Array.of(bigEndian ? 1000 : 0, ...array.shape, 0, name.length + 1));
  const data = bytesOf(Float64Array.from(flatten(array, true)));
  return Buffer.concat([bigEndian ? head.swap32() : head, Buffer.from(`${name}\0`), bigEndian ? data.swap64() : data]);
}

export function gifti(array) {
  const data = deflateSync(bytesOf(Float32Array.from(flatten(array, false)))).toString("base64");
  const traits = `DataType="NIFTI_TYPE_FLOAT32" Dimensionality="2" Dim0="${array.shape[0]}" Dim1="${array.shape[1]}"`;
  return `<?xml version="1.0"?>\n<GIFTI><DataArray ${traits} Encoding="GZipBase64Binary"><Data>${data}</Data></DataArray></GIFTI>`;
}

/** An R array of doubles, as saveRDS writes it before compressing it. */
export function rds(array) {
  const integers = (...values) => bytesOf(Int32Array.from(values)).swap32();
  const data = bytesOf(Float64Array.from(flatten(array, true))).swap64();
  const dim = [integers(0x402, 1, 9, 3), Buffer.from("dim"), integers(13, array.shape.length, ...array.shape, 254)];
  return Buffer.concat([Buffer.from("X\n"), integers(2, 0x40200, 0x20300, 0x20e, data.length / 8), data, ...dim]);
}

export function octaveText(name, array) {
  const size = `# ndims: ${array.shape.length}\n ${array.shape.join(" ")}`;
  return `# name: ${name}\n# type: matrix\n${size}\n ${flatten(array, true).join("\n ")}\n\n\n`;
}
