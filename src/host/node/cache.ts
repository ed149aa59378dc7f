// The cache on disk. It holds participants' data, so only its owner may read it, and it is kept within bounds.
import {randomUUID} from "node:crypto";
import {closeSync, mkdirSync, openSync, readFileSync, readSync, readdirSync, renameSync, rmSync} from "node:fs";
import {statSync, statfsSync, utimesSync, writeFileSync, writevSync} from "node:fs";
import {join} from "node:path";
import {DefaultDeserializer, serialize} from "node:v8";
import envPaths from "env-paths";
import type {Cache, ScanCache} from "../../engine/host.js";
import {sizeOf} from "../size.js";
import {attempt} from "./attempt.js";
import {diskFiles} from "./files.js";

/** Where a cache lies, and a digest of the code that fills it, so that no other build's entry is taken. */
export interface CachePlace {
  folder: string;
  code: string;
}

const MOST_BYTES = {results: 2 ** 31, scans: 2 ** 34};
const LARGEST_ENTRY = 2 ** 29;
const DAY_MS = 86_400_000;
const KEEP_MS = 30 * DAY_MS;

/** Networks are checked in blocks of this many entries, so that part of one can be read alone. */
const BLOCK = 512;

type Part = keyof typeof MOST_BYTES;

export function defaultCacheFolder(): string {
  return process.env.NETCOHORT_CACHE || envPaths("netcohort", {suffix: ""}).cache;
}

export function resultCache(place: CachePlace): Cache {
  return values(entries(place, "results"));
}

export function scanCache(place: CachePlace): ScanCache {
  const scans = entries(place, "scans");
  return {
    ...values(scans),
    hasRoom(bytes) {
      const disk = attempt(() => statfsSync(scans.make()));
      return disk !== undefined && bytes < Math.min((disk.bavail * disk.bsize) / 4, MOST_BYTES.scans * 0.9);
    },
    readNetwork(key, into, start = 0) {
      const path = scans.use(key, "bin");
      return attempt(() => withFile(path, "r", (file) => readBlocks(file, into, start))) ?? false;
    },
    writeNetwork: (key, network) => scans.write(key, "bin", toBlocks(network))
  };
}

/** Trims each part of the cache that has gained an entry since it was last trimmed, or has gone a day without. */
export function tidyCache(folder: string): void {
  const changed = (...path: string[]) => attempt(() => statSync(join(folder, ...path)).mtimeMs) ?? 0;
  for (const part of ["results", "scans"] as const) {
    const [filled, trimmed] = [changed(part), changed(part, "trimmed")];
    if (!filled || (trimmed > filled && trimmed > Date.now() - DAY_MS)) continue;
    trimCache(folder, part);
    attempt(() => writeFileSync(join(folder, part, "trimmed"), `${Date.now()}`, {mode: 0o600}));
  }
}

/** Deletes what has not been used for a month, and then what has waited longest, until the rest is within bounds. */
export function trimCache(folder: string, part: Part, mostBytes = MOST_BYTES[part]): void {
  const found = (attempt(() => readdirSync(join(folder, part))) ?? []).flatMap((name) => {
    const path = join(folder, part, name);
    const status = /^[0-9a-f]{64}\./.test(name) && attempt(() => statSync(path));
    return status ? {path, size: status.size, used: status.mtimeMs} : [];
  });
  let bytes = 0;
  for (const {path, size, used} of found.sort((a, b) => b.used - a.used)) {
    if ((bytes += size) > mostBytes || Date.now() - used > KEEP_MS) attempt(() => rmSync(path));
  }
}

function entries({folder: root, code}: CachePlace, part: Part) {
  const folder = join(root, part);
  const pathOf = (key: string, ending: string) => join(folder, `${diskFiles.digest(code, key)}.${ending}`);
  let made = false;
  const make = () => {
    if (!made) mkdirSync(folder, {recursive: true, mode: 0o700});
    made = true;
    return folder;
  };
  return {
    make,
    /** An entry's path, which now counts as recently used. */
    use(key: string, ending: string): string {
      const path = pathOf(key, ending);
      attempt(() => statSync(path, {throwIfNoEntry: false}) && utimesSync(path, new Date(), new Date()));
      return path;
    },
    /** Another process sees the whole entry or none of it. */
    write(key: string, ending: string, parts: NodeJS.ArrayBufferView[]): void {
      const path = pathOf(key, ending);
      const temporary = `${path}.${randomUUID()}`;
      try {
        make();
        withFile(temporary, "w", (file) => writevSync(file, parts));
        renameSync(temporary, path);
      } catch {
        attempt(() => rmSync(temporary));
      }
    }
  };
}

/** Each entry opens with the digest of the rest. */
function values({use, write}: ReturnType<typeof entries>): Cache {
  return {
    get: (key) =>
      attempt(() => {
        const bytes = readFileSync(use(key, "v8"));
        const body = bytes.subarray(64);
        if (bytes.toString("latin1", 0, 64) !== diskFiles.digest(body)) return;
        const reader = new CopyingDeserializer(body);
        reader.readHeader();
        return reader.readValue();
      }),
    set(key, value) {
      if (sizeOf(value) > LARGEST_ENTRY) return;
      const body = serialize(value);
      write(key, "v8", [Buffer.from(diskFiles.digest(body)), body]);
    }
  };
}

/** Node's own makes each typed array a view on the whole entry, all of which would go with it to a thread. */
class CopyingDeserializer extends DefaultDeserializer {
  _readHostObject(): unknown {
    const {_readHostObject: read} = DefaultDeserializer.prototype as CopyingDeserializer;
    return (read.call(this) as Uint8Array).slice();
  }
}

/** A file is the number of entries, a checksum for each block of them, and the entries. */
function toBlocks(network: Float64Array): NodeJS.ArrayBufferView[] {
  const sums = new Int32Array(Math.ceil(network.length / BLOCK)).map((_, block) => checksum(network, block));
  return [Int32Array.of(network.length), sums, network];
}

function readBlocks(file: number, into: Float64Array, start: number): boolean {
  const fill = (view: NodeJS.ArrayBufferView, at: number) =>
    readSync(file, view, 0, view.byteLength, at) === view.byteLength;
  const head = new Int32Array(1);
  if (!fill(head, 0) || start + into.length > head[0]) return false;
  const [first, end] = [Math.floor(start / BLOCK), Math.ceil((start + into.length) / BLOCK)];
  const length = Math.min(head[0], end * BLOCK) - first * BLOCK;
  const [sums, blocks] = [new Int32Array(end - first), length === into.length ? into : new Float64Array(length)];
  const sound =
    fill(sums, 4 + 4 * first) &&
    fill(blocks, 4 + 4 * Math.ceil(head[0] / BLOCK) + 8 * first * BLOCK) &&
    sums.every((sum, block) => sum === checksum(blocks, block));
  if (sound && blocks !== into) into.set(blocks.subarray(start % BLOCK, (start % BLOCK) + into.length));
  return sound;
}

function checksum({buffer, byteOffset, length}: Float64Array, block: number): number {
  const words = new Int32Array(buffer, byteOffset + 8 * block * BLOCK, 2 * Math.min(BLOCK, length - block * BLOCK));
  let sum = 1;
  for (let i = 0; i < words.length; i += 2) sum = (sum + words[i] + words[i + 1]) | 0;
  return sum;
}

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags, 0o600);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}
