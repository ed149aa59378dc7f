import {damaged, refuse} from "../problems.js";
import {hasMagic, latin1, utf8, viewOf} from "./binary.js";
import {type Source, inflated, part, requireChecksum} from "./source.js";

export interface ZipEntry {
  name: string;
  size: number;
  open(): Promise<Source>;
}

const ESCAPE = 0xffffffff;
/** An uncompressed entry up to this size has its checksum tested. A larger one is a stack, of which a thread reads only part. */
const SMALL = 2 ** 24;

export function isZip(bytes: Uint8Array): boolean {
  return hasMagic(bytes, 0, "PK\x03\x04") || hasMagic(bytes, 0, "PK\x05\x06");
}

/** Lists an archive, ZIP64 included. Zip packages give an entry as a stream, and stacks need to seek within one. */
export async function listZip(source: Source): Promise<ZipEntry[]> {
  const tail = await source.read(Math.max(0, source.size - 66_000), Math.min(source.size, 66_000));
  const end = latin1(tail, 0, tail.length - 18).lastIndexOf("PK\x05\x06");
  if (end < 0) damaged("the archive has no directory");
  let [length, offset] = [word(tail, end + 12), word(tail, end + 16)];
  if (end >= 20 && word(tail, end - 20) === 0x07064b50) {
    const record = await source.read(long(tail, end - 12), 56);
    [length, offset] = [long(record, 40), long(record, 48)];
  }
  const directory = await source.read(offset, length);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < length;) {
    if (at + 46 > length || word(directory, at) !== 0x02014b50) damaged("the archive's directory is broken");
    const [name, extra, comment] = [28, 30, 32].map((field) => short(directory, at + field));
    entries.push(readEntry(source, directory.subarray(at, at + 46 + name + extra), 46 + name));
    at += 46 + name + extra + comment;
  }
  return entries;
}

function readEntry(source: Source, record: Uint8Array, extra: number): ZipEntry {
  while (extra + 4 <= record.length && short(record, extra) !== 1) extra += 4 + short(record, extra + 2);
  let wide = extra - 4;
  const [size, stored, offset] = [24, 20, 42].map((field) => {
    const value = word(record, field);
    return value === ESCAPE ? long(record, (wide += 8)) : value;
  });
  const [flags, method, crc] = [short(record, 8), short(record, 10), word(record, 16)];
  return {
    name: utf8(record.subarray(46, 46 + short(record, 28))),
    size,
    async open() {
      if (flags & 1 || (method !== 0 && method !== 8)) {
        refuse("The archive is encrypted, or compressed in an unusual way.", "Save it again with the usual settings.");
      }
      const local = await source.read(offset, 30);
      const data = part(source, offset + 30 + short(local, 26) + short(local, 28), stored);
      if (method) return inflated(data, {raw: true, size, crc});
      if (stored <= SMALL) requireChecksum(source.files.zlib.crc32(await data.read(0, stored), 0), crc);
      return data;
    }
  };
}

const short = (bytes: Uint8Array, at: number) => viewOf(bytes).getUint16(at, true);
const word = (bytes: Uint8Array, at: number) => viewOf(bytes).getUint32(at, true);

function long(bytes: Uint8Array, at: number): number {
  return at + 8 <= bytes.length
    ? Number(viewOf(bytes).getBigUint64(at, true))
    : damaged("the archive's directory is broken");
}
