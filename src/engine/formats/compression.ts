import {InputError} from "../errors.js";
import type {Files} from "../files.js";
import {limitBytes} from "../limits.js";
import {damaged} from "../problems.js";
import {concat, hasMagic} from "./binary.js";
import {gunzipped} from "./bytes.js";

/** The decompressor for bzip2 or xz, which R offers beside gzip. Neither can give a part without all before it. */
export function decompressorFor(start: Uint8Array): ((bytes: Uint8Array) => AsyncIterable<Uint8Array>) | undefined {
  return hasMagic(start, 0, "BZh") && hasMagic(start, 4, "1AY&SY")
    ? unbzip2
    : hasMagic(start, 0, "\xfd7zXZ\0")
      ? unxz
      : undefined;
}

/** Takes off gzip, bzip2 or xz. */
export async function decompressed(bytes: Uint8Array, files: Files): Promise<Uint8Array> {
  const decompress = decompressorFor(bytes);
  if (!decompress) return gunzipped(bytes, files);
  const chunks = [];
  let size = 0;
  try {
    for await (const chunk of decompress(bytes)) {
      limitBytes((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    damaged("it does not decompress");
  }
  return concat(chunks);
}

/** The package's entry point wraps these two modules in a stream of Node's. */
async function* unbzip2(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  const {default: bzip2} = await import("unbzip2-stream/lib/bzip2.js");
  const {default: bitIterator} = await import("unbzip2-stream/lib/bit_iterator.js");
  const pending = [bytes];
  const bits = bitIterator(() => pending.pop() ?? damaged("it ends too soon"));
  while (bits.bytesRead < bytes.length) {
    const block = new Int32Array(100_000 * bzip2.header(bits));
    for (let sum: number | null = 0; sum !== null;) {
      const chunks = [new Uint8Array(2 ** 16)];
      let filled = 0;
      const write = (byte: number) => {
        if (filled === 2 ** 16) filled = (chunks.push(new Uint8Array(2 ** 16)), 0);
        chunks[chunks.length - 1][filled++] = byte;
      };
      sum = bzip2.decompress(bits, write, block, block.length, sum);
      yield* chunks.with(-1, chunks.at(-1)!.subarray(0, filled));
    }
  }
}

async function* unxz(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  const {XzReadableStream} = (await import("xz-decompress")).default;
  const reader = new XzReadableStream(new Blob([bytes as Uint8Array<ArrayBuffer>]).stream()).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}
