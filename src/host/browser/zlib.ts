import CRC32 from "crc-32";
import {Inflate} from "pako";
import type {Zlib} from "../../engine/files.js";
import {concat} from "../../engine/formats/binary.js";

/** Little enough that what it inflates to stays small. */
const STEP = 2 ** 14;

/** A browser's own DecompressionStream cannot be called synchronously, and fails on a gzip file of several members. */
export const scriptZlib: Zlib = {
  gunzip(bytes, most) {
    const {push, end} = inflater(false);
    const chunks = [];
    let size = 0;
    for (const chunk of push(bytes)) {
      if ((size += chunk.length) > most) throw new RangeError("The data are too large.");
      chunks.push(chunk);
    }
    end();
    return concat(chunks);
  },
  async *inflate(chunks, raw) {
    const {push, end} = inflater(raw);
    for await (const chunk of chunks) yield* push(chunk);
    end();
  },
  crc32: (bytes, sum) => CRC32.buf(bytes, sum) >>> 0
};

function inflater(raw: boolean): {push(bytes: Uint8Array): Iterable<Uint8Array>; end(): void} {
  let stream = new Inflate({raw});
  const ready: Uint8Array[] = [];
  return {
    *push(bytes) {
      for (let at = 0; at < bytes.length; at += STEP) {
        // One member of a gzip file may end just where a step does.
        if (stream.ended && !raw && bytes[at] === 0x1f) stream = new Inflate({raw});
        stream.onData = (chunk) => ready.push(chunk);
        if (!stream.push(bytes.subarray(at, at + STEP))) throw new Error(stream.msg);
        yield* ready.splice(0);
      }
    },
    end() {
      if (!stream.ended) throw new Error("The data end too soon.");
    }
  };
}
