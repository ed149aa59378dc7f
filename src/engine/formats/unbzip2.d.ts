declare module "unbzip2-stream/lib/bit_iterator.js" {
  export interface Bits {
    bytesRead: number;
  }
  export default function bitIterator(next: () => Uint8Array): Bits;
}

declare module "unbzip2-stream/lib/bzip2.js" {
  import type {Bits} from "unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** Reads a stream's header, and gives its block size in hundreds of thousands. */
    header(bits: Bits): number;
    /** Writes one block, and gives the running checksum, or null at the stream's end. */
    decompress(bits: Bits, write: (byte: number) => void, block: Int32Array, size: number, sum: number): number | null;
  };
  export default bzip2;
}
