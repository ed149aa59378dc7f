import {damaged, refuse} from "../problems.js";
import {type Source, checksum, inflated, part, requireChecksum} from "./source.js";

export interface ZipEntry {
  name: string;
  size: number;
  open(): Promise<Source>;
}

const ESCAPE = 0xffffffff;
/** An uncompressed entry up to this size has its checksum tested. A larger one is a stack, of which a thread reads only part. */
const SMALL = 2 ** 24;

export function isZip(bytes: Buffer): boolean {
  return /^PK[\x03\x05][\x04\x06]/.test(bytes.toString("latin1", 0, 4)); // eslint-disable-line no-control-regex
}

/** Lists an archive, ZIP64 included. Zip packages give an entry as a stream, and stacks need to seek within one. */
export async function listZip(source: Source): Promise<ZipEntry[]> {
  const tail = await source.read(Math.max(0, source.size - 66_000), Math.min(source.size, 66_000));
  const end = tail.lastIndexOf("PK\x05\x06", -22, "latin1");
  if (end < 0) damaged("the archive has no directory");
  let [length, offset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === 0x07064b50) {
    const record = await source.read(long(tail, end - 12), 56);
    [length, offset] = [long(record, 40), long(record, 48)];
  }
  const directory = await source.read(offset, length);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < length;) {
    if (at + 46 > length || directory.readUInt32LE(at) !== 0x02014b50) damaged("the archive's directory is broken");
    const [name, extra, comment] = [28, 30, 32].map((field) => directory.readUInt16LE(at + field));
    entries.push(readEntry(source, directory.subarray(at, at + 46 + name + extra), 46 + name));
    at += 46 + name + extra + comment;
  }
  return entries;
}

function readEntry(source: Source, record: Buffer, extra: number): ZipEntry {
  while (extra + 4 <= record.length && record.readUInt16LE(extra) !== 1) extra += 4 + record.readUInt16LE(extra + 2);
  let wide = extra - 4;
  const [size, stored, offset] = [24, 20, 42].map((field) => {
    const value = record.readUInt32LE(field);
    return value === ESCAPE ? long(record, (wide += 8)) : value;
  });
  const [flags, method, crc] = [record.readUInt16LE(8), record.readUInt16LE(10), record.readUInt32LE(16)];
  return {
    name: record.toString("utf8", 46, 46 + record.readUInt16LE(28)),
    size,
    async open() {
      if (flags & 1 || (method !== 0 && method !== 8)) {
        refuse("The archive is encrypted, or compressed in an unusual way.", "Save it again with the usual settings.");
      }
      const local = await source.read(offset, 30);
      const data = part(source, offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28), stored);
      if (method) return inflated(data, {raw: true, size, crc});
      if (stored <= SMALL) requireChecksum(checksum(await data.read(0, stored)), crc);
      return data;
    }
  };
}

function long(bytes: Buffer, at: number): number {
  return at + 8 <= bytes.length ? Number(bytes.readBigUInt64LE(at)) : damaged("the archive's directory is broken");
}
