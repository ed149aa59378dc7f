import {range} from "d3-array";
import {limitBytes} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {product} from "./array.js";
import {hasMagic} from "./binary.js";
import type {Source} from "./source.js";

export const LZF = 32000;
const [SHUFFLE, FLETCHER] = [2, 3];
const [LAYOUT, CONTINUATION] = [8, 16];
const [SINGLE_CHUNK, FIXED_ARRAY] = [1, 3];
const MAX_CHUNKS = 2 ** 20;

/** A dataset that is stored in chunks, with its axes as HDF5 orders them. */
export interface Chunked {
  /** Where its object header lies. */
  address: number;
  shape: number[];
  chunk: number[];
  width: number;
  filters: number[];
}

interface Chunk {
  address: number;
  size: number;
  /** A bit for each filter that was not applied to it. */
  skipped: number;
}

/**
 * Returns a reader of the bytes between two corners of a dataset. The HDF5 library lacks h5py's LZF filter and gives
 * no raw chunks, so they are found here, by the HDF5 File Format Specification (version 3, sections III.A, IV.A and VII).
 */
export function lzfReader(file: Source, dataset: Chunked): (from: number[], to: number[]) => Promise<Uint8Array> {
  const {shape, chunk, width, filters} = dataset;
  if (filters.some((filter) => ![LZF, SHUFFLE, FLETCHER].includes(filter))) unusual();
  if (!(product(chunk) > 0)) broken();
  limitBytes(product(chunk) * width);
  const counts = shape.map((length, k) => Math.ceil(length / chunk[k]));
  let chunks: Map<number, Chunk> | undefined;

  async function unpack({address, size, skipped}: Chunk): Promise<Uint8Array> {
    const bytes = filters.reduceRight(
      (bytes, filter, k) => {
        if (skipped & (1 << k)) return bytes;
        return filter === LZF
          ? unlzf(bytes, product(chunk) * width)
          : filter === SHUFFLE
            ? unshuffle(bytes, width)
            : bytes.subarray(0, -4);
      },
      await file.read(address, size)
    );
    return bytes.length === product(chunk) * width ? bytes : broken();
  }

  return async (from, to) => {
    chunks ??= await findChunks(file, dataset, counts);
    if (chunks.size < product(counts))
      refuse("Parts of this array were never written.", "Write the whole array, with NaN for what is missing.");
    const sides = to.map((end, k) => end - from[k]);
    limitBytes(product(sides) * width);
    const target = new Uint8Array(product(sides) * width);
    for (const place of between(
      from.map((start, k) => Math.floor(start / chunk[k])),
      to.map((end, k) => Math.ceil(end / chunk[k]))
    )) {
      const bytes = await unpack(chunks.get(offsetOf(place, counts)) ?? broken());
      const corner = place.map((index, k) => index * chunk[k]);
      const [low, high] = [
        corner.map((start, k) => Math.max(start, from[k])),
        corner.map((start, k) => Math.min(start + chunk[k], to[k]))
      ];
      const run = (high.at(-1)! - low.at(-1)!) * width;
      for (const start of between(low, high.with(-1, low.at(-1)! + 1))) {
        const at = offsetOf(start, chunk, corner) * width;
        target.set(bytes.subarray(at, at + run), offsetOf(start, sides, from) * width);
      }
    }
    return target;
  };
}

function* between(from: number[], to: number[]): Generator<number[]> {
  if (!from.length) return yield [];
  for (const rest of between(from.slice(0, -1), to.slice(0, -1)))
    for (let k = from.at(-1)!; k < to.at(-1)!; ++k) yield [...rest, k];
}

function offsetOf(indices: number[], shape: number[], origin?: number[]): number {
  return indices.reduce((offset, index, k) => offset * shape[k] + index - (origin?.[k] ?? 0), 0);
}

/** A little-endian number of any width. */
export function unsigned(bytes: Uint8Array, at: number, width: number): number {
  return at + width <= bytes.length
    ? bytes.subarray(at, at + width).reduceRight((sum, byte) => 256 * sum + byte, 0)
    : broken();
}

async function layoutMessage(file: Source, address: number): Promise<Uint8Array> {
  const start = await file.read(address, 40);
  const [recent, flags] = [hasMagic(start, 0, "OHDR"), start[5]];
  const sizeAt = 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0);
  const sizeWidth = 1 << (flags & 3);
  const blocks = [
    recent ? [address + sizeAt + sizeWidth, unsigned(start, sizeAt, sizeWidth)] : [address + 16, unsigned(start, 8, 4)]
  ];
  const [typeWidth, prefix] = recent ? [1, flags & 4 ? 6 : 4] : [2, 8];
  for (let k = 0; k < Math.min(blocks.length, 1000); ++k) {
    const block = await file.read(blocks[k][0], blocks[k][1]);
    for (let at = 0; at + prefix <= block.length;) {
      const [type, size] = [unsigned(block, at, typeWidth), unsigned(block, at + typeWidth, 2)];
      const message = block.subarray(at + prefix, (at += prefix + size));
      if (type === LAYOUT) return message;
      // A recent header's blocks have a signature before them and a checksum after.
      if (type === CONTINUATION)
        blocks.push([unsigned(message, 0, 8) + 4 * +recent, unsigned(message, 8, 8) - 8 * +recent]);
    }
  }
  broken();
}

/** The chunks by their place in row-major order. */
async function findChunks(file: Source, {address, chunk}: Chunked, counts: number[]): Promise<Map<number, Chunk>> {
  if (product(counts) > MAX_CHUNKS) unusual();
  const layout = await layoutMessage(file, address);
  const chunks = new Map<number, Chunk>();
  const entry = (bytes: Uint8Array, address: number, size: number, sizeWidth: number): Chunk => ({
    address: unsigned(bytes, address, 8),
    size: unsigned(bytes, size, sizeWidth),
    skipped: unsigned(bytes, size + sizeWidth, 4)
  });

  if (layout[0] === 3) {
    const stride = 24 + 8 * chunk.length;
    const nodes = new Set([unsigned(layout, 3, 8)]);
    for (const node of nodes) {
      const start = await file.read(node, 24);
      if (!hasMagic(start, 0, "TREE") || nodes.size + chunks.size > 2 * MAX_CHUNKS) broken();
      const keys = await file.read(node + 24, unsigned(start, 6, 2) * stride);
      for (const at of range(0, keys.length, stride)) {
        const child = entry(keys, at + stride - 8, at, 4);
        if (start[5]) nodes.add(child.address);
        else
          chunks.set(
            offsetOf(
              chunk.map((side, k) => unsigned(keys, at + 8 + 8 * k, 8) / side),
              counts
            ),
            child
          );
      }
    }
    return chunks;
  }
  const at = 5 + layout[3] * layout[4];
  if (layout[at] === SINGLE_CHUNK) return chunks.set(0, entry(layout, at + 13, at + 1, 8));
  if (layout[at] !== FIXED_ARRAY) unusual();
  const header = await file.read(unsigned(layout, at + 2, 8), 24);
  const [stride, page, length] = [header[6], 2 ** header[7], unsigned(header, 8, 8)];
  if (!hasMagic(header, 0, "FAHD") || length !== product(counts) || stride < 13) unusual();
  const pages = length > page ? Math.ceil(length / page) : 0;
  const entries = await file.read(
    unsigned(header, 16, 8) + 14 + (pages && Math.ceil(pages / 8) + 4),
    length * stride + 4 * pages
  );
  for (let k = 0; k < length; ++k) {
    const start = k * stride + 4 * Math.floor(k / page);
    chunks.set(k, entry(entries, start, start + 8, stride - 12));
  }
  return chunks;
}

/** Marc Lehmann's LZF: a control byte starts either a run of literals or a copy of earlier output. */
function unlzf(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size > 100 * packed.length ? broken() : size);
  let end = 0;
  for (let at = 0; at < packed.length;) {
    const control = packed[at++];
    if (control < 32) {
      if (at + control >= packed.length) broken();
      for (let k = 0; k <= control; ++k) bytes[end++] = packed[at++];
    } else {
      const length = 2 + (control >> 5) + (control >> 5 === 7 ? packed[at++] : 0);
      const back = ((control & 31) << 8) + packed[at++] + 1;
      if (!(back <= end)) broken();
      for (let k = 0; k < length; ++k, ++end) bytes[end] = bytes[end - back];
    }
  }
  return end === size ? bytes : broken();
}

function unshuffle(bytes: Uint8Array, width: number): Uint8Array {
  const length = Math.floor(bytes.length / width);
  return bytes.map((_, k) => bytes[(k % width) * length + Math.floor(k / width)]);
}

function broken(): never {
  damaged("its HDF5 chunks cannot be read");
}

function unusual(): never {
  refuse("The array is compressed with LZF in a layout that is not read.", 'Save it with compression="gzip".');
}
